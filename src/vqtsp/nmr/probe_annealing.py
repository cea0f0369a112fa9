"""The annealing of annealing.py, from measurements alone: two probes an iteration, as in SPSA.

Plain SPSA folds all that was measured into one number. But the loss is linear in each register's
distribution, with a slope that is known classically. Dotted with the difference between a
register's two readings, it gives that register's own gradient, free of the others' noise.

`held` is (..., registers, cities): the chance that each register holds each city but city 0.
No tour is evaluated, and the optimum is never seen.
"""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from vqtsp.settings.nmr import ProbeAnnealing
from vqtsp.training.spsa import perturbation

# From the iteration and the two points (2, runs, angles), what was read, as (2, runs) of `held`.
ReadProbes = Callable[[int, NDArray], NDArray]
NEGLIGIBLE_SLOPE = 1e-6  # so that rounding, which differs between machines, decides no step


def distance_slopes(held: NDArray, distances: NDArray) -> NDArray:
    """The slope of the mean tour length (Eq. 10) in `held`, for distances (..., n, n)."""
    between = distances[..., 1:, 1:]
    slopes = np.zeros_like(held)
    slopes[..., 0, :] += distances[..., 0, 1:]
    slopes[..., -1, :] += distances[..., 1:, 0]
    slopes[..., 1:, :] += held[..., :-1, :] @ between
    slopes[..., :-1, :] += held[..., 1:, :] @ between.mT
    return slopes


def anneal_by_probes(
    read: ReadProbes,
    theta: NDArray,
    distances: NDArray,
    seeds: Sequence[int],
    settings: ProbeAnnealing,
) -> NDArray:
    """Give the final angles of runs that start at `theta`, (runs, angles), register by register.

    `distances` is (n, n) or (runs, n, n), as `centred_distances` scales them.
    """
    runs, registers = len(theta), distances.shape[-1] - 1
    multipliers = np.zeros((runs, 1, registers))
    velocity = np.zeros((runs, registers, theta.shape[1] // registers))
    spreads = np.linspace(settings.first_spread, settings.last_spread, settings.iterations)
    for iteration, spread in enumerate(spreads, start=1):
        signs = np.array([perturbation(seed, iteration, theta.shape[1]) for seed in seeds])
        probe = settings.probe * signs
        above, below = read(iteration, np.stack([theta + probe, theta - probe]))
        held = (above + below) / 2
        excess = held.sum(axis=-2, keepdims=True) - 1  # of each city, over the registers
        slopes = distance_slopes(held, distances) + spread * held
        slopes += multipliers + settings.balance * excess
        multipliers += settings.multiplier_rate * excess
        rises = ((above - below) * slopes).sum(axis=-1, keepdims=True)
        size = np.sqrt((rises**2).mean(axis=-2, keepdims=True)) + NEGLIGIBLE_SLOPE
        velocity = settings.momentum * velocity + rises / size * signs.reshape(velocity.shape)
        theta = theta - settings.step * velocity.reshape(theta.shape)
    return theta
