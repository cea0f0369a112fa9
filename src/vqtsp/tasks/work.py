"""What a part of the project asks of the shared rules: instances to draw, and circuits to train."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from typing import Any

from vqtsp.errors import InputError, blaming
from vqtsp.plugins import ANSATZES, builtin_name
from vqtsp.settings.audit import Variant
from vqtsp.settings.base import Section
from vqtsp.settings.config import Config
from vqtsp.settings.instances import Draw
from vqtsp.settings.training import Circuits, ObjectiveChoice, Recipe, Sweep, Task
from vqtsp.training.objectives.base import make_objective


@dataclass(frozen=True)
class Work:
    """The answer of a `plan` function."""

    instances: list[Draw]  # each becomes results/instances/FOLDER/nN.csv, for any N that is needed
    tasks: dict[str, list[Task]] = field(default_factory=dict)  # by their folder in results/
    settings: dict[str, Section] = field(default_factory=dict)  # a study's own, for its rules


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
            recipe=_suited(recipe or config.training, each.ansatz, config),
        )
        for each in circuits
        for depth in each.depths
    ]


def _suited(recipe: Recipe, ansatz: str, config: Config) -> Recipe:
    """Without those options of `training` that are meant for another ansatz of the sweep."""
    for_others = [
        name
        for name in config.training.ansatz_options
        if not _takes(ansatz, name) and any(_takes(other, name) for other in config.sweep.ansatzes)
    ]
    kept = {name: own for name, own in recipe.ansatz_options.items() if name not in for_others}
    return recipe.but(ansatz_options=kept) if for_others else recipe


def _takes(ansatz: str, option: str) -> bool:
    try:
        check_options(ansatz, [option])
    except InputError:
        return False
    return True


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
    variants = config.audit.sensitivity.conventions()
    return [task for each in variants for task in varied_tasks(config, instances, circuits, each)]


# Answers for our own families, so that planning does not wait for Torch to load.
LAYERED = dict.fromkeys(["swap", "classical_swap", "grover", "qaoa_onehot", "qaoa_binary"], True)
LAYERED |= dict.fromkeys(["onehot", "bubble", "insertion"], False)
OPTIONS = {"onehot": ["transposed", "reversed_chain"]}
OPTIONS |= {"qaoa_onehot": ["penalty"], "qaoa_binary": ["penalty"]}


def is_layered(ansatz: str) -> bool:
    """Whether the ansatz of this name has a depth to choose."""
    if (ours := builtin_name(ansatz, ANSATZES)) in LAYERED:
        return LAYERED[ours]
    from vqtsp.ansatz.base import find_ansatz

    return find_ansatz(ansatz).layered


def check_names(config: Config, settings: Section, *within: str) -> None:
    """Refuse an unknown name, option or depth in `settings`, and say which setting holds it."""
    for place, section in _sections(settings, *within):
        with blaming(place):
            match section:
                case ObjectiveChoice():
                    make_objective(section)
                case Variant():
                    make_objective(config.training.but(**section.training))
                case Sweep():
                    for ansatz in section.ansatzes:
                        is_layered(ansatz)
                case Circuits():
                    check_depths(section.ansatz, section.depths)


def check_depths(ansatz: str, depths: list[int]) -> None:
    """Refuse depths for an ansatz that has no layers, and the lack of them for one that has."""
    if is_layered(ansatz) and 0 in depths:
        raise InputError(f"{ansatz} needs depths of at least 1")
    if not is_layered(ansatz) and depths != [0]:
        raise InputError(f"{ansatz} takes no depths")


def check_options(ansatz: str, names: Collection[str]) -> None:
    """Refuse `ansatz_options` that the ansatz of this name does not take."""
    if not names:
        return
    if (ours := builtin_name(ansatz, ANSATZES)) not in LAYERED:
        from vqtsp.ansatz.base import find_ansatz, require_options

        require_options(find_ansatz(ansatz), names)
    elif unknown := [name for name in names if name not in OPTIONS.get(ours, [])]:
        known = ", ".join(OPTIONS.get(ours, ["none"]))
        raise InputError(f"ansatz_options: {ansatz} has no option {unknown[0]!r}. It takes {known}")


def _sections(value: Any, *place: object) -> Iterator[tuple[str, Section]]:
    """Every section inside `value`, with its dotted name."""
    if isinstance(value, Section):
        yield ".".join(map(str, place)), value
    if isinstance(value, Section | dict | list):
        for key, inner in enumerate(value) if isinstance(value, list) else dict(value).items():
            yield from _sections(inner, *place, key)
