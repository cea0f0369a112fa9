"""How often the NMR experiment finds the optimum without a warm start, emulated with shots."""

from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from vqtsp.nmr.loop import divide_and_conquer
from vqtsp.nmr.problem import Problem
from vqtsp.seeds import derive_seed, stream
from vqtsp.settings.nmr import NmrMethod, RandomStarts
from vqtsp.tasks.storage import read_instances, write_csv


def final_states(problem: Problem, seeds: list[int], shots: int) -> NDArray:
    """The exact distributions (subsystems, seeds, 4) that SPSA ends on from each seed's start."""
    streams = [stream("shots", seed) for seed in seeds]

    def estimate(steps: list[str], theta: NDArray) -> NDArray:
        exact = problem.exact(theta)
        counts = [rng.multinomial(shots, exact[:, :, run]) for run, rng in enumerate(streams)]
        return np.stack(counts, axis=2) / shots

    start = np.array([problem.random_start(seed) for seed in seeds])
    return problem.exact(divide_and_conquer(estimate, problem.energy, start, seeds, problem.method))


def run(
    instances: Path, instance: int, method: NmrMethod, study: RandomStarts, seed: int, table: Path
) -> None:
    """Write a row for each penalty and start."""
    cities = read_instances(instances)[instance]
    seeds = [derive_seed(seed, "random start", index) for index in range(study.seeds)]
    rows = []
    for penalty in sorted(study.penalties):
        problem = Problem(cities, method.but(repetition_penalty=penalty))
        final = final_states(problem, seeds, study.shots)
        for index, probability in enumerate(problem.target_probability(final)):
            tour = problem.state.likeliest(final[:, index])
            rows.append(
                {
                    "data": "emulated",
                    "penalty": penalty,
                    "lambda": problem.loss.repetition,
                    "start": index,
                    "feasible": int(tour is not None),
                    "optimal": int(tour in problem.optimum.tours),
                    "target_probability": probability,
                }
            )
    write_csv(table, pd.DataFrame(rows))
