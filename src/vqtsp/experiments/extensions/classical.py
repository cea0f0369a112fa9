"""Classical searches, counted in evaluations of a tour's length as shots are."""

from collections.abc import Iterator
from itertools import combinations, count, islice
from pathlib import Path

import numpy as np
import pandas as pd

from vqtsp.experiments.instances import load_instances
from vqtsp.experiments.storage import write_csv
from vqtsp.problem.instance import Instance
from vqtsp.problem.tours import all_tours, exhaustive_optimum
from vqtsp.seeds import stream
from vqtsp.settings.extensions import ShotJob


def checkpoints(budget: int) -> list[int]:
    return sorted({2**power for power in range(budget.bit_length())} | {budget})


def two_opt(instance: Instance, rng: np.random.Generator) -> Iterator[tuple[int, ...]]:
    """Each tour that it evaluates. It takes the first improvement, and restarts when stuck."""
    cuts = list(combinations(range(1, instance.n), 2))
    while True:
        tour = (0, *(1 + rng.permutation(instance.n - 1)).tolist())
        yield tour
        length, failures = instance.length(tour), 0
        for move in count():
            i, j = cuts[move % len(cuts)]
            candidate = (*tour[:i], *tour[j : i - 1 : -1], *tour[j + 1 :])
            yield candidate
            if (other := instance.length(candidate)) < length:
                tour, length, failures = candidate, other, 0
            elif (failures := failures + 1) == len(cuts):
                break


def run(job: ShotJob, table: Path) -> None:
    chosen, study, rows = job.instances, job.study, []
    for index, instance in load_instances(chosen).items():
        optimal, hits = set(exhaustive_optimum(instance).tours), []
        for start in range(study.starts):
            search = two_opt(instance, stream(chosen.seed, "2-opt", chosen.n, index, start))
            tours = enumerate(islice(search, study.budget), start=1)
            hits.append(next((spent for spent, tour in tours if tour in optimal), np.inf))
        miss = 1 - len(optimal) / len(all_tours(chosen.n))
        for total in checkpoints(study.budget):
            for method, held in (
                ("random tours", 1 - miss**total),
                ("2-opt", np.mean(np.array(hits) <= total)),
            ):
                found = {"instance": index, "evaluations": total, "held": held, "likeliest": None}
                rows.append(found | {"n": chosen.n, "method": method, "setting": "classical"})
    write_csv(table, pd.DataFrame(rows))
