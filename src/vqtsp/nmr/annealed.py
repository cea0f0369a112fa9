"""The optimiser "annealed": our alternative to SPSA, which needs no warm start.

It is the annealing of solving/divide.py from measurements alone, with two probes an iteration.
Plain SPSA folds all that was measured into one number. But the loss is linear in each register's
distribution, with a slope that is known classically. Dotted with the difference between a
register's two readings, it gives that register's own gradient, free of the others' noise.

A run makes several starts from random angles, and keeps their shortest tour. Each start fixes
another city as the first. That changes no tour, but it does change which tours are easy to reach,
so the starts fail on different instances. The optimum is never seen.

`held` is (..., registers, cities): the chance that each register holds each city but city 0.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from vqtsp.encoding.factorised import ProductState
from vqtsp.nmr.experiment import likeliest_tours
from vqtsp.nmr.loop import Estimate, estimate_once
from vqtsp.problem.instance import Instance, Tour
from vqtsp.seeds import derive_seed
from vqtsp.settings.nmr import CITIES, NmrMethod
from vqtsp.training.spsa import perturbation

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


def renumbered(instance: Instance, start: int) -> Instance:
    """The instance as a start sees it: city c has the number c - start, modulo n."""
    matrix = np.roll(instance.matrix, -start, (0, 1))
    return Instance(matrix, missing=np.roll(instance.missing, -start, (0, 1)))


def in_own_numbers(tour: Tour | None, start: int) -> Tour | None:
    """Undo `renumbered` for a tour, and begin it at city 0."""
    if tour is None:
        return None
    cities = [(city + start) % len(tour) for city in tour]
    return (*cities[cities.index(0) :], *cities[: cities.index(0)])


def by_register(state: ProductState, distributions: NDArray) -> NDArray:
    """From the subsystems' distributions to each register's, as (..., registers, cities)."""
    held = [state.marginal(distributions, qubits) for qubits in state.encoding.registers]
    return np.stack(held, axis=-2)


def one_start(
    start: int,
    distances: NDArray,
    theta: NDArray,
    seeds: Sequence[int],
    method: NmrMethod,
    estimate: Estimate,
) -> list[Tour | None]:
    """Anneal start number `start` of each run, and give the tour that it is measured to end on.

    `distances` are centred, as (n, n) or (runs, n, n). `theta` has every start's angles.
    """
    state, settings = ProductState(CITIES, method.partition), method.annealing_of_a_start()
    theta = np.split(theta, method.starts, axis=1)[start]
    distances = np.roll(distances, -start, (-2, -1))
    seeds = [derive_seed(seed, "annealed start", start) for seed in seeds]
    runs, registers = len(theta), CITIES - 1
    multipliers = np.zeros((runs, 1, registers))
    velocity = np.zeros((runs, registers, theta.shape[1] // registers))
    spreads = np.linspace(settings.first_spread, settings.last_spread, settings.iterations)
    for iteration, spread in enumerate(spreads, start=1):
        signs = np.array([perturbation(seed, iteration, theta.shape[1]) for seed in seeds])
        probe = settings.probe * signs
        steps = [f"start {start}, iteration {iteration}{side}" for side in "+-"]
        above, below = by_register(state, estimate(steps, np.stack([theta + probe, theta - probe])))
        held = (above + below) / 2
        excess = held.sum(axis=-2, keepdims=True) - 1  # of each city, over the registers
        slopes = distance_slopes(held, distances) + spread * held
        slopes += multipliers + settings.balance * excess
        multipliers += settings.multiplier_rate * excess
        rises = ((above - below) * slopes).sum(axis=-1, keepdims=True)
        size = np.sqrt((rises**2).mean(axis=-2, keepdims=True)) + NEGLIGIBLE_SLOPE
        velocity = settings.momentum * velocity + rises / size * signs.reshape(velocity.shape)
        theta = theta - settings.step * velocity.reshape(theta.shape)
    final = estimate_once(estimate, f"start {start}, end", theta)
    return [in_own_numbers(tour, start) for tour in likeliest_tours(state, final)]


def shortest(instance: Instance, tours: Sequence[Tour | None]) -> int:
    """Which start has the shortest tour. The first wins a tie, and any tour beats none."""
    return int(np.argmin([instance.length(tour) if tour else np.inf for tour in tours]))
