"""Repeat one run of the sweep or of a pool from its identity, and confirm it in two ways."""

import json
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import torch
from numpy.typing import NDArray

from vqtsp.ansatz.base import Ansatz
from vqtsp.engines.slow import tour_probabilities
from vqtsp.errors import InputError
from vqtsp.paper.device_runs.bands import seed_statistics
from vqtsp.paper.device_runs.repeats import repeat
from vqtsp.problem.instance import Instance
from vqtsp.settings.training import Task
from vqtsp.tasks.compare import build_ansatz, run_task
from vqtsp.tasks.scoring import IDENTITY_COLUMNS, success_rates
from vqtsp.tasks.storage import angles_key, read_csv
from vqtsp.verify.data import ROUNDING
from vqtsp.workflow.keep import RUN_COLUMNS, tour_text

CIRCUIT_TOLERANCE = 1e-4  # float32 over hundreds of gates
SEED_TOLERANCE = 1e-6  # the table of seeds has eight digits
STUDIES = "sweep", "pool", "second_pool"  # a run is sought in this order


def nearest_outputs() -> Path | None:
    """The output folder that holds the working directory, from wherever within it."""
    folders = Path.cwd(), *Path.cwd().parents
    return next((each for each in folders if (each / "supplementary/data").is_dir()), None)


def find_task(
    studies: dict[str, list[Task]], ansatz: str, n: int, depth: int | None, number: int, start: int
) -> tuple[str, Task]:
    """The study with the instance of this number, and the run's task, cut down to that instance."""
    having = (name for name in STUDIES if any(number in task.instances for task in studies[name]))
    study = next(having, "sweep")
    tasks = studies[study]
    for name, wanted in {"ansatz": ansatz, "n": n, "depth": depth or 0}.items():
        known = dict.fromkeys(str(getattr(task, name)) for task in tasks)
        tasks = [task for task in tasks if getattr(task, name) == wanted]
        if not tasks:
            raise InputError(f"--{name} must be one of {', '.join(known)} here")
    (task,) = tasks
    if number not in task.instances:
        raise InputError(f"--instance must be from {task.first} to {max(task.instances)}")
    if start not in range(task.starts):
        raise InputError(f"--start must be from 0 to {task.starts - 1}")
    return study, task.but(first=number, count=1)


def rerun(task: Task, instance: Instance, start: int, results: Path, data: Path) -> dict[str, Any]:
    """Train again. The study's folders of raw `results` and committed `data` need not exist."""
    rows, (angles,) = run_task(task, {task.first: instance}, range(start, start + 1))
    (row,) = rows.drop(columns="variant").to_dict("records")
    error = _circuit_error(build_ansatz(task, instance), angles)
    return row | {
        "tour": json.loads(row["tour"]),
        "success": bool(row["success"]),
        "angles": angles.tolist(),
        "circuit_error": error,
        "matches_circuit": error < CIRCUIT_TOLERANCE,
        "matches_stored": _matches_stored(task, instance, row, angles, results, data),
    }


def _circuit_error(ansatz: Ansatz, angles: NDArray) -> float:
    """The largest difference in a probability between the fast simulation and the gates.

    What the simulation does not give to any tour is compared with the gates' chance of no tour.
    """
    by_gates = tour_probabilities(ansatz.circuit(angles), ansatz.encoding)
    (fast,) = ansatz.probabilities(torch.from_numpy(angles[None])).numpy()
    slow = [by_gates.get(tuple(tour), 0) for tour in ansatz.tours.tolist()]
    leak_error = abs(1 - fast.sum(dtype=np.float64) - by_gates.get(None, 0))
    return float(max(np.abs(fast - slow).max(), leak_error))


def _matches_stored(
    task: Task, instance: Instance, row: dict[str, Any], angles: NDArray, results: Path, data: Path
) -> bool | None:
    """Compare with the raw results, or else with the committed data. It is None without either."""
    name = "rates.csv" if task.in_bulk else "runs.csv"
    is_raw = (results / name).exists() and (task.in_bulk or (results / "angles.npz").exists())
    if not (is_raw or (data / name).is_file()):
        return None
    if task.in_bulk:  # a pool keeps one row for all the starts on an instance
        runs, _ = run_task(task, {task.first: instance})
        (rates,) = success_rates(runs).to_dict("records")
        return _lists(results / name, rates) if is_raw else _lists(data / name, rates, ROUNDING)
    if not is_raw:
        kept = {column: row[column] for column in RUN_COLUMNS}
        return _lists(data / name, kept | {"tour": tour_text(row["tour"])}, ROUNDING)
    with np.load(results / "angles.npz") as archive:
        key, start = angles_key(task, task.first), row["start"]
        return _lists(results / name, row) and np.array_equal(archive[key][start], angles)


def _lists(path: Path, row: dict[str, Any], rounding: float = 0) -> bool:
    """Whether the table has exactly one row for this run or cell, and that agrees with this one."""
    table = read_csv(path).reindex(columns=list(row))  # a column that it lacks will not agree
    for name in table.columns.intersection(IDENTITY_COLUMNS):
        table = table[table[name] == row[name]]
    stored = table.to_dict("records")
    return len(stored) == 1 and all(_agrees(stored[0][name], row[name], rounding) for name in row)


def _agrees(stored: Any, value: Any, rounding: float) -> bool:
    if isinstance(stored, str) or isinstance(value, str):
        return stored == value
    return bool(np.isclose(stored, value, rtol=0, atol=rounding, equal_nan=True))


def repeat_seeds(data: Path, device: str) -> tuple[pd.DataFrame, pd.Series]:
    """Emulate an NMR device's seeds again. Give their rows, and whether each seed is as stored.

    The seeds draw their noise from one stream, so none can be repeated alone.
    """
    known = sorted(path.name.removesuffix(".seeds.csv") for path in data.glob("nmr/*.seeds.csv"))
    if device not in known:
        raise InputError(f"--device must be one that {data} has: {', '.join(known) or 'none'}")
    stored, found = read_csv(data / f"nmr/{device}.seeds.csv"), data / f"nmr/{device}.json"
    curves = repeat(json.loads(found.read_bytes()), stored["seed"].nunique(), device)
    again = pd.concat(seed_statistics(curves), names=["processing", "seed"])
    listed = stored.set_index(["processing", "seed"]).reindex_like(again)
    is_same = np.isclose(again, listed, SEED_TOLERANCE, SEED_TOLERANCE).all(axis=1)
    return again.reset_index(), pd.Series(is_same, again.index).groupby("seed").all()
