"""Compile a circuit to rotations of the basis states that it reaches.

The gates are followed once, at a few sets of generic angles. Flips and quarter turns only rename
states, so they cost nothing afterwards. Any other rotation mixes states in pairs: a missing partner
joins the list, and a state whose amplitude cancels leaves it.

The real and the imaginary part of an amplitude count as two states, told apart by one more bit.
So every gate is a real rotation, and a circuit pays for complex numbers only where it has them.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from math import pi
from typing import Any, NamedTuple

import numpy as np
import torch
from numpy.typing import NDArray
from qiskit import QuantumCircuit
from qiskit.circuit import Parameter, ParameterExpression
from torch import Tensor

from vqtsp.engines.any_circuit.gates import Condition, Flip, Rotation, elementary_gates
from vqtsp.errors import InputError
from vqtsp.seeds import stream

MOST_ROWS = 2**19  # a state and its adjoint then take 64 MB in 16 lanes
MOST_PAIRS = 2**26  # of all rotations together, which take 512 MB
GENERIC_RUNS = 3
WIDE_RANGE = -2 * pi, 4 * pi  # a turn to each side of where runs start
# An amplitude has cancelled if it is this much smaller than its two terms, in every generic run. No
# absolute bound would do, since a deep circuit has true amplitudes that are tiny.
CANCELLED = 1e-10
MOST_BITS = 63  # of NumPy's integers. Python's are slower, and take any number
UNASSIGNED = -1
# The functions that an expression of Qiskit may hold, by their names in SymPy.
FUNCTIONS = {
    name: getattr(torch, name)
    for name in ("sin", "cos", "tan", "asin", "acos", "atan", "exp", "log", "sqrt", "sgn")
} | {"Abs": torch.abs, "conjugate": torch.conj}


class Angle(NamedTuple):
    """weight × that column + offset. A fixed angle has the weight 0."""

    column: int
    weight: float
    offset: float


class GateAngles:
    """Takes the gates' angles one by one, and says how each follows from the trained angles θ.

    Nearly every angle is a multiple of one θ plus a constant, which the kernel works out itself.
    Any other formula is computed in Torch, and joins θ as a further column.
    """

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
        with suppress(RuntimeError):  # Qiskit has no derivative of `sign`
            slope = angle.gradient(parameter)
            if not (others or getattr(slope, "parameters", None)):
                offset = float(angle.assign(parameter, 0))
                return Angle(self._column_of[parameter], float(slope), offset)
        self._formulas.append(self._in_torch(angle))
        return Angle(column=len(self._column_of) + len(self._formulas) - 1, weight=1, offset=0)

    def columns(self, theta: Tensor) -> Tensor:
        """θ, of shape (runs, parameters), followed by a column for each formula."""
        zeros = theta.new_zeros(len(theta))  # a formula may come to a plain number
        further = [zeros + formula(*theta.T[used]) for formula, used in self._formulas]
        return torch.column_stack([theta, *further]) if further else theta

    def _in_torch(self, angle: ParameterExpression) -> tuple[Callable[..., Tensor], list[int]]:
        import sympy  # which takes a second to load

        parameters = sorted(angle.parameters, key=self._column_of.__getitem__)
        symbols = [parameter.sympify() for parameter in parameters]
        # SymPy would spell `sign` out as a branch, which a tensor cannot take.
        expression = sympy.S(angle.sympify()).replace(sympy.sign, sympy.Function("sgn"))
        formula = sympy.lambdify(symbols, expression, [FUNCTIONS, "math"], dummify=True)
        return formula, [self._column_of[parameter] for parameter in parameters]


class TooLargeError(InputError):
    """The circuit reaches too many states, or has too many gates for those."""


class Reached(NamedTuple):
    """A compiled circuit, before its outcomes are named."""

    rotations: list[tuple[Angle, NDArray]]  # each with its pairs of rows, in order
    angles: GateAngles  # gives the columns that their angles refer to
    row_count: int
    rows: NDArray  # those that hold an amplitude at the end
    states: NDArray  # the basis state of each of `rows`, whose bit q is qubit q


def follow(
    circuit: QuantumCircuit,
    parameters: Sequence[Parameter] = (),
    most_rows: int = MOST_ROWS,
    most_pairs: int = MOST_PAIRS,
) -> Reached:
    """Compile a circuit that starts from |0...0⟩, and whose symbols are among the `parameters`."""
    gates, angles = elementary_gates(circuit), GateAngles(parameters)
    turns = [angles.add(gate.angle) if isinstance(gate, Rotation) else None for gate in gates]
    theta = _generic_angles(len(parameters))
    if any(turn and turn.column >= len(parameters) > 0 for turn in turns):
        theta = np.vstack([theta, wide_angles(len(parameters))])  # a formula may have a kink
    columns = angles.columns(torch.from_numpy(theta)).nan_to_num(0, 0, 0).numpy()
    state, rotations, pair_count = _State(circuit.num_qubits, len(theta)), [], 0
    for number, (gate, angle) in enumerate(zip(gates, turns, strict=True), start=1):
        if isinstance(gate, Flip):
            state.flip(gate)
            continue
        assert angle is not None
        quarters = angle.offset / (pi / 2)
        if not angle.weight and abs(quarters - np.round(quarters)) < CANCELLED:
            state.turn_by_quarters(gate, round(quarters))
            continue
        generic = angle.offset + (angle.weight * columns[:, angle.column] if angle.weight else 0)
        if len(pairs := state.mix(gate, generic)):
            rotations.append((angle, pairs))
            pair_count += len(pairs)
        if state.row_count > most_rows or pair_count > most_pairs:
            raise TooLargeError(
                f"the circuit is too large to simulate from its gates. After {number:,} of "
                f"{len(gates):,} elementary gates, it holds {state.row_count:,} real numbers and "
                f"has rotated {pair_count:,} pairs of them, where the limits are {most_rows:,} and "
                f"{most_pairs:,}. Take fewer cities or layers, return ancillas to |0⟩ and use them "
                "again, or define `simulate`"
            )
    basis_states = state.keys & (state.imaginary - 1)
    return Reached(rotations, angles, state.row_count, state.rows, basis_states)


def _generic_angles(count: int) -> NDArray:
    """Each takes both signs, and none is near a multiple of π/2."""
    sizes = stream("generic angles").uniform(0.4, 1, (GENERIC_RUNS, count))
    return sizes * (-1) ** np.arange(GENERIC_RUNS)[:, None]


def wide_angles(count: int, runs: int = 12) -> NDArray:
    """Each angle falls once in each of `runs` equal parts of the range that training visits."""
    rng = stream("wide angles", runs)
    parts = rng.permuted(np.tile(np.arange(runs)[:, None], count), axis=0)
    return np.interp(parts + rng.random(parts.shape), [0, runs], WIDE_RANGE)


class _State:
    """The states that have an amplitude. Each array has an entry for each of them.

    Attributes:
        keys: The basis state, plus the bit `imaginary` for an amplitude's imaginary part.
        rows: Where the kernel keeps that number.
        signs: The number is this sign times what its row holds.
        generic: The number itself, in each generic run.
    """

    def __init__(self, qubits: int, runs: int) -> None:
        self.imaginary = 1 << qubits
        self.keys: NDArray = np.zeros(1, np.int64 if qubits < MOST_BITS else object)
        self.rows, self.signs = np.zeros(1, np.int32), np.ones(1, np.int8)
        self.generic = np.ones((1, runs))
        self.row_count = 1
        self.spare_rows = np.empty(0, np.int32)  # which hold 0, since their amplitudes cancelled

    def flip(self, gate: Flip) -> None:
        self.keys[self._meeting(gate.condition)] ^= gate.target

    def turn_by_quarters(self, gate: Rotation, quarters: int) -> None:
        """exp(-iαP) is ±1 or ±iP if α is so many times π/2."""
        chosen = self._meeting(gate.condition)
        signs = np.full(chosen.sum(), 1 if quarters % 4 < 2 else -1, np.int8)
        if quarters % 2:
            signs *= self._signs_of_images(gate, self.keys[chosen])
            self.keys[chosen] ^= self._changed_bits(gate)
        self.signs[chosen] *= signs
        self.generic[chosen] *= signs[:, None]

    def mix(self, gate: Rotation, angle: NDArray | float) -> NDArray:
        """Apply the gate at these generic angles, and return the pairs of rows that it rotates."""
        chosen, changed = self._meeting(gate.condition), self._changed_bits(gate)
        own = self.keys[chosen]
        # -iP takes the first state of a pair to the second, and that to minus the first.
        is_second = self._signs_of_images(gate, own) < 0
        firsts, pair = np.unique(np.where(is_second, own ^ changed, own), return_inverse=True)
        place = is_second.astype(np.intp), pair

        def in_pairs(values: NDArray, missing: int) -> NDArray:
            both = np.full((2, len(firsts), *values.shape[1:]), missing, values.dtype)
            both[place] = values[chosen]
            return both

        keys, signs = np.stack([firsts, firsts ^ changed]), in_pairs(self.signs, missing=1)
        rows = in_pairs(self.rows, missing=UNASSIGNED)
        is_new = rows == UNASSIGNED
        rows[is_new] = self._take_rows(is_new.sum())
        a, b = in_pairs(self.generic, missing=0)
        cos, sin = np.cos(angle), np.sin(angle)
        generic = np.stack([a * cos - b * sin, a * sin + b * cos])
        terms = np.stack([abs(a * cos) + abs(b * sin), abs(a * sin) + abs(b * cos)])
        is_gone = (abs(generic) <= CANCELLED * terms).all(axis=-1)

        def updated(old: NDArray, new: NDArray) -> NDArray:
            return np.concatenate([old[~chosen], new[~is_gone]])

        self.spare_rows = np.concatenate([self.spare_rows, rows[is_gone]])
        self.keys, self.rows = updated(self.keys, keys), updated(self.rows, rows)
        self.signs, self.generic = updated(self.signs, signs), updated(self.generic, generic)
        # Rows of opposite signs turn the other way, which is to turn them in the other order.
        pairs = np.where(signs.prod(axis=0) > 0, rows, rows[::-1]).T
        return pairs[np.argsort(np.minimum(*rows))]  # so that the kernel walks through its memory

    def _meeting(self, condition: Condition) -> NDArray:
        return self.keys & condition.qubits == condition.bits

    def _changed_bits(self, gate: Rotation) -> int:
        """The bits in which -iP changes a key. It is real if P has an odd number of Y."""
        is_real = (gate.x & gate.z).bit_count() % 2
        return gate.x if is_real else gate.x | self.imaginary

    def _signs_of_images(self, gate: Rotation, keys: NDArray) -> NDArray:
        """The sign with which -iP takes each state to its partner. Y is iXZ."""
        minus_signs = np.bitwise_count(keys & gate.z).astype(np.int64)
        is_imaginary = keys >= self.imaginary
        power_of_i = -1 + (gate.x & gate.z).bit_count() + 2 * minus_signs + is_imaginary
        return np.where(power_of_i % 4 < 2, 1, -1).astype(np.int8)

    def _take_rows(self, count: int) -> NDArray:
        spare, self.spare_rows = self.spare_rows[:count], self.spare_rows[count:]
        fresh = np.arange(self.row_count, self.row_count + count - len(spare))
        self.row_count += len(fresh)
        return np.concatenate([spare, fresh])
