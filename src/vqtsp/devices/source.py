"""What an experiment needs from whatever measures its circuits."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, Protocol, runtime_checkable

from vqtsp.settings.base import Section
from vqtsp.settings.nmr import Noise

Note = Callable[[str], None]  # tells the user a sentence


@dataclass(frozen=True)
class Job:
    """One two-qubit circuit to measure, with its place in the experiment.

    Two angles give the Ry rotations alone, and each further two add a layer.
    """

    number: int
    step: str
    angles: list[float]


class Origin(Section):
    """Where measurements come from.

    `origin` tells real data from emulated data, and `source` says what answered the jobs. `noise`
    is the emulator's noise model. A gate device has a `backend`, and the two `qubits` that it uses.
    """

    origin: Literal["device", "emulator"]
    source: Literal["device", "stand-in", "emulator", "qiskit"]
    noise: Noise | None = None
    backend: str | None = None
    qubits: list[int] | None = None


REAL_DEVICE = Origin(origin="device", source="device")


class AnySource(Protocol):
    """Something that measures jobs: the emulator, or the client of a device."""

    attempts: int  # how often one job may be tried
    preset: Origin | None  # the emulator's origin, which is known without connecting

    def open(self, recorded: Origin | None) -> Origin:
        """Get ready to measure, and say where the measurements will come from.

        `recorded` is the origin of the recording that is to be carried on, if there is one.
        """

    def close(self) -> None:
        """Release the connection, if there is one."""


class SerialSource(AnySource, Protocol):
    """A source that takes one job at a time."""

    def measure(self, job: Job, attempt: int) -> Any:
        """Give the raw answer, or raise BadReading if another attempt may do better."""


@runtime_checkable
class BatchSource(AnySource, Protocol):
    """A source that takes several jobs at once, and keeps their answers under a ticket."""

    def submit(self, jobs: list[Job], attempt: int) -> str:
        """Send the jobs, and give their ticket without waiting."""

    def fetch(self, ticket: str) -> list[Any]:
        """Wait for the raw answers, or raise BadReading if the jobs must be sent again."""


Source = SerialSource | BatchSource
