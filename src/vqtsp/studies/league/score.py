"""Score one ansatz of the league on fresh instances, with the settings that its tuning chose."""

from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from vqtsp.paper.resources.transpiled import transpiled_counts
from vqtsp.problem.instance import Instance
from vqtsp.problem.tours import all_tours, is_shortest
from vqtsp.studies.league.settings import Contestant
from vqtsp.studies.league.tune import chosen
from vqtsp.tasks.storage import read_csv, read_instances, write_csv
from vqtsp.tasks.train import run_task
from vqtsp.tasks.with_torch import build_ansatz

IDENTITY = ["ansatz", "n", "depth", "instance"]
OUTCOMES = ["p_optimal", "success", "p_feasible", "ratio"]


def run(entry: Contestant, tuning: Path, instances: Path, table: Path) -> None:
    write_csv(table, scores_on(entry, read_csv(tuning), read_instances(instances)))


def scores_on(
    entry: Contestant, trials: pd.DataFrame, cities: Mapping[int, Instance]
) -> pd.DataFrame:
    """A row for each depth and instance of one size, with the means over its starts."""
    first, rows = min(cities), []
    n = cities[first].n
    tuned = chosen(entry, trials, n)
    lengths = [each.lengths(all_tours(n)) for each in cities.values()]
    control = {
        "guess": [is_shortest(each).mean() for each in lengths],
        "guess_ratio": [each.mean() / each.min() for each in lengths],
    }
    for depth in entry.depths_at(n):
        task = entry.at_size(n).task(n, depth, tuned.settings[depth], first, len(cities))
        runs, _ = run_task(task, cities)
        runs["ratio"] = runs["energy"] / runs["optimal_length"]
        means = runs.groupby(IDENTITY)[OUTCOMES].mean().reset_index()
        sample = build_ansatz(task, cities[first])
        cost = {"qubits": sample.circuit(lean=True).num_qubits} | transpiled_counts(sample, True)
        rows.append(means.assign(tuned_depth=depth == tuned.depth, **control, **cost))
    return pd.concat(rows, ignore_index=True)
