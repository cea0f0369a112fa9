"""What a part of the project asks of the shared rules: instances to draw, and circuits to train."""

from dataclasses import dataclass, field

from vqtsp.settings.audit import Variant
from vqtsp.settings.base import Section
from vqtsp.settings.config import Config
from vqtsp.settings.instances import Draw
from vqtsp.settings.tasks import Circuits, Task
from vqtsp.settings.training import Recipe


@dataclass(frozen=True)
class Work:
    """The answer of a `plan` function.

    Attributes:
        instances: Each becomes results/instances/FOLDER/nN.csv, for any N that a rule asks for.
        tasks: Those under NAME are trained, and their outcomes go to results/NAME/.
        settings: A study's checked sections of `extensions`, for its rules.
    """

    instances: list[Draw]
    tasks: dict[str, list[Task]] = field(default_factory=dict)
    settings: dict[str, Section] = field(default_factory=dict)


def draw(config: Config, folder: str, first: int, count: int) -> Draw:
    """Instances from the configuration's seed and weights, with numbers from `first` on."""
    weights = config.instances.weights
    return Draw(folder=folder, seed=config.seed, weights=weights, first=first, count=count)


def tasks_on(
    config: Config,
    instances: Draw,
    circuits: list[Circuits],
    recipe: Recipe | None = None,
    variant: str = "default",
) -> list[Task]:
    """A task for each circuit and depth. By default they are trained as in the sweep."""
    return [
        Task(
            variant=variant,
            ansatz=each.ansatz,
            n=each.n,
            depth=depth,
            table=instances.table(each.n),
            first=instances.first,
            count=instances.count,
            starts=each.starts or config.sweep.starts,
            seed=config.seed,
            recipe=recipe or config.training,
        )
        for each in circuits
        for depth in each.depths
    ]


def in_bulk(tasks: list[Task]) -> list[Task]:
    """The tasks, for a study that needs many runs and reads only their rates."""
    return [task.but(in_bulk=True) for task in tasks]


def varied_tasks(
    config: Config, instances: Draw, circuits: list[Circuits], variant: Variant
) -> list[Task]:
    """The tasks of those circuits that the variant applies to."""
    affected = [each for each in circuits if variant.only in (None, each.ansatz)]
    recipe = config.training.but(**variant.training)
    return tasks_on(config, instances, affected, recipe, variant.label)


def convention_tasks(config: Config, instances: Draw, circuits: list[Circuits]) -> list[Task]:
    """The one-hot circuits among these, under each other convention that was tried."""
    conventions = config.audit.sensitivity.conventions()
    return [
        task for each in conventions for task in varied_tasks(config, instances, circuits, each)
    ]
