"""What training minimises.

Objectives use only the methods of the tensors that they are given. They do not import Torch, so
a configuration is checked without loading it.
"""

from abc import abstractmethod
from collections.abc import Callable
from typing import TYPE_CHECKING, Protocol

from vqtsp.plugins import find_class
from vqtsp.settings.base import Section

if TYPE_CHECKING:
    from torch import Tensor


class State(Protocol):
    """A distribution over tours for each run: exact, or estimated from shots."""

    def probabilities(self) -> "Tensor": ...

    def expectation(self, values: "Tensor") -> "Tensor":
        """Much faster than a sum over `probabilities`."""


# From a state, and the fraction of training that is done, to each run's loss.
Loss = Callable[[State, float], "Tensor"]


class Objective(Section):
    """Its fields are its options."""

    @abstractmethod
    def bind(self, costs: "Tensor") -> Loss:
        """`costs` is (1 or runs, tours): tour lengths with mean 0 and standard deviation 1."""


def find_objective(name: str) -> type[Objective]:
    return find_class(name, Objective, "vqtsp.training.objectives")
