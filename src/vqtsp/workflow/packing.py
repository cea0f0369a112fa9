"""Pack a study's tasks into jobs of a chosen length. Packing never changes a result."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import ceil, factorial

from pydantic import TypeAdapter

from vqtsp.settings.task import Task
from vqtsp.workflow.sources import plugin_modules, sources

MAX_TASKS_A_JOB = 64  # they travel on a command line
MAX_RUNS_A_JOB = 50_000
_TASKS = TypeAdapter(list[Task])


@dataclass(frozen=True)
class Job:
    tasks: list[Task]

    @property
    def seconds(self) -> float:
        return sum(map(estimated_seconds, self.tasks))

    @property
    def minutes(self) -> int:
        """A time limit, with room for a slow node."""
        return 10 + ceil(self.seconds / 6)

    @property
    def megabytes(self) -> int:
        tours = factorial(self.tasks[0].instances.n - 1)
        plain = max(_plain_blocks(task) for task in self.tasks)
        return 1000 + tours * (700 + 400 * plain) // 10**6

    def describe(self) -> str:
        runs = sum(task.instances.count * task.starts for task in self.tasks)
        return f"{runs} runs of {self.tasks[0].ansatz} at n = {self.tasks[0].instances.n}"

    def inputs(self) -> list[str]:
        ansatzes = {task.ansatz for task in self.tasks}
        objectives = {task.recipe.objective for task in self.tasks}
        stored = {str(task.instances.stored) for task in self.tasks if task.instances.stored}
        return sorted(stored) + sources(
            "vqtsp.experiments.runs",
            *plugin_modules("vqtsp.ansatz", ansatzes),
            *plugin_modules("vqtsp.training.objectives", objectives),
        )

    def json(self) -> str:
        return _TASKS.dump_json(self.tasks).decode()


def _plain_blocks(task: Task) -> int:
    """How many passes over the tours Torch makes and keeps on its tape. The kernel has none."""
    recipe = task.recipe
    if task.ansatz == "swap" and recipe.engine != "torch" and recipe.precision == "float32":
        return 0
    return max(1, task.depth * (task.instances.n - 2))


def estimated_seconds(task: Task) -> float:
    """Fixed rates, not measured ones, so that every machine makes the same jobs."""
    tours, blocks = factorial(task.instances.n - 1), task.depth * (task.instances.n - 2)
    nanoseconds = 0.4 * (tours + 20) * blocks + 6 * (tours + 50) * _plain_blocks(task) + 2 * tours
    return 1e-9 * task.recipe.steps * (3e5 + task.instances.count * task.starts * nanoseconds)


def pack(tasks: list[Task], seconds: float) -> dict[str, Job]:
    """Jobs by name. Each has one ansatz and size, so a change to one leaves the others alone."""
    jobs: dict[str, Job] = {}
    for ansatz, n in dict.fromkeys(map(_kind, tasks)):
        group = [task for task in tasks if _kind(task) == (ansatz, n)]
        packed: list[list[Task]] = []
        for piece in (piece for task in group for piece in _pieces(task, seconds)):
            if packed and _fits([*packed[-1], piece], seconds):
                packed[-1].append(piece)
            else:
                packed.append([piece])
        jobs |= {f"{ansatz}-n{n}-{index}": Job(job) for index, job in enumerate(packed)}
    return jobs


def _kind(task: Task) -> tuple[str, int]:
    return task.ansatz, task.instances.n


def _fits(tasks: list[Task], seconds: float) -> bool:
    runs = sum(task.instances.count * task.starts for task in tasks)
    small = len(tasks) <= MAX_TASKS_A_JOB and runs <= MAX_RUNS_A_JOB
    return small and Job(tasks).seconds <= seconds


def _pieces(task: Task, seconds: float) -> Iterator[Task]:
    """A long task, split between its instances."""
    whole = task.instances
    parts = max(estimated_seconds(task) / seconds, whole.count * task.starts / MAX_RUNS_A_JOB)
    size = ceil(whole.count / ceil(parts))
    for first in whole.indices[::size]:
        count = min(size, whole.indices.stop - first)
        instances = whole.model_copy(update={"first": first, "count": count})
        yield task.model_copy(update={"instances": instances})
