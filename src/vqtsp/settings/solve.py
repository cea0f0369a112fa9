"""How `vqtsp solve` trains."""

from vqtsp.plugins import ANSATZES, usual_name
from vqtsp.settings.base import Count, Positive, Section
from vqtsp.settings.training import Recipe

TUNED_REGISTERS = 16


class Annealing(Section):
    """Divide and conquer. Weights are in standard deviations of the centred distances.

    solving/divide.py explains the spread, the balance and the multipliers.
    """

    steps: Count
    learning_rate: Positive
    first_spread: float
    last_spread: float
    balance: Positive
    multiplier_rate: Positive

    def for_registers(self, registers: int) -> "Annealing":
        """Beyond the size that they were tuned at, `steps` and `first_spread` grow with it."""
        scale = max(1, registers / TUNED_REGISTERS)
        return self.but(steps=round(scale * self.steps), first_spread=scale * self.first_spread)


class Solve(Section):
    """The default objective, the tuned recipes, and the annealing of divide and conquer."""

    objective: str
    recipes: dict[str, dict[str, Recipe]]  # by ansatz, then by objective
    divide: Annealing

    def recipe(self, ansatz: str, objective: str) -> Recipe:
        """A user's ansatz takes the swap ansatz's recipes, and a user's objective the energy's."""
        tuned = self.recipes.get(usual_name(ansatz, ANSATZES), self.recipes["swap"])
        return tuned.get(objective) or tuned["energy"].but(objective=objective)
