"""How `vqtsp solve` trains."""

from vqtsp.settings.base import Count, Positive, Section
from vqtsp.settings.training import Recipe


class Annealing(Section):
    """Divide and conquer. Weights are in standard deviations of the centred distances.

    `steps` and `first_spread` hold up to 16 registers, and grow in proportion beyond.
    """

    steps: Count
    learning_rate: Positive
    first_spread: float
    last_spread: float
    balance: Positive
    multiplier_rate: Positive

    def for_registers(self, registers: int) -> "Annealing":
        scale = max(1, registers / 16)
        return self.but(steps=round(scale * self.steps), first_spread=scale * self.first_spread)


class Solve(Section):
    objective: str
    recipes: dict[str, dict[str, Recipe]]  # by ansatz, then by objective
    divide: Annealing

    def recipe(self, ansatz: str, objective: str) -> Recipe:
        """A user's ansatz takes the swap ansatz's recipes, and a user's objective the energy's."""
        tuned = self.recipes.get(ansatz, self.recipes["swap"])
        return tuned.get(objective) or tuned["energy"].but(objective=objective)
