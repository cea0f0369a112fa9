"""What an experiment needs from whatever measures its circuits."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, Protocol, runtime_checkable

import numpy as np
from numpy.typing import NDArray

from vqtsp.errors import BadReading
from vqtsp.nmr.mitigation import clipped
from vqtsp.settings.base import Section
from vqtsp.settings.nmr import QUBITS, Noise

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


class AnySource(Protocol):
    """Something that measures jobs: the emulator, or the client of a device."""

    attempts: int  # how often one job may be tried
    preset: Origin | None = None  # the emulator's origin, which is known without connecting

    def open(self, recorded: Origin | None) -> Origin:
        """Get ready to measure, and say where the measurements will come from.

        `recorded` is the origin of the recording that is to be carried on, if there is one.
        """

    def close(self) -> None:
        """Release the connection, if there is one."""
        return  # most sources hold none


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

# An NMR spectrum gives populations by a fit, so small negative ones are ordinary noise.
MOST_NEGATIVE = -0.1
SUM_TOLERANCE = 0.2
LARGEST_FINITE = 1e300  # JSON's integers can be too large for a float
UNIFORM_BELOW = 1e-9  # the spread of an answer's values


def distribution(raw: object) -> NDArray:
    """Check a job's raw answer, and give its four probabilities.

    A three-qubit device answers with eight values, and its third qubit is summed out.
    """
    if not isinstance(raw, list) or len(raw) not in (2**QUBITS, 2 ** (QUBITS + 1)):
        raise BadReading("the answer is not a list of 4 or 8 values")
    if not all(type(value) in (int, float) and abs(value) < LARGEST_FINITE for value in raw):
        raise BadReading("the answer has a value that is not a finite number")
    values = np.array(raw, dtype=float)
    if values.min() < MOST_NEGATIVE:
        raise BadReading(f"the answer has the negative value {values.min():g}")
    if abs(values.sum() - 1) > SUM_TOLERANCE:
        raise BadReading(f"the answer's values sum to {values.sum():g}")
    if np.ptp(values) < UNIFORM_BELOW:
        raise BadReading("the answer is exactly uniform, which marks a failed measurement")
    return clipped(values.reshape(2**QUBITS, -1).sum(axis=1))
