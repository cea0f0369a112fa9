"""Divide and conquer as `vqtsp solve` runs it, against the exact optimum."""

from itertools import combinations, cycle, islice
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from vqtsp.problem.instance import Instance
from vqtsp.seeds import stream
from vqtsp.settings.solve import Annealing
from vqtsp.solving.divide import RegisterProduct
from vqtsp.solving.methods import DivideTrainer, train_all
from vqtsp.tasks.storage import read_csv, read_instances, write_csv


def divide_and_conquer(
    instances: Path, starts: int | None, annealing: Annealing, seed: int, table: Path
) -> None:
    """Write each instance's gap to the optimum in percent, for the best and the median start."""
    optima = read_csv(instances).set_index("instance")["optimal_length"]
    rows = []
    for index, instance in read_instances(instances).items():
        trainer = DivideTrainer(RegisterProduct(instance), annealing)
        count = starts or trainer.default_starts
        trained = train_all(trainer, count, (seed, "divide"), most_workers=1)
        best_first = sorted(trained, key=lambda outcome: outcome.rank)
        lengths = np.array([instance.length(each.tour) for each in best_first if each.tour])
        gaps = 100 * (lengths / optima[index] - 1)
        best, median = (gaps[0], np.median(gaps)) if len(gaps) else (np.nan, np.nan)
        name = {"n": instance.n, "instance": index, "qubits": trainer.product.width}
        outcome = {"starts": count, "valid": len(gaps) / count, "gap": best, "median_gap": median}
        rows.append(name | outcome)
    write_csv(table, pd.DataFrame(rows))


def improved_lengths(instance: Instance, first_tours: NDArray, evaluations: int) -> NDArray:
    """Give the length that 2-opt reaches from each row of `first_tours`.

    It reverses each stretch of the tour in turn, and keeps every gain. The first tour counts as an
    evaluation. A start that is stuck spends the rest of its evaluations in vain.
    """
    tours, lengths = first_tours.copy(), instance.lengths(first_tours)
    stretches = cycle(combinations(range(1, instance.n), 2))
    for first, last in islice(stretches, evaluations - 1):
        tried = tours.copy()
        tried[:, first : last + 1] = np.flip(tours[:, first : last + 1], axis=1)
        tried_lengths = instance.lengths(tried)
        gains = tried_lengths < lengths
        tours[gains], lengths[gains] = tried[gains], tried_lengths[gains]
    return lengths


def multistart_two_opt(
    instances: Path, annealed: Path, annealing: Annealing, seed: int, table: Path
) -> None:
    """The control: write the gaps of the best and the median start, on the annealing's budget.

    It gets as many starts as `annealed` had, and evaluates one tour for each step of the annealing.
    That is generous to the annealing, whose step takes the energy's whole gradient.
    """
    optima = read_csv(instances).set_index("instance")["optimal_length"]
    starts = read_csv(annealed).set_index("instance")["starts"]
    rows = []
    for index, instance in read_instances(instances).items():
        evaluations = annealing.for_registers(instance.n - 1).steps
        tours = np.tile(np.arange(instance.n), (starts[index], 1))
        rng = stream(seed, "multistart 2-opt", instance.n, index)
        tours[:, 1:] = rng.permuted(tours[:, 1:], axis=1)  # every tour begins at city 0
        gaps = 100 * (improved_lengths(instance, tours, evaluations) / optima[index] - 1)
        budget = {"starts": len(tours), "evaluations": evaluations}
        outcome = {"gap": gaps.min(), "median_gap": np.median(gaps)}
        rows.append({"n": instance.n, "instance": index} | budget | outcome)
    write_csv(table, pd.DataFrame(rows))
