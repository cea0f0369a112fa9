"""A variational quantum framework for the travelling salesman problem (arXiv:2605.00739).

The names in `__all__` are the public interface. Everything else may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from vqtsp.ansatz.base import Ansatz as Ansatz, find_ansatz as find_ansatz
    from vqtsp.ansatz.onehot import OneHotAnsatz as OneHotAnsatz
    from vqtsp.ansatz.swap import SwapAnsatz as SwapAnsatz
    from vqtsp.errors import InputError as InputError
    from vqtsp.problem.generate import random_instances as random_instances
    from vqtsp.problem.instance import Instance as Instance
    from vqtsp.readers.read import read_instance as read_instance, read_instances as read_instances
    from vqtsp.solving.exact import exact as exact
    from vqtsp.solving.solution import Solution as Solution, load_solution as load_solution
    from vqtsp.solving.solve import solve as solve
    from vqtsp.tasks.compare import Comparison as Comparison, compare as compare
    from vqtsp.training.objectives.base import Objective as Objective

__version__ = "0.4.0"

# Imported on first use, because Torch takes seconds to load.
_MODULES = {
    "Ansatz": "ansatz.base",
    "Comparison": "tasks.compare",
    "InputError": "errors",
    "Instance": "problem.instance",
    "Objective": "training.objectives.base",
    "OneHotAnsatz": "ansatz.onehot",
    "Solution": "solving.solution",
    "SwapAnsatz": "ansatz.swap",
    "compare": "tasks.compare",
    "exact": "solving.exact",
    "find_ansatz": "ansatz.base",
    "load_solution": "solving.solution",
    "random_instances": "problem.generate",
    "read_instance": "readers.read",
    "read_instances": "readers.read",
    "solve": "solving.solve",
}
__all__ = list(_MODULES)


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'vqtsp' has no attribute {name!r}")
    return getattr(import_module(f"vqtsp.{_MODULES[name]}"), name)
