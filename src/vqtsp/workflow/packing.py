"""Pack a study's tasks into jobs of a chosen length. Packing never changes a result."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import ceil, factorial
from pathlib import Path

from vqtsp.plugins import ANSATZES, OBJECTIVES
from vqtsp.settings.training import Task
from vqtsp.workflow.sources import plugin_modules

MAX_TASKS_A_JOB = 64  # they travel on a command line
MAX_RUNS_A_JOB = 50_000  # their rows and angles stay in memory
SLOWEST_NODE = 10  # a time limit allows for a node that is so many times slower

# Rough costs on one core, fitted to benchmarks/engines.py. They are fixed and not measured anew,
# so that every machine makes the same jobs. A block's set-up costs as much as some further tours.
STEP_NANOSECONDS = 300_000  # Python's share of one step of Adam
LOSS_NANOSECONDS = 2  # for each tour
KERNEL_NANOSECONDS, KERNEL_SET_UP_TOURS = 0.4, 20  # for each tour and block
TORCH_NANOSECONDS, TORCH_SET_UP_TOURS = 6, 50
COMPILED_NANOSECONDS, COMPILED_SET_UP_TOURS = 0.2, 6  # for each tour and block, or tour alone
RUN_NANOSECONDS = 20_000  # to draw a run's start and to score it
IMPORTS_MEGABYTES, START_UP_MINUTES = 1000, 10
STATE_BYTES, TAPE_BYTES = 700, 400  # for each tour, and on Torch's tape for each block too


@dataclass(frozen=True)
class TrainingJob:
    """Tasks of one ansatz and size, which one process carries out."""

    tasks: list[Task]

    @property
    def seconds(self) -> float:
        return sum(map(_seconds, self.tasks))

    @property
    def minutes(self) -> int:
        """The time limit on a cluster."""
        return START_UP_MINUTES + ceil(SLOWEST_NODE * self.seconds / 60)

    @property
    def megabytes(self) -> int:
        """The memory to ask a cluster for."""
        needed = (_tours(task) * (STATE_BYTES + TAPE_BYTES * _taped(task)) for task in self.tasks)
        return IMPORTS_MEGABYTES + max(needed) // 10**6

    @property
    def tables(self) -> list[Path]:
        """The tables of instances that it trains on, within results/."""
        return sorted({task.table for task in self.tasks})

    @property
    def plugins(self) -> list[str]:
        """The modules of its ansatz and objective, which may be a user's own."""
        return [
            *plugin_modules(ANSATZES, sorted({task.ansatz for task in self.tasks})),
            *plugin_modules(OBJECTIVES, sorted({task.recipe.objective for task in self.tasks})),
        ]

    @property
    def unused(self) -> list[str]:
        """The modules that training may import, and that this job does not."""
        return [] if any(task.is_compiled for task in self.tasks) else ["vqtsp.training.compiled"]


def pack(tasks: list[Task], seconds: float) -> dict[tuple[str, int], list[TrainingJob]]:
    """The jobs of each ansatz and size, so that a change to one leaves the others alone."""
    packed: dict[tuple[str, int], list[TrainingJob]] = {}
    for piece in (piece for task in tasks for piece in _pieces(task, seconds)):
        jobs = packed.setdefault((piece.ansatz, piece.n), [])
        if jobs and _fits(TrainingJob([*jobs[-1].tasks, piece]), seconds):
            jobs[-1].tasks.append(piece)
        else:
            jobs.append(TrainingJob([piece]))
    return packed


def _fits(job: TrainingJob, seconds: float) -> bool:
    kept = sum(task.runs for task in job.tasks if not task.in_bulk)
    is_small = len(job.tasks) <= MAX_TASKS_A_JOB and kept <= MAX_RUNS_A_JOB
    return is_small and job.seconds <= seconds


def _pieces(task: Task, seconds: float) -> Iterator[Task]:
    """Split a long task between its instances."""
    parts = ceil(max(_seconds(task) / seconds, task.runs / MAX_RUNS_A_JOB))
    size = ceil(task.count / parts)
    for first in task.instances[::size]:
        yield task.but(first=first, count=min(size, task.instances.stop - first))


def _tours(task: Task) -> int:
    return factorial(task.n - 1)


def _blocks(task: Task) -> int:
    return task.depth * (task.n - 2)


def _taped(task: Task) -> int:
    """How many passes over the tours Torch makes and keeps on its tape. The kernel has none."""
    suits_kernel = task.recipe.engine != "torch" and task.recipe.precision == "float32"
    return 0 if task.ansatz == "swap" and suits_kernel else max(1, _blocks(task))


def _seconds(task: Task) -> float:
    if task.is_compiled:
        work = (_tours(task) + COMPILED_SET_UP_TOURS) * (_blocks(task) or 1)
        one_step = COMPILED_NANOSECONDS * work
        return 1e-9 * task.runs * (RUN_NANOSECONDS + task.recipe.steps * one_step)
    one_run = (
        KERNEL_NANOSECONDS * (_tours(task) + KERNEL_SET_UP_TOURS) * _blocks(task)
        + TORCH_NANOSECONDS * (_tours(task) + TORCH_SET_UP_TOURS) * _taped(task)
        + LOSS_NANOSECONDS * _tours(task)
    )
    return 1e-9 * task.recipe.steps * (STEP_NANOSECONDS + task.runs * one_run)
