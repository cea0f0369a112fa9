"""Train a task with Torch's Adam, which takes any ansatz and objective."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import Any

import numpy as np
import torch

from vqtsp.ansatz.base import Ansatz, find_ansatz, require_options
from vqtsp.ansatz.check import check_against_gates
from vqtsp.problem.instance import Instance
from vqtsp.settings.tasks import Task
from vqtsp.tasks.batches import Run, TrainedBatch, first_angles
from vqtsp.training.adam import runs_a_batch, train

# Beyond this, one instance fills a batch, and a row of lengths for each run is too much memory.
MAX_TOURS_IN_A_MIXED_BATCH = 720


def torch_batches(
    task: Task, instances: Mapping[int, Instance], starts: Sequence[int]
) -> Iterator[TrainedBatch]:
    """Train these starts on each of the task's instances."""
    ansatzes = {index: build_ansatz(task, instances[index]) for index in task.instances}

    def resized(instance: Instance, depth: int) -> Ansatz:
        return build_ansatz(task.but(depth=depth), instance)

    check_against_gates(ansatzes[task.first], resized, getattr(torch, task.recipe.precision))
    for runs in _batches(task, ansatzes, starts):
        owners = [ansatzes[each.instance] for each in runs]
        ansatz = owners[0]
        one_instance = all(owner is ansatz for owner in owners)
        lengths = np.array([ansatz.lengths] if one_instance else [own.lengths for own in owners])
        theta = first_angles(task, ansatz.num_parameters, runs)
        yield TrainedBatch(runs, lengths, *train(ansatz, lengths, theta, task.recipe))


def build_ansatz(task: Task, instance: Instance) -> Ansatz:
    """The task's circuit for one instance."""
    recipe, family = task.recipe, find_ansatz(task.ansatz)
    if recipe.ansatz_options:
        require_options(family, recipe.ansatz_options)
    options: dict[str, Any] = {"engine": recipe.engine, "rotate_first": recipe.rotate_first}
    options.update(recipe.ansatz_options)
    return family(instance, task.depth, **options)


def _batches(task: Task, ansatzes: dict[int, Ansatz], starts: Sequence[int]) -> Iterator[list[Run]]:
    sample = ansatzes[task.first]
    may_mix = not sample.reads_distances and len(sample.tours) <= MAX_TOURS_IN_A_MIXED_BATCH
    size = runs_a_batch(sample, task.recipe)
    for group in [list(ansatzes)] if may_mix else [[instance] for instance in ansatzes]:
        runs = [Run(*pair) for pair in product(group, starts)]
        yield from (runs[first : first + size] for first in range(0, len(runs), size))
