"""One entrant's part in the league: it is tuned, scored, and trained again for longer."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import torch

from vqtsp.paper.resources import transpiled_counts
from vqtsp.problem.instance import Instance
from vqtsp.problem.tours import all_tours, is_shortest
from vqtsp.studies.league.plan import Contestant, Setting
from vqtsp.tasks.compare import build_ansatz, run_task
from vqtsp.tasks.storage import read_csv, read_instances, write_csv

NO_GAIN = 0.01  # in P(optimal): a deeper circuit must do better by this much to be chosen
IDENTITY = ["ansatz", "n", "depth", "instance"]
OUTCOMES = ["p_optimal", "success", "p_feasible", "ratio"]
LONGER_OUTCOMES = ["p_optimal", "success", "p_likeliest", "spread"]


def tune_entrant(entry: Contestant, instances: list[Path], table: Path) -> None:
    """Write each trial's mean P(optimal). `instances` has a table for each size that is tuned."""
    write_csv(table, pd.concat(trials_on(entry, read_instances(path)) for path in instances))


def trials_on(entry: Contestant, instances: Mapping[int, Instance]) -> pd.DataFrame:
    """Every setting at every depth. Where that is too dear, the middle depth chooses for all."""
    first = min(instances)
    n = instances[first].n
    entry = entry.at_size(n).but(starts=entry.tuning_starts)

    def trial(depth: int, setting: str) -> dict[str, Any]:
        task = entry.task(n, depth, json.loads(setting), first, entry.tuning_count)
        runs, _ = run_task(task, instances)
        name = {"ansatz": entry.ansatz, "n": n, "depth": depth, "setting": setting}
        return name | {"p_optimal": runs["p_optimal"].mean()}

    depths = entry.depths_at(n)
    if not entry.is_dear(n):
        return pd.DataFrame(trial(d, json.dumps(each)) for d in depths for each in entry.settings)
    middle = depths[len(depths) // 2]
    trials = [trial(middle, json.dumps(setting)) for setting in entry.settings]
    best = max(trials, key=lambda each: each["p_optimal"])
    trials += [trial(depth, best["setting"]) for depth in depths if depth != middle]
    return pd.DataFrame(trials)


def chosen(entry: Contestant, trials: pd.DataFrame, n: int) -> tuple[dict[int, Setting], int]:
    """Each depth's best setting, and the best depth, at this size or at the largest tuned."""
    own = trials[trials["n"] == min(n, trials["n"].max())]
    winners = own.loc[own.groupby("depth")["p_optimal"].idxmax()].set_index("depth")
    chances = winners.loc[entry.depths_at(n), "p_optimal"]
    shallowest = chances.index[chances > chances.max() - NO_GAIN].min()
    return winners["setting"].map(json.loads).to_dict(), int(shallowest)


def score_entrant(entry: Contestant, tuning: Path, instances: Path, table: Path) -> None:
    write_csv(table, scores_on(entry, read_csv(tuning), read_instances(instances)))


def scores_on(
    entry: Contestant, trials: pd.DataFrame, cities: Mapping[int, Instance]
) -> pd.DataFrame:
    """A row for each depth and instance of one size, with the means over its starts."""
    first, rows = min(cities), []
    n = cities[first].n
    settings, tuned_depth = chosen(entry, trials, n)
    lengths = [each.lengths(all_tours(n)) for each in cities.values()]
    control = {
        "guess": [is_shortest(each).mean() for each in lengths],
        "guess_ratio": [each.mean() / each.min() for each in lengths],
    }
    for depth in entry.depths_at(n):
        task = entry.at_size(n).task(n, depth, settings[depth], first, len(cities))
        runs, _ = run_task(task, cities)
        runs["ratio"] = runs["energy"] / runs["optimal_length"]
        # A run that gives no tour has no length, and a mean must not skip it.
        means = runs.groupby(IDENTITY)[OUTCOMES].mean(skipna=False).reset_index()
        sample = build_ansatz(task, cities[first])
        cost = {"qubits": sample.circuit(lean=True).num_qubits} | transpiled_counts(sample, True)
        rows.append(means.assign(tuned_depth=depth == tuned_depth, **control, **cost))
    return pd.concat(rows, ignore_index=True)


def train_longer(entry: Contestant, times: int, tuning: Path, instances: Path, table: Path) -> None:
    """The control for undertraining: write each instance's means after `times` the steps.

    `spread` is the number of equally likely tours that would be as concentrated, 1 / Σ p².
    """
    cities = read_instances(instances)
    first = min(cities)
    n = cities[first].n
    settings, depth = chosen(entry, read_csv(tuning), n)
    entry = entry.at_size(n)
    task = entry.but(steps=times * entry.steps).task(n, depth, settings[depth], first, len(cities))
    runs, angles = run_task(task, cities)
    chances = torch.cat(
        [
            build_ansatz(task, instance).probabilities(torch.from_numpy(own.copy()))
            for instance, own in zip(cities.values(), np.split(angles, len(cities)), strict=True)
        ]
    )
    runs["p_likeliest"] = chances.amax(dim=1).numpy()
    runs["spread"] = (chances.sum(dim=1).square() / chances.square().sum(dim=1)).numpy()
    means = runs.groupby(IDENTITY)[LONGER_OUTCOMES].mean().reset_index()
    write_csv(table, means.assign(steps=task.recipe.steps))
