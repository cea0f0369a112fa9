"""Tune one ansatz of the league, with as many trials as every other gets."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from vqtsp.problem.instance import Instance
from vqtsp.studies.league.settings import Contestant
from vqtsp.tasks.storage import read_instances, write_csv
from vqtsp.tasks.train import run_task


def run(entry: Contestant, instances: list[Path], table: Path) -> None:
    """Write each trial's mean P(optimal). `instances` has a table for each size that is tuned."""
    entry = entry.but(starts=entry.tuning_starts)
    trials = [trial for path in instances for trial in _trials(entry, read_instances(path))]
    write_csv(table, pd.DataFrame(trials))


def _trials(entry: Contestant, instances: Mapping[int, Instance]) -> list[dict[str, Any]]:
    """The settings are tried at the middle depth, and the best of them at the other depths."""
    first = min(instances)

    def trial(depth: int, setting: str) -> dict[str, Any]:
        n, count = instances[first].n, entry.tuning_count
        runs, _ = run_task(entry.task(n, depth, json.loads(setting), first, count), instances)
        name = {"ansatz": entry.ansatz, "n": n, "depth": depth, "setting": setting}
        return name | {"p_optimal": runs["p_optimal"].mean()}

    middle = entry.depths[len(entry.depths) // 2]
    trials = [trial(middle, json.dumps(setting)) for setting in entry.settings]
    best = max(trials, key=lambda each: each["p_optimal"])
    return trials + [trial(depth, best["setting"]) for depth in entry.depths if depth != middle]
