"""Before device time is spent: the calibration, the bit order, and whether the gates are right."""

from collections.abc import Callable, Mapping
from contextlib import closing
from itertools import count
from typing import Any

import numpy as np
from numpy.typing import NDArray

from vqtsp.ansatz.local import local_probabilities
from vqtsp.devices.source import BatchSource, Job, Note, Source, distribution
from vqtsp.encoding.factorised import outcome_bits
from vqtsp.errors import BadReading, DeviceError
from vqtsp.nmr.mitigation import FailedCheck, check_calibration
from vqtsp.settings.nmr import QUBITS

Measure = Callable[[Mapping[str, NDArray]], NDArray]  # from angles by step, to readings (steps, 4)
BITS = outcome_bits(QUBITS)
CALIBRATION = {f"calibration {a}{b}": np.pi * np.array([a, b]) for a, b in BITS}
# By the bit of a result's index that is qubit 0, what puts a reading's values in our order.
ORDERS = {"left": [0b00, 0b01, 0b10, 0b11], "right": [0b00, 0b10, 0b01, 0b11]}
WRONG_UNIT = "its angles seem to have the wrong unit or scale"
NO_CZ = "its CZ gate does not act as one"
# A qubit's chance of reading 1 may miss by this much. That is over four deviations of the noise
# of a real Triangulum, and a fault misses by about 0.5 or more.
TOLERANCE = 0.25
LEAST_FIDELITY = 0.6  # the mean chance that a qubit reads as it was prepared
# Each job's angles in degrees, and the fault that it shows.
# Ry(90°) and Ry(270°) undo each other, unless a Z comes between them and turns 0 into 1.
CHECKS = {
    "check of the angles": ((60, 120), WRONG_UNIT),
    "check of a whole turn": ((0, 90, 0, 270), f"{WRONG_UNIT}, or its CZ ignores the control"),
    "check of CZ on qubit 1": ((180, 90, 0, 270), NO_CZ),
    "check of CZ on qubit 0": ((90, 180, 270, 0), NO_CZ),
}
CHECK_ANGLES = {step: np.radians(degrees) for step, (degrees, _) in CHECKS.items()}
JOBS = len(CALIBRATION) + len(CHECKS)


def calibrate(measure: Measure, with_self_check: bool, note: Note) -> tuple[NDArray, str]:
    """Measure the basis states, and then the checks. A FailedCheck names any fault.

    Give the calibration [prepared, read] in our order, and the device's key in `ORDERS`.
    """
    matrix = measure(CALIBRATION)
    check_calibration(matrix)
    if not with_self_check:
        return matrix, "left"
    side = max(ORDERS, key=lambda side: np.trace(matrix[:, ORDERS[side]]))
    matrix = matrix[:, ORDERS[side]]
    for qubit, fidelity in enumerate(fidelities(matrix)):
        if fidelity < LEAST_FIDELITY:
            raise FailedCheck(
                f"the device fails its self-check: qubit {qubit} reads as it was prepared only "
                f"{fidelity:.0%} of the time. Its 0 and 1 may be exchanged, or {WRONG_UNIT}"
            )
    found = misses(measure(CHECK_ANGLES)[:, ORDERS[side]], matrix)
    for (step, (_, fault)), miss in zip(CHECKS.items(), found, strict=True):
        if miss > TOLERANCE:
            raise FailedCheck(
                f"the device fails its self-check: {fault}. In the {step}, a probability is "
                f"off by {miss:.2f}, where {TOLERANCE} is allowed"
            )
    effect = "as in ours" if side == "left" else "so the two bits of every reading are exchanged"
    note(f"The device passes its self-check. Qubit 0 is the {side} bit of its results, {effect}.")
    return matrix, side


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
        calibration, bit_order = calibrate(measure, with_self_check=True, note=note)
    return {
        "origin": origin.origin,
        "emulated": origin.origin != "device",
        "bit_order": bit_order,
        "calibration": calibration.tolist(),
        "fidelities": fidelities(calibration).tolist(),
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
