"""The jobs of the target `extensions`."""

from dataclasses import dataclass
from itertools import product

from vqtsp.errors import InputError
from vqtsp.settings.base import Section
from vqtsp.settings.extensions import DivideJob, GradientJob, ShotJob
from vqtsp.settings.instances import InstanceSet
from vqtsp.settings.studies import Circuits, Variant
from vqtsp.settings.task import Task
from vqtsp.settings.training import Recipe
from vqtsp.workflow.plan import Plan
from vqtsp.workflow.sources import plugin_modules, sources

DEFAULT = Variant(name="default")
DIVIDE_INSTANCES_A_JOB = 5


def recipe_name(recipe: Recipe) -> str:
    options = "".join(f" {name}={value:g}" for name, value in recipe.objective_options.items())
    order = "rotation first" if recipe.rotate_first else "swap first"
    rate = f"rate {recipe.learning_rate:g}"
    return ", ".join([recipe.objective + options, rate, recipe.schedule, recipe.start, order])


def training_studies(plan: Plan) -> dict[str, list[Task]]:
    chosen = plan.config.extensions
    if abs(chosen.first - chosen.tuning_first) < max(chosen.count, chosen.recipes.count):
        raise InputError("extensions.tuning_first: tuning would share instances with the results")
    budgets = chosen.budgets
    matched = [
        Circuits(ansatz=ansatz, n=n, depths=depths, starts=budgets.starts)
        for ansatz, depths in (("swap", budgets.depths), ("onehot", [0]))
        for n in budgets.sizes
    ]
    return {
        "scaling": plan.tasks(chosen.scaling.circuits, DEFAULT, chosen.first, chosen.count),
        "tuning": _tuning(plan),
        "recipes": _recipes(plan),
        "budgets": plan.tasks(matched, DEFAULT, chosen.first, budgets.count),
    }


def _tuning(plan: Plan) -> list[Task]:
    chosen, study = plan.config.extensions, plan.config.extensions.tuning
    try:
        recipes = [
            Recipe.parse({"steps": study.steps} | dict(objective) | setting)
            for objective, setting in product(study.objectives, study.settings)
        ]
    except InputError as error:
        raise InputError(f"extensions.tuning.settings: {error}") from None
    tasks = plan.tasks(study.circuits, DEFAULT, chosen.tuning_first, chosen.count)
    return [_with(task, recipe, recipe_name(recipe)) for recipe in recipes for task in tasks]


def _recipes(plan: Plan) -> list[Task]:
    solve, chosen, tasks = plan.config.solve, plan.config.extensions, []
    for task in plan.tasks(chosen.recipes.circuits, DEFAULT, chosen.first, chosen.recipes.count):
        tasks += [
            _with(task, solve.recipe(task.ansatz, name), name) for name in solve.recipes["swap"]
        ]
    return tasks


def _with(task: Task, recipe: Recipe, name: str) -> Task:
    return task.model_copy(update={"recipe": recipe, "variant": name})


@dataclass(frozen=True)
class Part:
    """One job of a study that has a module of its own in vqtsp.experiments.extensions."""

    module: str
    settings: Section
    objectives: tuple[str, ...] = ()

    def inputs(self) -> list[str]:
        plugins = plugin_modules("vqtsp.training.objectives", self.objectives)
        return sources(f"vqtsp.experiments.extensions.{self.module}", *plugins)


def other_studies(plan: Plan) -> dict[str, list[Part]]:
    config, chosen = plan.config, plan.config.extensions
    slopes, shots, divide = chosen.scaling.gradients, chosen.shots, chosen.divide

    def fresh(n: int, skip: int = 0, most: int = chosen.count) -> InstanceSet:
        first, count = chosen.first + skip, min(most, chosen.count - skip)
        return InstanceSet(
            n=n, seed=config.seed, weights=config.instances.weights, first=first, count=count
        )

    def shot_part(n: int, name: str) -> Part:
        study = shots.but(
            sizes=[n], objectives=[each for each in shots.objectives if each.objective == name]
        )
        return Part(
            "shots",
            ShotJob(instances=fresh(n), tuning_first=chosen.tuning_first, study=study),
            (name,),
        )

    names = list(dict.fromkeys(each.objective for each in shots.objectives))
    return {
        "gradients": [
            Part(
                "gradients",
                GradientJob(instances=fresh(n), depths=slopes.depths, samples=slopes.samples),
            )
            for n in slopes.sizes
        ],
        "shots": [shot_part(n, name) for n in shots.sizes for name in names]
        + [Part("classical", shot_part(n, names[0]).settings) for n in shots.sizes],
        "gates": [Part("gates", chosen.budgets)],
        "divide": [
            Part(
                "divide",
                DivideJob(
                    instances=fresh(n, skip, DIVIDE_INSTANCES_A_JOB),
                    starts=divide.starts,
                    annealing=config.solve.divide,
                ),
            )
            for n in divide.sizes
            for skip in range(0, chosen.count, DIVIDE_INSTANCES_A_JOB)
        ],
    }
