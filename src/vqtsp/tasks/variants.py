"""From the arguments of `compare`, of which any may be a list, to each way of training."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from typing import Any, Literal

import numpy as np
from pydantic import InstanceOf

from vqtsp.ansatz.base import Ansatz, find_ansatz, own_options, require_options
from vqtsp.errors import InputError
from vqtsp.plugins import ANSATZES, builtin_name
from vqtsp.problem.instance import Instance
from vqtsp.settings.base import Count, Section, Whole
from vqtsp.settings.training import Recipe
from vqtsp.training.objectives.base import Objective, make_objective

DIVIDE = "divide"
ADAMS_RATE, ADAMS_STEPS = 0.05, 500  # as in config/default.yaml, which a job must not depend on
SPSAS_RATE, DIVIDES_STEPS = 1.0, 120  # likewise
ONLY_FOR_DIVIDE = ("partition", "shots")


class SetUp(Section):
    """One way to train, on instances of one size."""

    ansatz: str  # the name that enters each run's seed
    family: type[Ansatz] | None  # None for divide and conquer
    n: Count
    depth: Whole
    starts: InstanceOf[range]
    seed: Whole
    recipe: Recipe
    objective: InstanceOf[Objective]
    optimiser: Literal["adam", "lbfgs", "spsa"] | Callable[..., Any]
    cost: Callable[..., Any] | None
    trainer: Literal["auto", "torch"]
    partition: Count | list[list[Whole]] | None
    shots: Count | None

    @property
    def is_compiled(self) -> bool:
        """Whether it takes the compiled trainer, and not Torch's."""
        is_ours = self.family is not None and self.family.__module__.startswith(ANSATZES)
        is_plain = self.optimiser == "adam" and self.objective == make_objective(self.recipe)
        suits = is_ours and is_plain and self.recipe.suits_compiled_trainer(self.ansatz, self.n)
        return suits and self.trainer == "auto"


def built(family: type[Ansatz], recipe: Recipe, instance: Instance, depth: int) -> Ansatz:
    """A circuit with the recipe's options."""
    require_options(family, recipe.ansatz_options)
    own: dict[str, Any] = recipe.ansatz_options
    return family(instance, depth, engine=recipe.engine, rotate_first=recipe.rotate_first, **own)


def crossed(sizes: list[int], given: dict[str, Any]) -> list[tuple[SetUp, dict[str, Any]]]:
    """Each distinct variant, with its settings as the cells of a table."""
    lists = {name: _as_list(name, value) for name, value in given.items()}
    families = [_family(each) for each in lists["ansatz"]]
    for name in ONLY_FOR_DIVIDE:
        if any(lists[name]) and None not in families:
            raise InputError(f"{name} is a setting of the ansatz 'divide' alone")
    for options in lists.get("ansatz_options", []):
        _require_takers(options, families)
    found: dict[str, tuple[SetUp, dict[str, Any]]] = {}
    for n, *values in product(sizes, *lists.values()):
        chosen = dict(zip(lists, values, strict=True))
        variant = _variant(n, chosen)
        cells = _cells(variant, chosen, lists)
        found.setdefault(repr(cells), (variant, cells))  # one-hot is the same at every depth
    return list(found.values())


def _as_list(name: str, value: Any) -> list[Any]:
    if hasattr(value, "tolist"):  # an array
        value = value.tolist()
    if not isinstance(value, list | tuple | range) or (name == "starts" and type(value) is range):
        return [value]
    if not value:
        raise InputError(f"{name}: the list is empty")
    first, *_ = value
    if name == "partition" and isinstance(first, list | tuple) and all(map(np.isscalar, first)):
        return [value]  # one partition, which is a list of lists of qubits
    return list(value)


def _family(ansatz: Any) -> type[Ansatz] | None:
    if isinstance(ansatz, str):
        return None if ansatz == DIVIDE else find_ansatz(ansatz)
    if isinstance(ansatz, type) and issubclass(ansatz, Ansatz):
        return ansatz
    raise InputError(f"ansatz: give a name or a subclass of Ansatz, not {ansatz!r}")


def _require_takers(options: dict[str, Any], families: list[type[Ansatz] | None]) -> None:
    """Each option goes to the ansätze that take it, and there must be one."""
    circuits = list(filter(None, families))
    for name in options:
        if not any(own_options(family, [name]) for family in circuits):
            if not circuits:
                raise InputError(f"ansatz_options: 'divide' has no option {name!r}")
            require_options(circuits[0], [name])


