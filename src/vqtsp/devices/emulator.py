"""An emulated two-qubit device (gate error, readout confusion, scatter and shots), and its fit."""

import numpy as np
from numpy.typing import NDArray
from scipy.special import softmax

from vqtsp.ansatz.local import local_probabilities
from vqtsp.devices.recording import Entry
from vqtsp.devices.source import Job, Origin, SerialSource, distribution
from vqtsp.seeds import stream
from vqtsp.settings.nmr import QUBITS, Noise

LEAST_CONCENTRATION = 1e-12  # a Dirichlet distribution needs positive parameters
COUNTLESS_SHOTS = 10**9  # a fitted scatter holds the shot noise already
MOST_SCATTER = 0.99  # the model needs less than 1, at which a reading is a single outcome
LEAST_DIVISOR = 1e-12


def expected_reading(ideal: NDArray, cz_gates: int, noise: Noise) -> NDArray:
    """Give the mean reading of the distribution `ideal`, after gate error and readout confusion.

    Each CZ depolarises both qubits. Calibration has no CZ, so mitigation cannot undo that.
    The last axis holds the outcomes.
    """
    intact = (1 - noise.gate_error) ** cz_gates
    reading = (intact * ideal + (1 - intact) / 2**QUBITS) @ np.array(noise.readout)
    return reading / reading.sum(axis=-1, keepdims=True)


def noisy_reading(
    ideal: NDArray, cz_gates: int, noise: Noise, rng: np.random.Generator
) -> list[float]:
    """Draw one job's frequencies: the expected reading, with scatter and then shot noise."""
    reading = expected_reading(ideal, cz_gates, noise)
    if noise.scatter:
        reading = rng.dirichlet(_concentration(reading, noise.scatter))
    return (rng.multinomial(noise.shots, reading) / noise.shots).tolist()


def noisy_readings(
    ideal: NDArray, cz_gates: int, noise: Noise, rng: np.random.Generator
) -> NDArray:
    """Draw the frequencies (..., 4) of many jobs at once, each distributed as `noisy_reading`."""
    readings = expected_reading(ideal, cz_gates, noise)
    if noise.scatter:
        # NumPy draws from one Dirichlet distribution at a time. Such a draw is Gamma(a) variates
        # over their sum, and Gamma(a) = Gamma(a + 1) U^(1/a), whose logarithm cannot underflow.
        shape = _concentration(readings, noise.scatter)
        logarithms = np.log(rng.gamma(shape + 1)) - rng.exponential(size=shape.shape) / shape
        readings = softmax(logarithms, axis=-1)
    return rng.multinomial(noise.shots, readings) / noise.shots


def _concentration(reading: NDArray, scatter: float) -> NDArray:
    """Give the Dirichlet parameters under which each p deviates by scatter * sqrt(p (1 - p))."""
    return reading * (scatter**-2 - 1) + LEAST_CONCENTRATION


class Emulator(SerialSource):
    """A source that computes its answers from a noise model. `identity` seeds its draws."""

    attempts = 10

    def __init__(self, noise: Noise, *identity: int | str) -> None:
        self.noise, self.identity = noise, identity
        self.preset = self.open(None)

    def open(self, recorded: Origin | None) -> Origin:
        return Origin(origin="emulator", source="emulator", noise=self.noise)

    def measure(self, job: Job, attempt: int) -> list[float]:
        # A stream for each job, so that a resumed run draws what an unbroken one would.
        rng = stream("emulator", *self.identity, job.number, attempt)
        ideal = local_probabilities(np.array(job.angles), QUBITS)
        cz_gates = len(job.angles) // QUBITS - 1  # one between each two layers of rotations
        return noisy_reading(ideal, cz_gates, self.noise, rng)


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
