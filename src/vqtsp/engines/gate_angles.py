"""How the angle of each gate follows from the trained angles θ.

Nearly every angle is a multiple of one θ plus a constant, which the kernel works out itself. Any
other formula is computed in Torch, and joins θ as a further column.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import torch
from qiskit.circuit import Parameter, ParameterExpression
from torch import Tensor

from vqtsp.errors import InputError

# The functions that an expression of Qiskit may hold, by their names in SymPy.
FUNCTIONS = {
    name: getattr(torch, name)
    for name in ("sin", "cos", "tan", "asin", "acos", "atan", "exp", "log", "sqrt", "sign")
} | {"Abs": torch.abs, "conjugate": torch.conj}


class Angle(NamedTuple):
    """weight × that column + offset. A fixed angle has the weight 0."""

    column: int
    weight: float
    offset: float


class GateAngles:
    """Takes the gates' angles one by one, and keeps the formulas that need a column."""

    def __init__(self, parameters: Sequence[Parameter]) -> None:
        self._column_of = {parameter: column for column, parameter in enumerate(parameters)}
        self._formulas: list[tuple[Callable[..., Tensor], list[int]]] = []

    def add(self, angle: Any) -> Angle:
        if not isinstance(angle, ParameterExpression) or not angle.parameters:
            return Angle(column=0, weight=0, offset=float(angle))
        if strangers := sorted(each.name for each in angle.parameters - self._column_of.keys()):
            raise InputError(
                f"the circuit has a parameter of its own, {strangers[0]!r}: "
                "take every angle from `theta`"
            )
        parameter, *others = angle.parameters
        if not others:
            slope = angle.gradient(parameter)
            if not isinstance(slope, ParameterExpression) or not slope.parameters:
                offset = float(angle.assign(parameter, 0))
                return Angle(self._column_of[parameter], float(slope), offset)
        self._formulas.append(self._in_torch(angle))
        return Angle(column=len(self._column_of) + len(self._formulas) - 1, weight=1, offset=0)

    def columns(self, theta: Tensor) -> Tensor:
        """θ, of shape (runs, parameters), followed by a column for each formula."""
        further = [formula(*theta.T[used]) for formula, used in self._formulas]
        return torch.column_stack([theta, *further]) if further else theta

    def _in_torch(self, angle: ParameterExpression) -> tuple[Callable[..., Tensor], list[int]]:
        import sympy  # which takes a second to load

        parameters = sorted(angle.parameters, key=self._column_of.__getitem__)
        symbols = [parameter.sympify() for parameter in parameters]
        formula = sympy.lambdify(symbols, angle.sympify(), [FUNCTIONS, "math"], dummify=True)
        return formula, [self._column_of[parameter] for parameter in parameters]
