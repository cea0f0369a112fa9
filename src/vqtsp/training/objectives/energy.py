"""The paper's objective: the mean tour length (Eq. 18)."""

from typing import TYPE_CHECKING

from vqtsp.training.objectives.base import Loss, Objective

if TYPE_CHECKING:
    from torch import Tensor


class Energy(Objective):
    def bind(self, costs: "Tensor") -> Loss:
        return lambda state, progress: state.expectation(costs)
