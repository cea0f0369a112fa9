"""Compare one run that was repeated with the committed data."""

from pathlib import Path
from typing import Any

from vqtsp.problem.instance import Instance
from vqtsp.settings.tasks import Task
from vqtsp.tasks.storage import read_csv
from vqtsp.tasks.train import run_task
from vqtsp.verify.data import ROUNDING


def matches_data(task: Task, instance: Instance, run: dict[str, Any], data: Path) -> bool | None:
    """Whether the study's folder `data` holds this run, or None if it has no data.

    A pool has one row for all the starts on an instance, so those are all trained.
    """
    path = data / ("rates.csv" if task.in_bulk else "runs.csv")
    if not path.is_file():
        return None
    exactly = {key: run[key] for key in ("ansatz", "n", "depth", "instance")}
    if task.in_bulk:
        runs, _ = run_task(task, {task.first: instance})
        exactly["successes"] = runs["success"].sum()
        column, value = "mean_p_optimal", runs["p_optimal"].mean()
    else:
        exactly |= {"start": run["start"], "tour": " ".join(map(str, run["tour"]))}
        column, value = "p_optimal", run["p_optimal"]
    table = read_csv(path)
    same = table[(table[list(exactly)] == list(exactly.values())).all(axis=1)]
    return len(same) == 1 and bool(abs(same[column].item() - value) <= ROUNDING)
