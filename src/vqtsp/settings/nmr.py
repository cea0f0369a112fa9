"""The NMR experiment, and the sources of its measurements."""

import re
from pathlib import Path
from typing import Annotated, Literal, Self
from urllib.parse import urlsplit

from pydantic import AfterValidator, Field, model_validator

from vqtsp.errors import InputError
from vqtsp.settings.base import Count, Distinct, Fraction, Positive, Section, UserPath, Whole
from vqtsp.settings.training import Gains

CITIES = 5
QUBITS = 2  # of each circuit
REGISTERS = [[2 * index, 2 * index + 1] for index in range(CITIES - 1)]  # the qubits of each
DEFAULT_PORTS = {"ws": 55444, "wss": 55444, "tcp": 8181}
LAB_PATH = "/ws"
ADDRESS_FORMS = "the device's address must be ws://HOST:PORT, tcp://HOST:PORT or qiskit://NAME"
Mitigation = Literal["raw", "ibu", "inversion"]
Four = Annotated[list[Fraction], Field(min_length=4, max_length=4)]


def _pairs_of_the_eight_qubits(partition: list[list[int]]) -> list[list[int]]:
    qubits = sorted(qubit for part in partition for qubit in part)
    are_pairs = all(len(part) == QUBITS for part in partition)
    if not are_pairs or qubits != list(range(QUBITS * (CITIES - 1))):
        raise ValueError(
            "the partition must be four pairs that hold each of the qubits 0 to 7 once"
        )
    return partition


Partition = Annotated[list[list[int]], AfterValidator(_pairs_of_the_eight_qubits)]


def _rows_are_distributions(rows: list[list[float]]) -> list[list[float]]:
    if len(rows) != 4 or any(abs(sum(row) - 1) > 1e-3 for row in rows):
        raise ValueError("the readout must be four rows that each sum to 1")
    return rows


def device_address(address: str) -> str:
    """The address with its port. It is never quoted back, in case it holds a password."""
    if "@" in address:
        raise ValueError("give credentials in VQTSP_NMR_ACCOUNT and VQTSP_NMR_PASSWORD alone")
    if re.fullmatch(r"qiskit://[\w.-]+", address):
        return address
    try:
        parts = urlsplit(address)
        usual_port = DEFAULT_PORTS["tcp" if parts.path == LAB_PATH else parts.scheme]
        port = usual_port if parts.port is None else parts.port
    except (ValueError, KeyError):
        raise ValueError(ADDRESS_FORMS) from None
    if parts.scheme not in DEFAULT_PORTS or not parts.hostname or parts.query:
        raise ValueError(ADDRESS_FORMS)
    host = f"[{parts.hostname}]" if ":" in parts.hostname else parts.hostname
    return f"{parts.scheme}://{host}:{port}{parts.path}"


class ProbeAnnealing(Section):
    """One start of the optimiser "annealed". nmr/annealed.py explains the weights."""

    iterations: Count
    probe: Positive  # radians
    step: Positive
    momentum: Fraction
    first_spread: float
    last_spread: float
    balance: Positive
    multiplier_rate: Annotated[float, Field(ge=0)]


class NmrMethod(Section):
    """Losses are divided by the longest edge before SPSA, and penalties are multiples of it."""

    partition: Partition
    layers: Count
    repetition_penalty: Positive
    invalid_penalty: Positive
    start: Literal["warm", "random"]
    warm_probability: Annotated[float, Field(gt=0.05, lt=1)]
    iterations: Count
    gains: Gains
    unfolding_iterations: Count
    optimiser: Literal["spsa", "annealed"] = "spsa"
    annealing: ProbeAnnealing | None = None

    @model_validator(mode="after")
    def _annealing_is_possible(self) -> Self:
        by_register = [sorted(part) for part in self.partition] == REGISTERS
        if self.optimiser == "annealed" and not (self.annealing and by_register):
            raise ValueError(
                f"the optimiser 'annealed' needs its settings, and the partition {REGISTERS}"
            )
        return self

    def annealing_of_a_start(self) -> ProbeAnnealing:
        """One start never takes more than the `iterations` of the whole run."""
        assert self.annealing
        return self.annealing.but(iterations=min(self.annealing.iterations, self.iterations))

    @property
    def starts(self) -> int:
        """Annealing makes as many starts as fit into the measurements that SPSA would take."""
        return 1 if self.optimiser == "spsa" else (2 * self.iterations + 2) // self._states_a_start

    @property
    def states(self) -> int:
        """How many states are measured in all. Each takes a job for every subsystem."""
        return self.starts * self._states_a_start

    @property
    def _states_a_start(self) -> int:
        """Two probes an iteration, the end, and for SPSA the beginning too."""
        if self.optimiser == "spsa":
            return 2 * self.iterations + 2
        return 2 * self.annealing_of_a_start().iterations + 1


class Experiment(Section):
    """All that decides which jobs one trajectory sends. It heads each recording."""

    seed: Whole
    matrix: Annotated[list[list[float]], Field(min_length=CITIES, max_length=CITIES)]
    method: NmrMethod
    mitigation: Mitigation
    initial_angles: list[float]  # of every start
    names: list[str] | None = None
    missing: list[list[bool]] | None = None  # the roads that do not exist

    @model_validator(mode="after")
    def _angles_fill_the_circuits(self) -> Self:
        method = self.method
        needed = method.starts * len(method.partition) * QUBITS * (method.layers + 1)
        if len(self.initial_angles) != needed:
            raise ValueError(f"initial_angles must be {needed} numbers")
        return self


