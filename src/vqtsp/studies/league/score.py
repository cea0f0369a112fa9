"""Score one ansatz of the league on fresh instances, with the settings that its tuning chose."""

import json
from pathlib import Path

import pandas as pd

from vqtsp.paper.resources.transpiled import transpiled_counts
from vqtsp.problem.tours import all_tours, is_shortest
from vqtsp.studies.league.settings import Contestant
from vqtsp.tasks.storage import read_csv, read_instances, write_csv
from vqtsp.tasks.train import run_task
from vqtsp.tasks.with_torch import build_ansatz

OUTCOMES = ["p_optimal", "success", "p_feasible", "ratio"]
NO_GAIN = 0.01  # in P(optimal): a deeper circuit must do better by this much to be chosen


def run(entry: Contestant, tuning: Path, instances: Path, table: Path) -> None:
    """Write a row for each depth and instance of one size, with the means over its starts."""
    trials, cities, rows = read_csv(tuning), read_instances(instances), []
    first = min(cities)
    n = cities[first].n
    own = trials[trials["n"] == min(n, trials["n"].max())]  # or the largest size that was tuned
    winner = own.loc[own["p_optimal"].idxmax()]
    tuned_depth = own.loc[own["p_optimal"] > winner["p_optimal"] - NO_GAIN, "depth"].min()
    depths = entry.depths_at(n)
    tuned_depth = min(tuned_depth, max(depths))
    lengths = [each.lengths(all_tours(n)) for each in cities.values()]
    control = {
        "guess": [is_shortest(each).mean() for each in lengths],
        "guess_ratio": [each.mean() / each.min() for each in lengths],
    }
    for depth in depths:
        task = entry.task(n, depth, json.loads(winner["setting"]), first, len(cities))
        runs, _ = run_task(task, cities)
        runs["ratio"] = runs["energy"] / runs["optimal_length"]
        means = runs.groupby(["ansatz", "n", "depth", "instance"])[OUTCOMES].mean().reset_index()
        sample = build_ansatz(task, cities[first])
        cost = {"qubits": sample.circuit(lean=True).num_qubits} | transpiled_counts(sample, True)
        rows.append(means.assign(tuned_depth=depth == tuned_depth, **control, **cost))
    write_csv(table, pd.concat(rows))
