"""The paper's two mitigations of readout error: matrix inversion, and Bayesian unfolding."""

import numpy as np
from numpy.typing import NDArray

from vqtsp.errors import DeviceError
from vqtsp.settings.nmr import QUBITS, Mitigation

MAX_CONDITION = 20  # inversion can amplify an error by the calibration's condition number
SINGULAR_CONDITION = 1e12  # beyond it, the number shows only rounding
LEAST_DIVISOR = 1e-300  # keeps an outcome that is never expected from dividing by zero


class FailedCheck(DeviceError):
    """The calibration or a check shows a fault. Any other DeviceError leaves them standing."""


def clipped(values: NDArray) -> NDArray:
    """Set negative values to zero, and rescale the rest to sum to 1."""
    positive = np.maximum(values, 0)
    return positive / positive.sum(axis=-1, keepdims=True)


def is_usable(calibration: NDArray) -> NDArray:
    """Say whether a calibration, or each of a stack of them, can tell the basis states apart."""
    return np.linalg.cond(calibration) <= MAX_CONDITION


def check_calibration(calibration: NDArray) -> None:
    """Refuse a calibration that cannot tell the basis states apart.

    `calibration[prepared, read]` is the probability of reading one state after preparing another.
    A stack of calibrations is refused if any of them is.
    """
    condition = np.linalg.cond(calibration).max()
    if condition > MAX_CONDITION:
        fault = "singular"
        if condition < SINGULAR_CONDITION:
            fault = f"badly conditioned (condition number {condition:.0f}, limit {MAX_CONDITION})"
        raise FailedCheck(
            f"the readout calibration is {fault}: the basis states cannot be told apart. "
            "The readout may be out of tune, or the angles may have the wrong unit"
        )


def invert(measured: NDArray, calibration: NDArray) -> NDArray:
    """Correct readings with the inverse of the calibration, and clip what comes out negative."""
    check_calibration(calibration)
    return clipped(measured @ np.linalg.inv(calibration))


def unfold(measured: NDArray, calibration: NDArray, iterations: int) -> NDArray:
    """Correct readings by iterative Bayesian unfolding (IBU) from a uniform prior.

    Unlike inversion, this never gives a negative probability.
    """
    check_calibration(calibration)
    estimate = np.full(measured.shape, 1 / 2**QUBITS)
    for _ in range(iterations):
        expected = np.maximum(estimate @ calibration, LEAST_DIVISOR)
        estimate = estimate * ((measured / expected) @ calibration.mT)
    return estimate


def mitigate(
    measured: NDArray, calibration: NDArray, mitigation: Mitigation, unfolding_iterations: int
) -> NDArray:
    """Correct readings by the named method, or leave them raw.

    The last axis holds the outcomes. Readings (runs, jobs, 4) may have a calibration for each run.
    """
    if mitigation == "ibu":
        return unfold(measured, calibration, unfolding_iterations)
    return invert(measured, calibration) if mitigation == "inversion" else measured
