"""What both ways to train a task share: each run's identity, and its starting angles."""

from collections.abc import Sequence
from typing import NamedTuple

from numpy.typing import NDArray

from vqtsp.settings.tasks import Task
from vqtsp.training.starts import starting_angles


class Run(NamedTuple):
    """One optimisation of a task, by the numbers of its instance and of its random start."""

    instance: int
    start: int


class TrainedBatch(NamedTuple):
    """Runs that were trained side by side. `lengths` has one row for all of them, or one each."""

    runs: list[Run]
    lengths: NDArray
    angles: NDArray
    probabilities: NDArray


def first_angles(task: Task, num_parameters: int, runs: Sequence[Run]) -> NDArray:
    """A row of starting angles for each run, which follows from that run's identity alone."""
    identities = [
        (task.seed, task.n, instance, task.ansatz, task.depth, start) for instance, start in runs
    ]
    return starting_angles(task.recipe.start, num_parameters, identities)
