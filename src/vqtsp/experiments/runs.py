"""Carry out tasks, and keep a row and the final angles for each run."""

import json
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from vqtsp.ansatz.base import Ansatz, find_ansatz
from vqtsp.experiments.instances import load_instances
from vqtsp.experiments.storage import angles_key, write_arrays, write_csv
from vqtsp.problem.instance import Instance
from vqtsp.problem.tours import is_shortest
from vqtsp.settings.task import Task
from vqtsp.training.adam import runs_a_batch, train
from vqtsp.training.starts import starting_angles

# Beyond this, one instance fills a batch, and a row of lengths for each run is too much memory.
MAX_TOURS_IN_A_MIXED_BATCH = 720


def build_ansatz(task: Task, instance: Instance) -> Ansatz:
    recipe = task.recipe
    return find_ansatz(task.ansatz)(
        instance, task.depth, engine=recipe.engine, rotate_first=recipe.rotate_first
    )


def run_task(task: Task, starts: Sequence[int] | None = None) -> tuple[pd.DataFrame, NDArray]:
    """A row and the final angles for each instance and start. `starts` picks some of the starts."""
    ansatzes = {i: build_ansatz(task, one) for i, one in load_instances(task.instances).items()}
    tables, angles = [], []
    for batch in _batches(task, ansatzes, range(task.starts) if starts is None else starts):
        owners = [instance for instance, _ in batch]
        ansatz = ansatzes[owners[0]]
        rows = owners[:1] if len(set(owners)) == 1 else owners
        lengths = np.array([ansatzes[instance].lengths for instance in rows])
        theta = first_angles(task, ansatz, batch)
        theta, probabilities = train(ansatz, lengths, theta, task.recipe)
        tables.append(_score(task, batch, ansatz.tours, lengths, probabilities))
        angles.append(theta)
    return pd.concat(tables, ignore_index=True), np.vstack(angles)


def first_angles(task: Task, ansatz: Ansatz, runs: list[tuple[int, int]]) -> NDArray:
    seed, n = task.instances.seed, task.instances.n
    identities = [(seed, n, instance, task.ansatz, task.depth, start) for instance, start in runs]
    return starting_angles(task.recipe.start, ansatz.num_parameters, identities)


def _batches(
    task: Task, ansatzes: dict[int, Ansatz], starts: Sequence[int]
) -> Iterator[list[tuple[int, int]]]:
    sample = next(iter(ansatzes.values()))
    mixed = not sample.reads_distances and len(sample.tours) <= MAX_TOURS_IN_A_MIXED_BATCH
    size = runs_a_batch(sample, task.recipe)
    for group in [list(ansatzes)] if mixed else [[instance] for instance in ansatzes]:
        runs = [(instance, start) for instance in group for start in starts]
        yield from (runs[first : first + size] for first in range(0, len(runs), size))


def _score(
    task: Task, runs: list[tuple[int, int]], tours: NDArray, lengths: NDArray, final: NDArray
) -> pd.DataFrame:
    """The optimum enters only here, after training."""
    rows = []
    for (instance, start), own, single in zip(
        runs, np.broadcast_to(lengths, final.shape), final, strict=True
    ):
        probabilities = single / single.sum(dtype=np.float64)
        optimal, likeliest = is_shortest(own), probabilities.argmax()
        rows.append(
            {
                "variant": task.variant,
                "ansatz": task.ansatz,
                "n": task.instances.n,
                "depth": task.depth,
                "instance": instance,
                "start": start,
                "energy": (probabilities * own).sum(),
                "tour": json.dumps(tours[likeliest].tolist()),
                "length": own[likeliest],
                "optimal_length": own.min(),
                "p_optimal": probabilities[optimal].sum(),
                "success": int(optimal[likeliest]),
            }
        )
    return pd.DataFrame(rows)


def run(tasks: list[Task], table: Path, angles: Path) -> None:
    tables, arrays = [], {}
    for task in tasks:
        rows, final = run_task(task)
        tables.append(rows)
        for instance, own in zip(
            task.instances.indices, np.split(final, task.instances.count), strict=True
        ):
            arrays[angles_key(task, instance)] = own
        print(f"{task.ansatz} at depth {task.depth}, {task.variant}: {len(rows)} runs", flush=True)
    write_csv(table, pd.concat(tables))
    write_arrays(angles, arrays.items())
