"""What an experiment needs from whatever measures its circuits."""

from dataclasses import dataclass
from typing import Any, Literal, Protocol

from vqtsp.settings.base import Section
from vqtsp.settings.nmr import Noise


@dataclass(frozen=True)
class Job:
    """One two-qubit circuit. Two angles give rotations alone, and each further two a layer."""

    number: int
    step: str
    angles: list[float]


class Origin(Section):
    origin: Literal["device", "emulator"]
    source: Literal["device", "stand-in", "emulator"]
    noise: Noise | None = None


class Source(Protocol):
    attempts: int  # for one job
    preset: Origin | None  # the origin, if it is known without connecting

    def open(self) -> Origin: ...

    def measure(self, job: Job, attempt: int) -> Any:
        """The raw answer. Raises BadReading if another attempt may do better."""

    def close(self) -> None: ...
