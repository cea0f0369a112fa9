"""The loss and the target probability at each point of an optimisation, as in Figs. 4 and 5."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from vqtsp.nmr import annealed
from vqtsp.nmr.experiment import Problem, likeliest_tours
from vqtsp.nmr.loop import Estimate, divide_and_conquer, estimate_once
from vqtsp.problem.instance import Tour
from vqtsp.problem.rescaling import centred_distances

Point = dict[str, NDArray]  # each quantity, with a value for each run


class ScoredRuns(NamedTuple):
    """The points, the stage and iteration of each, and each run's tour."""

    points: list[Point]
    stages: list[tuple[str, int]]
    tours: list[Tour | None]


def scored_runs(
    problem: Problem, start: NDArray, seeds: Sequence[int], estimate: Estimate
) -> ScoredRuns:
    """Run the method's optimiser from `start` (runs, size), and score all that it measures."""
    method = problem.method
    if method.optimiser == "annealed":
        return _annealed_runs(problem, start, seeds, estimate)
    points: list[Point] = []
    scored = _scoring(problem, estimate, points)
    estimate_once(scored, "start", start)
    last = divide_and_conquer(scored, problem.energy, start, seeds, method)
    tours = likeliest_tours(problem.state, estimate_once(scored, "final", last))
    probes = [("probes", iteration) for iteration in range(1, method.iterations + 1)]
    return ScoredRuns(points, [("start", 0), *probes, ("final", method.iterations)], tours)


def _annealed_runs(
    problem: Problem, start: NDArray, seeds: Sequence[int], estimate: Estimate
) -> ScoredRuns:
    """One start follows another. The last point repeats the end of the best."""
    method, distances = problem.method, centred_distances(problem.instance)
    points: list[Point] = []
    stages, ends, tours = [], [], []
    iterations = method.annealing_of_a_start().iterations
    for number in range(method.starts):
        as_seen = Problem(annealed.renumbered(problem.instance, number), method)
        scored = _scoring(as_seen, estimate, points)
        tours.append(annealed.one_start(number, distances, start, seeds, method, scored))
        stages += [("probes", number * iterations + done) for done in range(1, iterations + 1)]
        stages.append(("end", (number + 1) * iterations))
        ends.append(points[-1])
    best = [annealed.shortest(problem.instance, own) for own in zip(*tours, strict=True)]
    final = {
        quantity: np.array([ends[number][quantity][run] for run, number in enumerate(best)])
        for quantity in points[-1]
    }
    chosen = [tours[number][run] for run, number in enumerate(best)]
    return ScoredRuns([*points, final], [*stages, ("final", method.starts * iterations)], chosen)


def _scoring(problem: Problem, estimate: Estimate, points: list[Point]) -> Estimate:
    """Wrap `estimate`, so that each call adds a point to `points`."""

    def scored(steps: list[str], theta: NDArray) -> NDArray:
        seen = estimate(steps, theta)
        points.append(problem.point(seen, theta))
        return seen

    return scored
