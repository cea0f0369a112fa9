"""The emulator's noise model, fitted to the jobs of a recording."""

import numpy as np
from numpy.typing import NDArray

from vqtsp.ansatz.local import local_probabilities
from vqtsp.devices.answers import distribution
from vqtsp.devices.recording import Entry
from vqtsp.settings.nmr import QUBITS, Noise

COUNTLESS_SHOTS = 10**9  # the fitted scatter holds the shot noise already
MOST_SCATTER = 0.99  # the model needs less than 1, at which a reading is a single outcome
LEAST_DIVISOR = 1e-12


def fit_noise(jobs: list[Entry]) -> Noise:
    """Fit the readout, gate error and scatter to the jobs of one or more whole trajectories."""
    calibrating = [job for job in jobs if job.step.startswith("calibration")]
    optimising = [job for job in jobs if "subsystem" in job.step]
    readout = _readings(calibrating).reshape(-1, 2**QUBITS, 2**QUBITS).mean(axis=0)
    angles = np.array([job.angles for job in optimising])
    ideal, readings = local_probabilities(angles, QUBITS), _readings(optimising)
    cz_gates = angles.shape[-1] // QUBITS - 1
    intact = 1 - _depolarised_share(ideal, readings, readout)
    return Noise(
        readout=readout.tolist(),
        gate_error=1 - intact ** (1 / cz_gates),
        scatter=_scatter(ideal, readings),
        shots=COUNTLESS_SHOTS,
    )


def _readings(jobs: list[Entry]) -> NDArray:
    return np.array([distribution(job.result) for job in jobs])


def _depolarised_share(ideal: NDArray, readings: NDArray, readout: NDArray) -> float:
    """Fit how far the readings lie from those of perfect gates towards that of a mixed state."""
    perfect = ideal @ readout
    towards_mixed = readout.mean(axis=0) - perfect
    overlap = np.vdot(readings - perfect, towards_mixed)
    return float(np.clip(overlap / max(np.sum(towards_mixed**2), LEAST_DIVISOR), 0, 1))


def _scatter(ideal: NDArray, readings: NDArray) -> float:
    """Fit s, where a reading p has the variance s² p (1 − p) about a linear function of `ideal`.

    The function is fitted freely, so that the error of the calibration does not count as scatter.
    """
    response, _, rank, _ = np.linalg.lstsq(ideal, readings)
    expected = ideal @ response
    variance = np.sum((readings - expected) ** 2) / (len(readings) - rank)
    greatest_variance = np.sum(expected * (1 - expected)) / len(readings)
    return float(min(np.sqrt(variance / max(greatest_variance, LEAST_DIVISOR)), MOST_SCATTER))
