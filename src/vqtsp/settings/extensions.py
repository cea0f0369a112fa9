"""The studies beyond the paper."""

from typing import Annotated, Any

from pydantic import Field

from vqtsp.settings.base import Count, Distinct, Positive, Section, Whole
from vqtsp.settings.gains import Gains
from vqtsp.settings.instances import InstanceSet
from vqtsp.settings.solve import Annealing
from vqtsp.settings.studies import Circuits
from vqtsp.settings.sweep import Size
from vqtsp.settings.training import ObjectiveChoice


class Gradients(Section):
    sizes: Distinct[Size]
    depths: Distinct[Count]
    samples: Annotated[int, Field(ge=2)]


class Scaling(Section):
    circuits: Distinct[Circuits]
    gradients: Gradients


class Tuning(Section):
    """Each circuit is trained with every objective under every setting."""

    circuits: Distinct[Circuits]
    steps: Count
    objectives: Distinct[ObjectiveChoice]
    settings: Distinct[dict[str, Any]]


class Recipes(Section):
    count: Count
    circuits: Distinct[Circuits]


class Budgets(Section):
    count: Count
    sizes: Distinct[Size]
    depths: Distinct[Count]
    starts: Count


class Shots(Section):
    sizes: Distinct[Size]
    starts: Count
    budget: Count
    gains: Gains
    objectives: Distinct[ObjectiveChoice]
    shots: Distinct[Count]
    rates: Distinct[Positive]
    tuning_starts: Count


class Divide(Section):
    sizes: Distinct[Annotated[int, Field(ge=3, le=20)]]
    starts: Count | None


class Extensions(Section):
    first: Whole
    tuning_first: Whole
    count: Count
    scaling: Scaling
    tuning: Tuning
    recipes: Recipes
    shots: Shots
    budgets: Budgets
    divide: Divide


class GradientJob(Section):
    instances: InstanceSet
    depths: list[int]
    samples: int


class ShotJob(Section):
    """One objective at one size, tuned over the study's choices for it."""

    instances: InstanceSet
    tuning_first: int
    study: Shots


class DivideJob(Section):
    instances: InstanceSet
    starts: int | None
    annealing: Annealing