def _variant(n: int, chosen: dict[str, Any]) -> SetUp:
    """Fill in the defaults, and leave out what does not apply to the ansatz."""
    chosen = dict(chosen)
    ansatz, depth, starts = (chosen.pop(name) for name in ("ansatz", "depth", "starts"))
    family, objective = _family(ansatz), chosen.pop("objective")
    own = {name: chosen.pop(name) for name in ("seed", "cost", "trainer", *ONLY_FOR_DIVIDE)}
    optimiser = chosen.pop("optimiser") or ("adam" if family else "spsa")
    options = chosen.pop("ansatz_options", {})
    if family:
        own |= dict.fromkeys(ONLY_FOR_DIVIDE)
        chosen["ansatz_options"] = {name: options[name] for name in own_options(family, options)}
        depth = (n - 1 if depth is None else depth) if family.layered else 0
    elif depth is None:
        depth = 1  # as in the paper's Fig. 1
    if chosen["learning_rate"] is None or optimiser == "lbfgs":  # which searches along its line
        chosen["learning_rate"] = SPSAS_RATE if optimiser in ("spsa", "lbfgs") else ADAMS_RATE
    if chosen["steps"] is None:
        chosen["steps"] = ADAMS_STEPS if family else DIVIDES_STEPS
    if not isinstance(objective, Objective):
        chosen["objective"] = objective
    elif chosen.get("objective_options"):
        raise InputError("objective_options: an Objective has its options already")
    recipe = Recipe.parse(chosen)
    if not isinstance(starts, range):
        starts = range(starts if isinstance(starts, int) else 0)
    if not starts:
        raise InputError("starts must be a whole number of at least 1, or a range")
    if depth == 0 and (not family or family.layered):
        raise InputError("depth must be a whole number of at least 1, not 0")
    if not isinstance(objective, Objective):
        objective = make_objective(recipe)
    parts = {"family": family, "recipe": recipe, "objective": objective, "optimiser": optimiser}
    place = {"ansatz": _seed_name(ansatz), "n": n, "depth": depth, "starts": starts}
    variant = SetUp.parse(place | parts | own)
    for fault in _conflicts(variant):
        raise InputError(fault)
    return variant


def _seed_name(ansatz: Any) -> str:
    """A class of ours has the runs of its short name."""
    if isinstance(ansatz, str):
        return ansatz
    is_ours = ansatz.__module__.startswith(ANSATZES)
    return builtin_name(ansatz.__module__, ANSATZES) if is_ours else ansatz.__name__


def _conflicts(variant: SetUp) -> Iterator[str]:
    recipe, usual = variant.recipe, Recipe(learning_rate=1, steps=1)
    has_penalties = not variant.family or variant.family.leaves_the_tours
    if has_penalties and variant.cost:
        yield f"{variant.ansatz} trains on its whole Hamiltonian, so it takes no cost"
    if not variant.family and (variant.optimiser, str(variant.objective)) != ("spsa", "energy"):
        yield "divide and conquer minimises its energy with 'spsa', and takes no other way"
    if variant.optimiser != "adam" and (recipe.tolerance or recipe.beta2 != usual.beta2):
        yield "tolerance and beta2 are settings of the optimiser 'adam' alone"
    if variant.optimiser in ("spsa", "lbfgs") and recipe.schedule != usual.schedule:
        yield f"the optimiser {variant.optimiser!r} sets its own steps, so it takes no schedule"


def _cells(variant: SetUp, chosen: dict[str, Any], lists: dict[str, list[Any]]) -> dict[str, Any]:
    """Every setting that was given or always matters. Objects go by their names."""
    recipe = variant.recipe
    cells = {"ansatz": _label(chosen["ansatz"], lists["ansatz"]), "n": variant.n}
    cells |= {"depth": variant.depth, "objective": str(variant.objective)}
    cells["optimiser"] = _label(variant.optimiser, lists["optimiser"])
    cells |= {"learning_rate": recipe.learning_rate, "steps": recipe.steps}
    cells |= {"starts": len(variant.starts), "seed": variant.seed}
    settings = dict(recipe) | dict(variant)
    for name, given in lists.items():
        matters = len(given) > 1 if name == "trainer" else any(given)
        if matters and name not in [*cells, "objective_options"]:
            # `start` numbers a run's start in the table.
            cells["start_angles" if name == "start" else name] = _label(settings[name], given)
    if any(lists["shots"]):
        # In front, where pandas does not leave it out of a wide table that it prints.
        return {"data": "emulated" if variant.shots else "exact"} | cells
    return cells


def _label(value: Any, alternatives: list[Any]) -> Any:
    """Functions and classes that share a name are told apart by their places in the list."""
    name = _name(value)
    alike = [each for each in alternatives if callable(each) and _name(each) == name]
    return f"{name} {alike.index(value) + 1}" if len(alike) > 1 else name


def _name(value: Any) -> Any:
    if isinstance(value, partial):
        return f"{_name(value.func)}({_name(value.keywords)})"
    if isinstance(value, dict):
        return ", ".join(f"{key}={inner}" for key, inner in value.items()) or "none"
    if callable(value):
        return getattr(value, "__name__", type(value).__name__)
    return value if isinstance(value, str | int | float) else str(value).lower()
