"""From a raw answer to a distribution, and the correction of readout error."""

import numpy as np
from numpy.typing import NDArray

from vqtsp.errors import BadReading, DeviceError
from vqtsp.settings.nmr import QUBITS, Mitigation

# An NMR spectrum gives populations by a fit, so small negative ones are ordinary noise.
MOST_NEGATIVE = -0.1
SUM_TOLERANCE = 0.2
MAX_CONDITION = 20


def distribution(raw: object) -> NDArray:
    """Four probabilities from a two-qubit job's answer. Of eight, the third qubit is summed out."""
    if not isinstance(raw, list) or len(raw) not in (2**QUBITS, 2 ** (QUBITS + 1)):
        raise BadReading("the answer is not a list of 4 or 8 values")
    if not all(type(value) in (int, float) and abs(value) < 1e300 for value in raw):
        raise BadReading("the answer has a value that is not a finite number")
    values = np.array(raw, dtype=float)
    if values.min() < MOST_NEGATIVE:
        raise BadReading(f"the answer has the negative value {values.min():g}")
    if abs(values.sum() - 1) > SUM_TOLERANCE:
        raise BadReading(f"the answer's values sum to {values.sum():g}")
    if np.ptp(values) < 1e-9:
        raise BadReading("the answer is exactly uniform, which marks a failed measurement")
    return _clipped(values.reshape(2**QUBITS, -1).sum(axis=1))


def _clipped(values: NDArray) -> NDArray:
    positive = np.maximum(values, 0)
    return positive / positive.sum(axis=-1, keepdims=True)


def check_calibration(calibration: NDArray) -> None:
    """`calibration[prepared, read]` is a probability."""
    largest, *_, smallest = np.linalg.svd(calibration, compute_uv=False)
    if largest > MAX_CONDITION * smallest:
        fault = (
            "singular"
            if smallest < 1e-12
            else f"badly conditioned (condition number {largest / smallest:.0f}, "
            f"limit {MAX_CONDITION})"
        )
        raise DeviceError(
            f"the readout calibration is {fault}: the basis states cannot be told apart"
        )


def invert(measured: NDArray, calibration: NDArray) -> NDArray:
    """Negative quasi-probabilities are set to zero, and the rest rescaled to sum to 1."""
    check_calibration(calibration)
    return _clipped(measured @ np.linalg.inv(calibration))


def unfold(measured: NDArray, calibration: NDArray, iterations: int) -> NDArray:
    """Iterative Bayesian unfolding from a uniform prior. It never goes negative."""
    check_calibration(calibration)
    estimate = np.full(measured.shape, 1 / len(calibration))
    for _ in range(iterations):
        expected = np.maximum(estimate @ calibration, 1e-300)
        estimate = estimate * ((measured / expected) @ calibration.T)
    return estimate


def mitigate(
    measured: NDArray, calibration: NDArray, mitigation: Mitigation, unfolding_iterations: int
) -> NDArray:
    if mitigation == "ibu":
        return unfold(measured, calibration, unfolding_iterations)
    return invert(measured, calibration) if mitigation == "inversion" else measured
