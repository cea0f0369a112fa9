"""The controls of training from shots. An evaluation of a tour's length counts as one shot."""

from collections.abc import Iterator
from itertools import combinations, count, islice, product
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
import torch
from numpy.typing import NDArray

from vqtsp.ansatz.swap import SwapAnsatz
from vqtsp.problem.instance import Instance
from vqtsp.problem.tours import all_tours, exhaustive_optimum, is_shortest
from vqtsp.seeds import stream
from vqtsp.tasks.storage import read_instances, write_csv
from vqtsp.training.adam import one_thread
from vqtsp.training.preparation import starting_angles

DISTRIBUTIONS = ("uniform", "near_even")  # training's own start, and swaps close to fair coins
SAMPLES = 4096  # sets of angles, whose mean stands for the mean over a distribution
RENUMBERINGS = 16  # of the cities of each instance for tuning


def checkpoints(budget: int) -> list[int]:
    """The powers of two up to the budget, and the budget itself."""
    return sorted({2**power for power in range(budget.bit_length())} | {budget})


def merit(curves: pd.DataFrame) -> float:
    """What tuning maximises, for training and for its control alike."""
    return curves[["held", "likeliest"]].sum().sum()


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


def search_classically(instances: Path, starts: int, budget: int, seed: int, table: Path) -> None:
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


class Redrawing(NamedTuple):
    """A control that could win: it learns nothing, but draws new angles after so many `shots`.

    Frozen angles may all but miss the optimal tours for a whole run. Training escapes from those
    just by moving, so a lead over frozen angles does not show that it has learned anything.
    """

    distribution: str
    shots: int


def chance_of_holding(p_optimal: NDArray, shots: int, total: int) -> float:
    """Give the chance of an optimal tour in `total` shots, with new angles after every `shots`.

    `p_optimal` has a value for each set of angles that may be drawn.
    """
    whole_draws, shots_left = divmod(total, shots)
    miss = 1 - p_optimal
    return float(1 - np.mean(miss**shots) ** whole_draws * np.mean(miss**shots_left))


def redrawn_curves(
    instances: dict[int, Instance], setting: Redrawing, budget: int, seed: int
) -> pd.DataFrame:
    """Give the chances behind `trained.curves`. `likeliest` is that of the latest angles."""
    first = min(instances)
    ansatz = SwapAnsatz(instances[first])  # its circuit does not depend on the distances
    identities = ((seed, "redrawn", ansatz.instance.n, first, each) for each in range(SAMPLES))
    theta = starting_angles(setting.distribution, ansatz.num_parameters, identities)
    with one_thread():
        probabilities = ansatz.probabilities(torch.from_numpy(theta).float()).numpy()
    likeliest_tours = probabilities.argmax(axis=1)
    rows = []
    for index, instance in instances.items():
        optimal = is_shortest(instance.lengths(ansatz.tours))
        p_optimal = probabilities[:, optimal].sum(axis=1, dtype=float)
        for total in checkpoints(budget):
            held = chance_of_holding(p_optimal, setting.shots, total)
            found = {"held": held, "likeliest": optimal[likeliest_tours].mean()}
            rows.append({"instance": index, "evaluations": total} | found)
    return pd.DataFrame(rows)


def renumbered(instances: dict[int, Instance], seed: int) -> dict[int, Instance]:
    """Copy each instance several times, with its cities in a random order.

    The control never reads a distance, so it sees only which numbers an optimal tour's cities have.
    On a few instances, tuning would pick the angles that suit those numbers by luck.
    """
    copies = []
    for (index, instance), copy in product(instances.items(), range(RENUMBERINGS)):
        order = stream(seed, "renumbered", instance.n, index, copy).permutation(instance.n)
        copies.append(Instance(instance.matrix[np.ix_(order, order)]))
    return dict(enumerate(copies))


def redraw_angles(
    instances: Path, tuning: Path, shots: list[int], budget: int, seed: int, table: Path
) -> None:
    """Tune the control on the instances in `tuning`, and write its curves on the others.

    It may take any of training's `shots`, or a single one, since it estimates no loss.
    """
    for_tuning, reported = renumbered(read_instances(tuning), seed), read_instances(instances)
    tried = map(Redrawing._make, product(DISTRIBUTIONS, sorted({1, *shots})))
    best = max(tried, key=lambda each: merit(redrawn_curves(for_tuning, each, budget, seed)))
    label = f"{best.distribution}, {best.shots} shot{'s' if best.shots > 1 else ''}"
    found = redrawn_curves(reported, best, budget, seed)
    write_csv(table, found.assign(n=reported[min(reported)].n, method="redrawn", setting=label))
