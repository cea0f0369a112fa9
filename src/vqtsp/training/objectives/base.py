"""What training minimises.

Objectives use only the methods of the tensors that they are given. They do not import Torch, so
their names and options are checked without loading it.
"""

from abc import abstractmethod
from collections.abc import Callable
from typing import TYPE_CHECKING, Protocol, TypeAlias

from vqtsp.plugins import OBJECTIVES, find_class
from vqtsp.settings.base import Section
from vqtsp.settings.training import ObjectiveChoice

if TYPE_CHECKING:
    from torch import Tensor

# A tensor whose first axis is the runs. Objectives name it so, and need no import of Torch.
ByRun: TypeAlias = "Tensor"


class State(Protocol):
    """A distribution over tours for each run: exact, or estimated from shots."""

    def probabilities(self) -> ByRun:
        """The probability of each tour, of shape (runs, tours)."""

    def expectation(self, values: ByRun) -> ByRun:
        """Each run's mean of `values`. This is much faster than a sum over `probabilities`."""


# From a state, and the fraction of training that is done, to each run's loss.
Loss = Callable[[State, float], ByRun]


class Objective(Section):
    """What training minimises: a function of each run's distribution over tours.

    A subclass defines `bind`, and declares its options as annotated fields with defaults, such as
    `eta: float = 12.0`. Give an instance to `compare` or `solve`. For the workflow, put the class
    alone in a module, and give that module's name as the objective.

    Ours go by these names, and take their options as `objective_options`:

    | name | minimises | options, with their defaults |
    |---|---|---|
    | `energy` | the mean length (Eq. 18) | none |
    | `gibbs` | -ln ⟨exp(-η length)⟩ | `eta` 12, in inverse standard deviations of the length |
    | `cvar` | the mean of the shortest share α of the outcomes | `alpha` 0.01, `final_alpha` 1 |

    **The share of `cvar` is not fixed.** It grows by the same factor at each step, from `alpha` to
    `final_alpha`. For CVaR at 0.1, set both to 0.1.

    Options are given as keywords, and cannot be changed afterwards. As for any settings, the
    class's `parse(options)` takes them from a dictionary, and `but(**changes)` returns a changed
    copy. Both raise an `InputError` for a faulty option.
    """

    def __str__(self) -> str:
        """Its name with every option, as in "cvar (alpha 0.1, final_alpha 1)"."""
        module = type(self).__module__
        is_ours = module.startswith(OBJECTIVES)
        name = module.removeprefix(f"{OBJECTIVES}.") if is_ours else type(self).__name__
        options = [
            f"{key} {value:g}" if type(value) is float else f"{key} {value}" for key, value in self
        ]
        return f"{name} ({', '.join(options)})" if options else name

    @abstractmethod
    def bind(self, costs: ByRun) -> Loss:
        """Make the loss for given tours. This is called before the steps that use it.

        Args:
            costs: Tour lengths, scaled to mean 0 and standard deviation 1, of shape (1, tours) or
                (runs, tours).

        Returns:
            A function `loss(state, progress)` that gives a tensor (runs,). The state has
            `probabilities()`, of shape (runs, tours), and the faster `expectation(values)`.
            `progress` is the fraction of training that is done.
        """


def make_objective(choice: ObjectiveChoice) -> Objective:
    """The objective that the settings name. An unknown name or option raises an InputError."""
    return find_class(choice.objective, OBJECTIVES).parse(choice.objective_options)
