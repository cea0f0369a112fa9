"""Tune one ansatz of the league, with as many trials as every other gets."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from vqtsp.problem.instance import Instance
from vqtsp.studies.league.settings import Contestant, Setting
from vqtsp.tasks.storage import read_instances, write_csv
from vqtsp.tasks.train import run_task

NO_GAIN = 0.01  # in P(optimal): a deeper circuit must do better by this much to be chosen


class Tuned(NamedTuple):
    """What the tuning chose for one size."""

    setting: Setting
    depth: int


def run(entry: Contestant, instances: list[Path], table: Path) -> None:
    """Write each trial's mean P(optimal). `instances` has a table for each size that is tuned."""
    write_csv(table, pd.concat(trials_on(entry, read_instances(path)) for path in instances))


def trials_on(entry: Contestant, instances: Mapping[int, Instance]) -> pd.DataFrame:
    """The settings are tried at the middle depth, and the best of them at the other depths."""
    first = min(instances)
    n = instances[first].n
    entry = entry.at_size(n).but(starts=entry.tuning_starts)

    def trial(depth: int, setting: str) -> dict[str, Any]:
        task = entry.task(n, depth, json.loads(setting), first, entry.tuning_count)
        runs, _ = run_task(task, instances)
        name = {"ansatz": entry.ansatz, "n": n, "depth": depth, "setting": setting}
        return name | {"p_optimal": runs["p_optimal"].mean()}

    depths = entry.depths_at(n)
    middle = depths[len(depths) // 2]
    trials = [trial(middle, json.dumps(setting)) for setting in entry.settings]
    best = max(trials, key=lambda each: each["p_optimal"])
    trials += [trial(depth, best["setting"]) for depth in depths if depth != middle]
    return pd.DataFrame(trials)


def chosen(entry: Contestant, trials: pd.DataFrame, n: int) -> Tuned:
    """The best setting at this size, or at the largest that was tuned, and the depth to take."""
    own = trials[trials["n"] == min(n, trials["n"].max())]
    winner = own.loc[own["p_optimal"].idxmax()]
    shallowest = own.loc[own["p_optimal"] > winner["p_optimal"] - NO_GAIN, "depth"].min()
    return Tuned(json.loads(winner["setting"]), int(min(shallowest, max(entry.depths_at(n)))))
