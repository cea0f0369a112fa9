"""How an ansatz is trained, which circuits are, and on what."""

from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from vqtsp.limits import MAX_COMPILED_CITIES
from vqtsp.plugins import ANSATZES, builtin_name
from vqtsp.settings.base import Count, Distinct, Fraction, Positive, Section, Whole
from vqtsp.settings.instances import Size

Start = Literal[
    "uniform", "unit", "normal", "near_zero", "near_even", "even", "w_chain", "ramp", "steep_ramp"
]
# The ansätze that training/compiled.py takes, with their options.
COMPILED_OPTIONS = {"swap": (), "classical_swap": (), "onehot": ("transposed", "reversed_chain")}
Tolerance = Annotated[float, Field(ge=0)]  # 0 never stops
Beta2 = Annotated[float, Field(gt=0, lt=1)]
USUAL_BETA2 = 0.999


class ObjectiveChoice(Section):
    """The name of an objective's module, and the values of its options."""

    objective: str = "energy"
    objective_options: dict[str, float] = {}  # noqa: RUF012 (pydantic copies defaults)


class Recipe(ObjectiveChoice):
    """An objective, and how Adam minimises it."""

    learning_rate: Positive
    steps: Count
    # These two are stored only if they are set, so that older records stay comparable.
    tolerance: Tolerance = Field(default=0, exclude_if=lambda value: not value)
    beta2: Beta2 = Field(default=USUAL_BETA2, exclude_if=lambda value: value == USUAL_BETA2)
    schedule: Literal["constant", "cosine"] = "constant"
    start: Start = "uniform"
    rotate_first: bool = False
    ansatz_options: dict[str, bool | float] = {}  # noqa: RUF012 (pydantic copies defaults)
    engine: Literal["auto", "kernel", "torch"] = "auto"
    precision: Literal["float32", "float64"] = "float32"

    @model_validator(mode="after")
    def _engine_suits_the_precision(self) -> Self:
        if self.engine == "kernel" and self.precision != "float32":
            raise ValueError("engine 'kernel' needs precision 'float32'")
        return self

    def suits_compiled_trainer(self, ansatz: str, n: int) -> bool:
        """Whether the ansatz of this name can be trained so on n cities without Torch."""
        options = COMPILED_OPTIONS.get(builtin_name(ansatz, ANSATZES))
        is_known = options is not None and set(self.ansatz_options) <= set(options)
        suits_kernel = self.engine != "torch" and self.precision == "float32"
        is_plain = self.objective == "energy" and not self.tolerance
        return is_known and suits_kernel and is_plain and n <= MAX_COMPILED_CITIES


class Sweep(Section):
    """The paper's protocol: each ansatz at every depth from n - 1 to `max_depth`.

    A list of `depths` takes the place of that range.
    """

    ansatzes: Distinct[str]
    starts: Count
    max_depth: Count
    depths: Distinct[Count] | None = None


class Circuits(Section):
    """One ansatz at one size and some depths. An ansatz without layers has the depth 0."""

    ansatz: str
    n: Size
    depths: Distinct[Whole] = Field(default_factory=lambda: [0])
    starts: Count | None = None  # as many as in the sweep


class Task(Section):
    """Train one circuit on some instances of one table, from several random starts on each."""

    variant: str  # tells apart tasks of one study that differ only in their settings
    ansatz: str
    n: Count
    depth: Whole
    table: Path  # within results/
    first: Whole
    count: Count
    starts: Count
    seed: Whole
    recipe: Recipe
    in_bulk: bool = False  # such a task takes the compiled trainer, and only its rates are kept

    @property
    def instances(self) -> range:
        """Their numbers in the table."""
        return range(self.first, self.first + self.count)

    @property
    def runs(self) -> int:
        return self.count * self.starts

    @property
    def is_compiled(self) -> bool:
        """Whether it takes the compiled trainer, and not Torch's Adam."""
        return self.in_bulk and self.recipe.suits_compiled_trainer(self.ansatz, self.n)


# A table of rates has a row for each circuit and instance.
RATE_COLUMNS = [
    *("variant", "ansatz", "n", "depth", "instance", "runs", "successes"),
    *("mean_p_optimal", "mean_length_ratio", "mean_p_feasible"),
]


class Gains(Section):
    """SPSA's iteration k probes at the distance c / k^gamma, and steps by a / (k + A)^alpha."""

    a: Positive
    c: Positive
    stability: Annotated[float, Field(ge=0)]  # Spall's A
    alpha: Fraction
    gamma: Fraction

    def step(self, iteration: int) -> float:
        return self.a / (iteration + self.stability) ** self.alpha

    def probe(self, iteration: int) -> float:
        return self.c / iteration**self.gamma
