"""Classical searches, counted in evaluations of a tour's length as shots are."""

from collections.abc import Iterator
from itertools import combinations, count, islice
from pathlib import Path

import numpy as np
import pandas as pd

from vqtsp.problem.instance import Instance
from vqtsp.problem.tours import all_tours, exhaustive_optimum
from vqtsp.seeds import stream
from vqtsp.tasks.storage import read_instances, write_csv


def checkpoints(budget: int) -> list[int]:
    """The powers of two up to the budget, and the budget itself."""
    return sorted({2**power for power in range(budget.bit_length())} | {budget})


def two_opt(instance: Instance, rng: np.random.Generator) -> Iterator[tuple[int, ...]]:
    """Yield each tour that 2-opt evaluates. It takes the first gain, and restarts when stuck."""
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


def run(instances: Path, starts: int, budget: int, seed: int, table: Path) -> None:
    """Write the chance that each search holds an optimal tour, at each checkpoint."""
    rows = []
    for index, instance in read_instances(instances).items():
        optimal, hits = set(exhaustive_optimum(instance).tours), []
        for start in range(starts):
            search = two_opt(instance, stream(seed, "2-opt", instance.n, index, start))
            tours = enumerate(islice(search, budget), start=1)
            hits.append(next((spent for spent, tour in tours if tour in optimal), np.inf))
        miss = 1 - len(optimal) / len(all_tours(instance.n))
        for total in checkpoints(budget):
            chances = {"random tours": 1 - miss**total, "2-opt": np.mean(np.array(hits) <= total)}
            for method, held in chances.items():
                found = {"instance": index, "evaluations": total, "held": held, "likeliest": None}
                rows.append(found | {"n": instance.n, "method": method, "setting": "classical"})
    write_csv(table, pd.DataFrame(rows))
