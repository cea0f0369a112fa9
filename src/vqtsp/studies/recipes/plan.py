"""The settings in config/studies/recipes.yaml, and the work that they ask for."""

from itertools import product
from typing import Any

from vqtsp.errors import InputError, blaming
from vqtsp.settings.base import Count, Distinct, Section
from vqtsp.settings.config import SHARED_INSTANCES, Config
from vqtsp.settings.training import Circuits, ObjectiveChoice, Recipe
from vqtsp.studies.shared import reported_instances, tuning_instances
from vqtsp.tasks.work import Work, tasks_on


class Tuning(Section):
    """Each circuit is trained with every objective under every setting."""

    circuits: Distinct[Circuits]
    steps: Count
    objectives: Distinct[ObjectiveChoice]
    settings: Distinct[dict[str, Any]]

    def recipes(self) -> list[Recipe]:
        with blaming("extensions.tuning.settings"):
            return [
                Recipe.parse({"steps": self.steps} | dict(objective) | setting)
                for objective, setting in product(self.objectives, self.settings)
            ]


class Recipes(Section):
    """The recipes of `vqtsp solve`, on fresh instances."""

    count: Count
    circuits: Distinct[Circuits]


def plan(config: Config) -> Work:
    """Every recipe on the instances for tuning, and the winners in `solve` on fresh ones."""
    extensions = config.extensions
    tuning, study = extensions.section("tuning", Tuning), extensions.section("recipes", Recipes)
    if abs(extensions.first - extensions.tuning_first) < study.count:
        raise InputError(f"extensions: {SHARED_INSTANCES}")
    for_tuning, fresh = tuning_instances(config), reported_instances(config, "recipes", study.count)
    trials = [
        task
        for recipe in tuning.recipes()
        for task in tasks_on(config, for_tuning, tuning.circuits, recipe, label(recipe))
    ]
    winners = [
        task.but(variant=objective, recipe=config.solve.recipe(task.ansatz, objective))
        for task in tasks_on(config, fresh, study.circuits)
        for objective in config.solve.recipes["swap"]
    ]
    tasks = {"tuning": trials, "recipes": winners}
    return Work([for_tuning, fresh], tasks, {"tuning": tuning, "recipes": study})


def label(recipe: Recipe) -> str:
    """A recipe's name in the table of the tuning."""
    options = "".join(f" {name}={value:g}" for name, value in recipe.objective_options.items())
    order = "rotation first" if recipe.rotate_first else "swap first"
    rate = f"rate {recipe.learning_rate:g}"
    return ", ".join([recipe.objective + options, rate, recipe.schedule, recipe.start, order])
