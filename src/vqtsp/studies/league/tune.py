"""Tune one ansatz of the league, with as many trials for each circuit as every other gets."""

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

    settings: dict[int, Setting]  # by depth
    depth: int


def run(entry: Contestant, instances: list[Path], table: Path) -> None:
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


def chosen(entry: Contestant, trials: pd.DataFrame, n: int) -> Tuned:
    """The best at this size, or at the largest that was tuned."""
    own = trials[trials["n"] == min(n, trials["n"].max())]
    winners = own.loc[own.groupby("depth")["p_optimal"].idxmax()].set_index("depth")
    chances = winners.loc[entry.depths_at(n), "p_optimal"]
    shallowest = chances.index[chances > chances.max() - NO_GAIN].min()
    return Tuned(winners["setting"].map(json.loads).to_dict(), int(shallowest))
