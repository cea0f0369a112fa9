"""Carry out tasks, and keep a row and the final angles for each run."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from vqtsp.problem.instance import Instance
from vqtsp.problem.tours import all_lengths, all_tours
from vqtsp.settings.tasks import Task
from vqtsp.tasks.batches import Run, TrainedBatch, first_angles
from vqtsp.tasks.scoring import score
from vqtsp.tasks.storage import angles_key, read_tables_of, write_arrays, write_csv
from vqtsp.training.compiled import CompiledCircuit, compiled_circuit, train_compiled

PROBABILITIES_A_BATCH = 2**20  # runs times tours, which bounds the memory of a compiled batch


def run(tasks: list[Task], instances: list[Path], table: Path, angles: Path) -> None:
    """Train on the tables that the rule declares as `instances`, and on no others."""
    declared = read_tables_of(tasks, instances)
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
    circuit = {"variant": task.variant, "ansatz": task.ansatz, "n": task.n, "depth": task.depth}
    rows, angles = [], []
    for batch in _trained(task, instances, range(task.starts) if starts is None else starts):
        angles.append(batch.angles)
        identities = pd.DataFrame(circuit | dict(pd.DataFrame(batch.runs)))
        rows.append(identities.join(score(all_tours(task.n), batch.lengths, batch.probabilities)))
    return pd.concat(rows, ignore_index=True), np.vstack(angles)


def _trained(
    task: Task, instances: Mapping[int, Instance], starts: Sequence[int]
) -> Iterator[TrainedBatch]:
    """A task in bulk takes the compiled trainer wherever that applies."""
    if task.in_bulk and (circuit := compiled_circuit(task.ansatz, task.n, task.depth, task.recipe)):
        return _compiled_batches(task, circuit, instances, starts)
    from vqtsp.tasks.with_torch import torch_batches  # which takes seconds to load

    return torch_batches(task, instances, starts)


def _compiled_batches(
    task: Task, circuit: CompiledCircuit, instances: Mapping[int, Instance], starts: Sequence[int]
) -> Iterator[TrainedBatch]:
    at_once = max(1, PROBABILITIES_A_BATCH // (len(starts) * len(all_tours(task.n))))
    for first in range(0, task.count, at_once):
        numbers = task.instances[first : first + at_once]
        runs = [Run(*pair) for pair in product(numbers, starts)]
        lengths = np.array([all_lengths(instances[number]) for number in numbers])
        theta = first_angles(task, circuit.num_parameters, runs)
        trained = train_compiled(circuit, lengths, theta, task.recipe)
        for_each_run = lengths.repeat(len(starts), axis=0)
        yield TrainedBatch(runs, for_each_run, trained.angles, trained.probabilities)
