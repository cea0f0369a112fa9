"""Repeat one run of the sweep from its identity, and confirm it in two ways."""

import json
from pathlib import Path
from typing import Any

import numpy as np
import torch

from vqtsp.ansatz.engines.gate_level import tour_probabilities
from vqtsp.errors import InputError
from vqtsp.experiments.instances import load_instances
from vqtsp.experiments.runs import build_ansatz, run_task
from vqtsp.experiments.storage import angles_key, read_csv
from vqtsp.settings.task import Task

CIRCUIT_TOLERANCE = 1e-4  # float32 over hundreds of gates
IDENTITY = ["ansatz", "n", "depth", "instance", "start"]


def find_task(tasks: list[Task], ansatz: str, n: int, depth: int | None) -> Task:
    for name, wanted, of in (
        ("ansatz", ansatz, lambda task: task.ansatz),
        ("n", n, lambda task: task.instances.n),
        ("depth", depth or 0, lambda task: task.depth),
    ):
        known = list(dict.fromkeys(map(of, tasks)))
        tasks = [task for task in tasks if of(task) == wanted]
        if not tasks:
            raise InputError(f"--{name} must be one of {', '.join(map(str, known))} here")
    return tasks[0]


def rerun(task: Task, instance: int, start: int, stored: Path) -> dict[str, Any]:
    """`stored` is the study's folder under results/, which need not exist."""
    for name, value, count in (
        ("instance", instance, task.instances.count),
        ("start", start, task.starts),
    ):
        if not 0 <= value < count:
            raise InputError(f"--{name} must be from 0 to {count - 1}")
    task = task.but(instances=task.instances.but(first=instance, count=1))
    rows, angles = run_task(task, [start])
    row = rows.drop(columns="variant").to_dict("records")[0]
    ansatz = build_ansatz(task, load_instances(task.instances)[instance])
    by_gates = tour_probabilities(ansatz.circuit(angles[0]), ansatz.encoding)
    fast = ansatz.probabilities(torch.from_numpy(angles))[0].tolist()
    errors = [
        p - by_gates.get(tuple(t), 0) for t, p in zip(ansatz.tours.tolist(), fast, strict=True)
    ]
    error = float(np.abs([*errors, by_gates.get(None, 0)]).max())
    return row | {
        "tour": json.loads(row["tour"]),
        "success": bool(row["success"]),
        "angles": angles[0].tolist(),
        "circuit_error": error,
        "matches_circuit": error < CIRCUIT_TOLERANCE,
        "matches_stored": _matches_stored(task, row, angles[0], stored),
    }


def _matches_stored(task: Task, row: dict[str, Any], angles: Any, folder: Path) -> bool | None:
    if not ((folder / "runs.csv").exists() and (folder / "angles.npz").exists()):
        return None
    runs = read_csv(folder / "runs.csv")[list(row)]
    same = runs[(runs[IDENTITY] == [row[key] for key in IDENTITY]).all(axis=1)]
    if same.to_dict("records") != [row]:
        return False
    with np.load(folder / "angles.npz") as archive:
        return np.array_equal(archive[angles_key(task, row["instance"])][row["start"]], angles)
