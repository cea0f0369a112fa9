"""The optimiser "annealed": several annealed starts from random angles, and their shortest tour.

Each start fixes another city as the first. That changes no tour, but it does change which tours
are easy to reach, so the starts fail on different instances. The optimum is never used.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from vqtsp.encoding.factorised import ProductState
from vqtsp.nmr.loop import Estimate, estimate_once
from vqtsp.nmr.probe_annealing import anneal_by_probes
from vqtsp.nmr.problem import likeliest_tours
from vqtsp.problem.instance import Instance, Tour
from vqtsp.seeds import derive_seed
from vqtsp.settings.nmr import CITIES, NmrMethod


def renumbered(instance: Instance, start: int) -> Instance:
    """The instance as a start sees it: city c has the number c - start, modulo n."""
    matrix, missing = (
        np.roll(each, -start, (0, 1)) for each in (instance.matrix, instance.missing)
    )
    return Instance(matrix, missing=missing)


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
    state = ProductState(CITIES, method.partition)

    def read(iteration: int, probes: NDArray) -> NDArray:
        steps = [f"start {start}, iteration {iteration}{side}" for side in "+-"]
        return by_register(state, estimate(steps, probes))

    last = anneal_by_probes(
        read,
        np.split(theta, method.starts, axis=1)[start],
        np.roll(distances, -start, (-2, -1)),
        [derive_seed(seed, "annealed start", start) for seed in seeds],
        method.annealing_of_a_start(),
    )
    final = estimate_once(estimate, f"start {start}, end", last)
    return [in_own_numbers(tour, start) for tour in likeliest_tours(state, final)]


def shortest(instance: Instance, tours: Sequence[Tour | None]) -> int:
    """Which start has the shortest tour. The first wins a tie, and any tour beats none."""
    return int(np.argmin([instance.length(tour) if tour else np.inf for tour in tours]))
