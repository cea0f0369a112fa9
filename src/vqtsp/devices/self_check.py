"""Before device time is spent: the calibration, the bit order, and whether the gates are right."""

from collections.abc import Callable, Mapping
from contextlib import closing
from itertools import count
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from vqtsp.ansatz.local import local_probabilities
from vqtsp.devices.source import BatchSource, Job, Note, Source, distribution
from vqtsp.encoding.factorised import outcome_bits
from vqtsp.errors import BadReading, DeviceError
from vqtsp.nmr.mitigation import check_calibration
from vqtsp.settings.nmr import QUBITS

Measure = Callable[[Mapping[str, NDArray]], NDArray]  # from angles by step, to readings (steps, 4)
BITS = outcome_bits(QUBITS)
CALIBRATION = {f"calibration {a}{b}": np.pi * np.array([a, b]) for a, b in BITS}
AS_THEY_COME, EXCHANGED = [0b00, 0b01, 0b10, 0b11], [0b00, 0b10, 0b01, 0b11]
WRONG_UNIT = "its angles seem to have the wrong unit or scale"
NO_CZ = "its CZ gate does not act as one"
# A qubit's chance of reading 1 may miss by this much. That is over four deviations of the noise
# of a real Triangulum, and a fault misses by about 0.5 or more.
TOLERANCE = 0.25
LEAST_FIDELITY = 0.6  # the mean chance that a qubit reads as it was prepared


class FailedCheck(DeviceError):
    """The calibration or a check shows a fault. Any other DeviceError leaves them standing."""


class Check(NamedTuple):
    """A job, by its angles in degrees, and the fault that it shows."""

    degrees: tuple[int, ...]
    fault: str


# Ry(90°) and Ry(270°) undo each other, unless a Z comes between them and turns 0 into 1.
CHECKS = {
    "check of the angles": Check((60, 120), WRONG_UNIT),
    "check of a whole turn": Check((0, 90, 0, 270), f"{WRONG_UNIT}, or its CZ ignores the control"),
    "check of CZ on qubit 1": Check((180, 90, 0, 270), NO_CZ),
    "check of CZ on qubit 0": Check((90, 180, 270, 0), NO_CZ),
}
CHECK_ANGLES = {step: np.radians(check.degrees) for step, check in CHECKS.items()}
JOBS = len(CALIBRATION) + len(CHECKS)


class Calibrated(NamedTuple):
    """The calibration [prepared, read], and the order that puts a reading's values in ours."""

    matrix: NDArray
    order: list[int]

    @property
    def bit_order(self) -> str:
        """Where the device puts qubit 0 in the index of a result."""
        return "right" if self.order == EXCHANGED else "left"

    @property
    def verdict(self) -> str:
        """What the user is told of a device that has passed."""
        found = (
            f"The device passes its self-check. Qubit 0 is the {self.bit_order} bit of its results"
        )
        if self.order == EXCHANGED:
            return f"{found}, so the two bits of every reading are exchanged."
        return f"{found}, as in ours."

    def in_order(self, raw: object) -> list[float]:
        """A raw answer's four probabilities, in our bit order."""
        return distribution(raw)[self.order].tolist()


def calibrate(measure: Measure, with_self_check: bool) -> Calibrated:
    """Measure the basis states, and then the checks. A FailedCheck names any fault."""
    matrix = measure(CALIBRATION)
    try:
        check_calibration(matrix)
    except DeviceError as error:
        raise FailedCheck(str(error)) from None
    if not with_self_check:
        return Calibrated(matrix, AS_THEY_COME)
    order = max(AS_THEY_COME, EXCHANGED, key=lambda order: np.trace(matrix[:, order]))
    matrix = matrix[:, order]
    for qubit, fidelity in enumerate(fidelities(matrix)):
        if fidelity < LEAST_FIDELITY:
            raise FailedCheck(
                f"the device fails its self-check: qubit {qubit} reads as it was prepared only "
                f"{fidelity:.0%} of the time. Its 0 and 1 may be exchanged, or {WRONG_UNIT}"
            )
    found = misses(measure(CHECK_ANGLES)[:, order], matrix)
    for (step, check), miss in zip(CHECKS.items(), found, strict=True):
        if miss > TOLERANCE:
            raise FailedCheck(
                f"the device fails its self-check: {check.fault}. In the {step}, a probability is "
                f"off by {miss:.2f}, where {TOLERANCE} is allowed"
            )
    return Calibrated(matrix, order)


def fidelities(calibration: NDArray) -> NDArray:
    """For each qubit, the mean chance that it reads as it was prepared."""
    return (1 - np.abs(calibration @ BITS - BITS)).mean(axis=-2)


def misses(readings: NDArray, calibration: NDArray) -> NDArray:
    """For each check, how far a qubit's chance of 1 is from the ideal, once readout is undone."""
    ideal = np.array([local_probabilities(angles, QUBITS) for angles in CHECK_ANGLES.values()])
    return np.abs((readings @ np.linalg.inv(calibration) - ideal) @ BITS).max(axis=-1)


def check_device(source: Source, note: Note) -> dict[str, Any]:
    """Calibrate and check the device, with no recording. A fault is a DeviceError."""
    numbers = count()

    def measure(circuits: Mapping[str, NDArray]) -> NDArray:
        jobs = [Job(next(numbers), step, angles.tolist()) for step, angles in circuits.items()]
        batches = [jobs] if isinstance(source, BatchSource) else [[job] for job in jobs]
        return np.vstack([_readings(source, batch) for batch in batches])

    with closing(source):
        origin = source.open(None)
        calibrated = calibrate(measure, with_self_check=True)
    note(calibrated.verdict)
    return {
        "origin": origin.origin,
        "emulated": origin.origin != "device",
        "bit_order": calibrated.bit_order,
        "calibration": calibrated.matrix.tolist(),
        "fidelities": fidelities(calibrated.matrix).tolist(),
    }


def _readings(source: Source, jobs: list[Job]) -> list[NDArray]:
    for attempt in range(source.attempts):
        try:
            if isinstance(source, BatchSource):
                return list(map(distribution, source.fetch(source.submit(jobs, attempt))))
            return [distribution(source.measure(job, attempt)) for job in jobs]
        except BadReading as error:
            fault = error
    steps = ", ".join(job.step for job in jobs)
    raise DeviceError(f"the {steps} failed {source.attempts} times, lastly because {fault}")
