"""The arguments of the NMR stages, from a configuration."""

from pathlib import Path

from vqtsp.errors import InputError
from vqtsp.settings.config import Config, load_config
from vqtsp.settings.nmr import Campaign, Setup, recording_files


def nmr_setup(config: Config) -> Setup:
    weights, nmr = config.instances.weights, config.nmr
    return Setup(seed=config.seed, weights=weights, instance=nmr.instance, method=nmr.method)


def campaigns(config: Config, results: Path) -> dict[str, Campaign]:
    usual = load_config().nmr.method
    changed = [name for name, value in config.nmr.method if value != getattr(usual, name)]
    folders: set[Path | None] = set()
    for name, device in config.nmr.devices:
        folder = device.recordings and device.recordings.resolve()
        if folder and folder.is_relative_to(results.resolve()):
            raise InputError(f"nmr.devices.{name}.recordings: {results} is not safe for them")
        if device.source == "device" and folder in folders:
            raise InputError(f"nmr.devices.{name}.recordings: each device needs its own folder")
        folders.add(folder)
    return {
        name: Campaign(
            name=name,
            setup=nmr_setup(config),
            mitigations=config.nmr.mitigations,
            device=device,
            insisted=changed,
        )
        for name, device in config.nmr.devices
    }


def replayed_files(campaign: Campaign) -> list[Path]:
    return recording_files(campaign.device) if campaign.device.source == "replay" else []
