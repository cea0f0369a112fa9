"""The NMR experiment, and the sources of its measurements."""

from pathlib import Path
from typing import Annotated, Literal, Self
from urllib.parse import urlsplit

from pydantic import AfterValidator, Field, model_validator

from vqtsp.errors import InputError
from vqtsp.settings.base import Count, Distinct, Fraction, Positive, Section, UserPath, Whole
from vqtsp.settings.gains import Gains
from vqtsp.settings.instances import Weights

CITIES = 5
QUBITS = 2  # of each circuit
DEFAULT_PORT = 55444
Mitigation = Literal["raw", "ibu", "inversion"]
Four = Annotated[list[Fraction], Field(min_length=4, max_length=4)]


def _pairs_of_the_eight_qubits(partition: list[list[int]]) -> list[list[int]]:
    qubits = sorted(qubit for part in partition for qubit in part)
    if qubits != list(range(8)) or any(len(part) != QUBITS for part in partition):
        raise ValueError("it must be four pairs that hold each of the qubits 0 to 7 once")
    return partition


def _rows_are_distributions(rows: list[list[float]]) -> list[list[float]]:
    if len(rows) != 4 or any(abs(sum(row) - 1) > 1e-3 for row in rows):
        raise ValueError("it must be four rows that each sum to 1")
    return rows


def device_address(address: str) -> str:
    """The address with its port. It is never quoted back, in case it holds a password."""
    try:
        parts = urlsplit(address)
        port = DEFAULT_PORT if parts.port is None else parts.port
    except ValueError:
        raise ValueError("the device's address must be ws://HOST:PORT") from None
    if "@" in address:
        raise ValueError("give credentials in VQTSP_NMR_ACCOUNT and VQTSP_NMR_PASSWORD alone")
    if parts.scheme not in ("ws", "wss") or not parts.hostname or parts.query:
        raise ValueError("the device's address must be ws://HOST:PORT")
    host = f"[{parts.hostname}]" if ":" in parts.hostname else parts.hostname
    return f"{parts.scheme}://{host}:{port}{parts.path}"


class Method(Section):
    """Losses are divided by the longest edge before SPSA, and penalties are multiples of it."""

    partition: Annotated[list[list[int]], AfterValidator(_pairs_of_the_eight_qubits)]
    layers: Count
    repetition_penalty: Positive
    invalid_penalty: Positive
    start: Literal["warm", "random"]
    warm_probability: Annotated[float, Field(gt=0.05, lt=1)]
    iterations: Count
    gains: Gains
    unfolding_iterations: Count


class Experiment(Section):
    """All that decides which jobs one trajectory sends. It heads each recording."""

    seed: Whole
    matrix: Annotated[list[list[float]], Field(min_length=CITIES, max_length=CITIES)]
    method: Method
    mitigation: Mitigation
    initial_angles: list[float]

    @model_validator(mode="after")
    def _angles_fill_the_circuits(self) -> Self:
        needed = len(self.method.partition) * QUBITS * (self.method.layers + 1)
        if len(self.initial_angles) != needed:
            raise ValueError(f"initial_angles must be {needed} numbers")
        return self


class Noise(Section):
    readout: Annotated[list[Four], AfterValidator(_rows_are_distributions)]  # [prepared][read]
    gate_error: Fraction
    scatter: Annotated[float, Field(ge=0, lt=1)]
    shots: Count


class Link(Section):
    address: Annotated[str, AfterValidator(device_address)] | None
    cz_name: Annotated[str, Field(min_length=1)]
    timeout: Positive
    attempts: Count


class Device(Section):
    source: Literal["emulator", "device", "replay"]
    recordings: UserPath | None
    link: Link
    noise: Noise

    @model_validator(mode="after")
    def _has_what_its_source_needs(self) -> Self:
        if self.source == "device" and not self.link.address:
            raise ValueError("the source 'device' needs link.address: there is no default")
        if self.source != "emulator" and not self.recordings:
            raise ValueError(f"the source {self.source!r} needs the setting recordings")
        if self.source == "emulator" and (self.recordings or self.link.address):
            raise ValueError("recordings and link.address need the source 'device' or 'replay'")
        return self


class Devices(Section):
    gemini_pro: Device
    triangulum_ii: Device
    triangulum_log: Device


class RandomStarts(Section):
    seeds: Count
    shots: Count
    penalties: Distinct[Positive]


class Nmr(Section):
    instance: Whole
    method: Method
    mitigations: Distinct[Mitigation]
    devices: Devices
    random_starts: RandomStarts


class Setup(Section):
    """The part of a configuration that defines the experiment."""

    seed: Whole
    weights: Weights
    instance: Whole
    method: Method


class Campaign(Section):
    """The trajectories of one device."""

    name: str
    setup: Setup
    mitigations: list[Mitigation]
    device: Device
    insisted: list[str]  # the settings of the method that a replayed recording must share


def recording_files(device: Device) -> list[Path]:
    """What the source 'replay' reads: the file that `recordings` names, or those in its folder."""
    path = Path(str(device.recordings))
    files = [path] if path.is_file() else sorted(path.glob("*.jsonl"))
    if not files:
        raise InputError(f"recordings: {path} is neither a file nor a folder with .jsonl files")
    return files
