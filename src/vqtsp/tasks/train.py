"""Carry out tasks, and keep a row and the final angles for each run."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from vqtsp.ansatz.base import Ansatz, find_ansatz, require_options
from vqtsp.problem.instance import Instance
from vqtsp.settings.tasks import Task
from vqtsp.tasks.scoring import score
from vqtsp.tasks.storage import angles_key, read_instances, write_arrays, write_csv
from vqtsp.training.adam import runs_a_batch, train
from vqtsp.training.starts import starting_angles

# Beyond this, one instance fills a batch, and a row of lengths for each run is too much memory.
MAX_TOURS_IN_A_MIXED_BATCH = 720


class Run(NamedTuple):
    """One optimisation of a task, by the numbers of its instance and of its random start."""

    instance: int
    start: int


def run(tasks: list[Task], instances: list[Path], table: Path, angles: Path) -> None:
    """Train on the tables that the rule declares as `instances`, and on no others."""
    declared = {
        wanted: read_instances(path)
        for wanted, path in product({task.table for task in tasks}, instances)
        if path.match(str(wanted))
    }
    rows, arrays = [], {}
    for task in tasks:
        outcomes, final = run_task(task, declared[task.table])
        rows.append(outcomes)
        for instance, own in zip(task.instances, np.split(final, task.count), strict=True):
            arrays[angles_key(task, instance)] = own
        print(f"{task.ansatz} at depth {task.depth}, {task.variant}: {task.runs} runs", flush=True)
    write_csv(table, pd.concat(rows))
    write_arrays(angles, arrays.items())


def run_task(
    task: Task, instances: Mapping[int, Instance], starts: Sequence[int] | None = None
) -> tuple[pd.DataFrame, NDArray]:
    """A row and the final angles for each instance and start. `starts` picks some of the starts."""
    ansatzes = {index: build_ansatz(task, instances[index]) for index in task.instances}
    circuit = {"variant": task.variant, "ansatz": task.ansatz, "n": task.n, "depth": task.depth}
    rows, angles = [], []
    for batch in _batches(task, ansatzes, range(task.starts) if starts is None else starts):
        owners = [ansatzes[each.instance] for each in batch]
        ansatz = owners[0]
        one_instance = all(owner is ansatz for owner in owners)
        lengths = np.array([ansatz.lengths] if one_instance else [own.lengths for own in owners])
        theta, final = train(ansatz, lengths, first_angles(task, ansatz, batch), task.recipe)
        angles.append(theta)
        identities = pd.DataFrame(circuit | dict(pd.DataFrame(batch)))
        rows.append(identities.join(score(ansatz.tours, lengths, final)))
    return pd.concat(rows, ignore_index=True), np.vstack(angles)


def build_ansatz(task: Task, instance: Instance) -> Ansatz:
    """The task's circuit for one instance."""
    recipe, family = task.recipe, find_ansatz(task.ansatz)
    if recipe.ansatz_options:
        require_options(family, recipe.ansatz_options)
    options: dict[str, Any] = {"engine": recipe.engine, "rotate_first": recipe.rotate_first}
    options.update(recipe.ansatz_options)
    return family(instance, task.depth, **options)


def first_angles(task: Task, ansatz: Ansatz, runs: list[Run]) -> NDArray:
    """A row of starting angles for each run, which follows from that run's identity alone."""
    identities = [
        (task.seed, task.n, instance, task.ansatz, task.depth, start) for instance, start in runs
    ]
    return starting_angles(task.recipe.start, ansatz.num_parameters, identities)


def _batches(task: Task, ansatzes: dict[int, Ansatz], starts: Sequence[int]) -> Iterator[list[Run]]:
    sample = ansatzes[task.first]
    may_mix = not sample.reads_distances and len(sample.tours) <= MAX_TOURS_IN_A_MIXED_BATCH
    size = runs_a_batch(sample, task.recipe)
    for group in [list(ansatzes)] if may_mix else [[instance] for instance in ansatzes]:
        runs = [Run(*pair) for pair in product(group, starts)]
        yield from (runs[first : first + size] for first in range(0, len(runs), size))
