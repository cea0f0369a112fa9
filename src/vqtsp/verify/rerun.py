"""Repeat one run of the sweep or of a pool from its identity, and confirm it in two ways."""

import json
from collections.abc import Mapping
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
from vqtsp.tasks.scoring import success_rates
from vqtsp.tasks.storage import angles_key, read_csv
from vqtsp.verify.data import ROUNDING

CIRCUIT_TOLERANCE = 1e-4  # float32 over hundreds of gates
SEED_TOLERANCE = 1e-6  # the table of seeds has eight digits
IDENTITY = ["ansatz", "n", "depth", "instance", "start"]


def nearest_outputs() -> Path | None:
    """The output folder that holds the working directory, from wherever within it."""
    folders = Path.cwd(), *Path.cwd().parents
    return next((each for each in folders if (each / "supplementary/data").is_dir()), None)


def find_study(studies: Mapping[str, list[Task]], instance: int) -> str:
    """The first of the sweep and the pools that has an instance of this number, or the sweep."""
    for name in ("sweep", "pool", "second_pool"):
        if any(instance in task.instances for task in studies[name]):
            return name
    return "sweep"


def find_task(
    tasks: list[Task], ansatz: str, n: int, depth: int | None, instance: int, start: int
) -> Task:
    """The task that holds this run, cut down to its instance."""
    for name, wanted in {"ansatz": ansatz, "n": n, "depth": depth or 0}.items():
        known = dict.fromkeys(str(getattr(task, name)) for task in tasks)
        tasks = [task for task in tasks if getattr(task, name) == wanted]
        if not tasks:
            raise InputError(f"--{name} must be one of {', '.join(known)} here")
    (task,) = tasks
    if instance not in task.instances:
        raise InputError(f"--instance must be from {task.first} to {max(task.instances)}")
    if start not in range(task.starts):
        raise InputError(f"--start must be from 0 to {task.starts - 1}")
    return task.but(first=instance, count=1)


def rerun(task: Task, instance: Instance, start: int, stored: Path) -> dict[str, Any]:
    """Train again. `stored` is the study's folder under results/, which need not exist."""
    rows, (angles,) = run_task(task, {task.first: instance}, range(start, start + 1))
    (row,) = rows.drop(columns="variant").to_dict("records")
    error = _circuit_error(build_ansatz(task, instance), angles)
    return row | {
        "tour": json.loads(row["tour"]),
        "success": bool(row["success"]),
        "angles": angles.tolist(),
        "circuit_error": error,
        "matches_circuit": error < CIRCUIT_TOLERANCE,
        "matches_stored": _matches_results(task, instance, row, angles, stored),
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


def _matches_results(
    task: Task, instance: Instance, row: dict[str, Any], angles: NDArray, folder: Path
) -> bool | None:
    """A pool keeps one row for all the starts on an instance, so they are all trained again."""
    needed = ["rates.csv"] if task.in_bulk else ["runs.csv", "angles.npz"]
    if not all((folder / name).exists() for name in needed):
        return None
    if task.in_bulk:
        runs, _ = run_task(task, {task.first: instance})
        (rates,) = success_rates(runs).to_dict("records")
        return rates in read_csv(folder / "rates.csv").to_dict("records")
    runs = read_csv(folder / "runs.csv").reindex(columns=list(row))  # an older file lacks some
    same = runs[(runs[IDENTITY] == [row[key] for key in IDENTITY]).all(axis=1)]
    if same.to_dict("records") != [row]:
        return False
    with np.load(folder / "angles.npz") as archive:
        return np.array_equal(archive[angles_key(task, row["instance"])][row["start"]], angles)


def matches_data(task: Task, instance: Instance, run: dict[str, Any], data: Path) -> bool | None:
    """Likewise for the study's folder of committed `data`. It is None if that has none."""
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
