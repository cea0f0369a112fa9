"""Every kind of device, chosen by its address."""

from vqtsp.devices.gemini_lab import LabWire
from vqtsp.devices.source import Note, Source
from vqtsp.devices.spinq.client import DeviceClient
from vqtsp.devices.triangulum import WebSocketWire
from vqtsp.settings.nmr import Link


def device_at(link: Link, note: Note) -> Source:
    """The source for the link's address. It connects only when it is opened."""
    if link.is_gate_device:
        from vqtsp.devices.gate_device import GateDevice  # it needs an extra of vqtsp

        return GateDevice(link, note)
    return DeviceClient(link, note, LabWire if link.is_gemini_lab else WebSocketWire)