class Noise(Section):
    """The emulator's model of a device. devices/emulator.py applies it."""

    readout: Annotated[list[Four], AfterValidator(_rows_are_distributions)]  # [prepared][read]
    gate_error: Fraction
    scatter: Annotated[float, Field(ge=0, lt=1)]
    shots: Count


class Link(Section):
    """How to talk to a device."""

    address: Annotated[str, AfterValidator(device_address)] | None = None
    cz_name: Annotated[str, Field(min_length=1)] = "ZCON"  # over a WebSocket
    timeout: Positive = 600  # seconds for one job, from its start
    attempts: Count = 5
    patience: Annotated[float, Field(ge=0)] = 6 * 3600  # seconds that one job may be kept waiting
    # These two go to Gemini Lab as they are.
    relaxation_time: Annotated[int | float, Field(ge=0)] = 0
    sample_count: Whole = 8192  # both of the vendor's clients take this
    protocol: Literal["triangulum", "gemini_lab"] | None = None  # of a WebSocket
    shots: Count = 1024  # on a gate device

    @property
    def is_gemini_lab(self) -> bool:
        """Over TCP, or over a WebSocket with the path that its server has."""
        address = urlsplit(str(self.address))
        by_path = "gemini_lab" if address.path == LAB_PATH else "triangulum"
        return address.scheme == "tcp" or (self.protocol or by_path) == "gemini_lab"

    @property
    def is_gate_device(self) -> bool:
        return str(self.address).startswith("qiskit://")


class Device(Section):
    """Where one figure's measurements come from."""

    title: str | None = None  # in figures and tables; by default the device's name
    paper_figure: Count | None = None
    source: Literal["emulator", "device", "replay"] = "emulator"
    recordings: UserPath | None = None
    link: Link = Field(default_factory=Link)
    noise: Noise | None = None

    @model_validator(mode="after")
    def _has_what_its_source_needs(self) -> Self:
        if self.source == "device" and not self.link.address:
            raise ValueError("the source 'device' needs link.address: there is no default")
        if self.source != "emulator" and not self.recordings:
            raise ValueError(f"the source {self.source!r} needs the setting recordings")
        if self.source == "emulator" and (self.recordings or self.link.address):
            raise ValueError("recordings and link.address need the source 'device' or 'replay'")
        if self.source == "emulator" and not self.noise:
            raise ValueError("the source 'emulator' needs the setting noise")
        return self

    def figure(self, name: str) -> str:
        """The name of the figure for the device of this name."""
        return f"fig{self.paper_figure}_{name}" if self.paper_figure else f"nmr_{name}"

    def replayed_files(self) -> list[Path]:
        """What the source 'replay' reads: the file that `recordings` names, or a folder's files."""
        if self.source != "replay" or not self.recordings:
            return []
        path = self.recordings
        files = [path] if path.is_file() else sorted(path.glob("*.jsonl"))
        if not files:
            raise InputError(f"recordings: {path} is neither a file nor a folder with .jsonl files")
        return files


def _suits_a_file(name: str) -> str:
    if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_-]{0,63}", name):
        raise ValueError(
            "a device's name becomes a file's, so it must be up to 64 letters, digits, '_' and "
            "'-'. Its title may be any text"
        )
    return name


class RandomStarts(Section):
    """The study of how often the method finds the optimum without a warm start."""

    seeds: Count
    shots: Count
    penalties: Distinct[Positive]


class ColdStarts(Section):
    """The study of the annealed optimiser, with the `noise` of the device of that name."""

    first: Whole
    count: Count
    noise: str


class Nmr(Section):
    """The experiment, and each device that it runs on."""

    instance: Whole
    method: NmrMethod
    mitigations: Distinct[Mitigation]
    devices: dict[Annotated[str, AfterValidator(_suits_a_file)], Device]
    repeats: Annotated[int, Field(ge=2)]
    random_starts: RandomStarts
    cold_starts: ColdStarts

    @model_validator(mode="after")
    def _the_study_has_its_noise(self) -> Self:
        self.noise_of(self.device_name(self.cold_starts.noise))
        return self

    def device_name(self, wanted: str | None) -> str:
        """The name, once it is known to be a device's. By default it is the first device's."""
        if wanted is not None and wanted not in self.devices:
            raise InputError(f"there is no device named {wanted!r}: use {', '.join(self.devices)}")
        return wanted or next(iter(self.devices))

    def noise_of(self, name: str) -> Noise:
        """The noise with which the emulator stands in for a device."""
        if noise := self.devices[name].noise:
            return noise
        raise InputError(f"nmr.devices.{name} needs the setting noise to be emulated")


class Campaign(Section):
    """The trajectories of one device."""

    name: str
    seed: Whole
    instance: Whole
    method: NmrMethod
    mitigations: list[Mitigation]
    device: Device
    insisted: list[str]  # the settings of the method that a replayed recording must share
