"""How an ansatz is trained."""

from typing import Literal, Self

from pydantic import model_validator

from vqtsp.limits import MAX_COMPILED_CITIES
from vqtsp.plugins import ANSATZES, builtin_name
from vqtsp.settings.base import Count, Positive, Section

Start = Literal[
    "uniform", "unit", "normal", "near_zero", "near_even", "even", "w_chain", "ramp", "steep_ramp"
]
# The ansätze that training/compiled.py takes, with their options.
COMPILED_OPTIONS = {"swap": (), "classical_swap": (), "onehot": ("transposed", "reversed_chain")}


class ObjectiveChoice(Section):
    """The name of an objective's module, and the values of its options."""

    objective: str = "energy"
    objective_options: dict[str, float] = {}  # noqa: RUF012 (pydantic copies defaults)


class Recipe(ObjectiveChoice):
    """An objective, and how Adam minimises it."""

    learning_rate: Positive
    steps: Count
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
        return is_known and suits_kernel and self.objective == "energy" and n <= MAX_COMPILED_CITIES
