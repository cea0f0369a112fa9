"""Run a compiled circuit on a batch of angles, in its kernel or in Torch.

A *row* holds the real or the imaginary part of one amplitude. Row 0 starts at 1, and the others
at 0. A rotation by the angle α turns each of its pairs of rows (a, b) into (a cos α - b sin α,
a sin α + b cos α). An outcome's probability is the sum of its rows' squares.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import torch
from numba import typeof
from numpy.typing import NDArray
from qiskit.quantum_info import SparsePauliOp
from torch import Tensor

from vqtsp.encoding.base import Encoding, energies_of, read_tour
from vqtsp.engines import autograd
from vqtsp.engines.any_circuit.compiler import Angle, Reached
from vqtsp.engines.compilation import compiled, helper
from vqtsp.engines.lanes import (
    MATRIX,
    VECTOR,
    WIDTH,
    Lanes,
    aligned,
    cosine_and_sine,
    fma,
    lane_count,
    load_like,
    new_rows,
    of_width,
    store,
    zero,
)
from vqtsp.problem.tours import all_tours, tour_indices

NO_OUTCOME = -1  # for a row whose square counts towards none
TAPED_NUMBERS_A_PAIR = 8  # a bound on what Torch keeps of each pair of rows that it rotates
# A rotation: the fields of its `Angle`, and where its pairs begin and end in the program's `pairs`.
STEP = np.dtype([*Angle.__annotations__.items(), ("begin", int), ("end", int)])


class Program(NamedTuple):
    steps: NDArray  # of STEP, in the order in which they are applied
    pairs: NDArray
    outcome_of_row: NDArray


def make_program(rotations: Sequence[tuple[Angle, NDArray]], outcome_of_row: NDArray) -> Program:
    """From each rotation's angle and pairs. Rotations that share an array share its memory."""
    distinct = {id(pairs): pairs for _, pairs in rotations}
    bounds = np.cumsum([0, *map(len, distinct.values())])
    span_of = dict(zip(distinct, pairwise(bounds), strict=True))
    steps = np.array([(*angle, *span_of[id(pairs)]) for angle, pairs in rotations], STEP)
    table = np.concatenate([np.empty((0, 2)), *distinct.values()], dtype="u4", casting="unsafe")
    return Program(steps, table, outcome_of_row.astype(np.int64))


def probabilities_in_torch(columns: Tensor, program: Program, outcomes: int) -> Tensor:
    """Each outcome's probability (runs, outcomes), in any precision and on any device."""

    def indices(array: NDArray) -> Tensor:
        return torch.from_numpy(array.astype(np.int64)).to(columns.device)

    state = columns.new_zeros((len(program.outcome_of_row), len(columns)))
    state[0] = 1
    for column, weight, offset, begin, end in program.steps.tolist():
        angle = weight * columns[:, column] + offset if weight else columns.new_tensor(offset)
        cos, sin, rows = angle.cos(), angle.sin(), indices(program.pairs[begin:end].T)
        a, b = state[rows]
        state[rows] = torch.stack([a * cos - b * sin, a * sin + b * cos])
    counted = np.flatnonzero(program.outcome_of_row != NO_OUTCOME)
    totals = columns.new_zeros((outcomes, len(columns)))
    squares = state[indices(counted)].square()
    return totals.index_add(0, indices(program.outcome_of_row[counted]), squares).T.contiguous()


# A `Program` as a float32 kernel, a run in each lane, with an adjoint gradient.
#
# Rotations are orthogonal, so the gradient undoes them one by one and needs no tape.
# The argument `zeros` is a vector of zeros, whose width sets that of every row.


PROGRAM = typeof(make_program([], np.zeros(1)))  # all programs have one type
_, single_zero = of_width(bits=0)


@helper
def _load_turns(theta: NDArray, first: int, program: Program, turns: NDArray, zeros: Lanes) -> None:
    """Put each rotation's cosine and sine in two rows. Spare lanes repeat the last run."""
    width = lane_count(zeros)
    columns = np.zeros((max(1, theta.shape[1]), width))
    for lane in range(width):
        for column in range(theta.shape[1]):
            columns[column, lane] = theta[min(first + lane, len(theta) - 1), column]
    for j, step in enumerate(program.steps):
        own, weight, offset = columns[step.column], step.weight, step.offset
        cosines, sines = turns[2 * j], turns[2 * j + 1]
        for lane in range(width):
            cosines[lane], sines[lane] = cosine_and_sine(weight * own[lane] + offset)


@helper
def _rotate(rows: NDArray, p: int, q: int, cos: Lanes, sin: Lanes) -> tuple[Lanes, Lanes]:
    """Rotate rows p and q, and return what they held before."""
    a, b = load_like(rows, p, cos), load_like(rows, q, cos)
    store(rows, p, a * cos - b * sin)
    store(rows, q, fma(a, sin, b * cos))
    return a, b


@helper
def _forward(state: NDArray, turns: NDArray, program: Program, zeros: Lanes) -> None:
    for row in range(len(state)):
        store(state, row, zeros)
    store(state, 0, zeros + 1)
    for j, step in enumerate(program.steps):
        cos, sin = load_like(turns, 2 * j, zeros), load_like(turns, 2 * j + 1, zeros)
        pairs = program.pairs[step.begin : step.end]
        for pair in range(len(pairs)):
            _rotate(state, pairs[pair, 0], pairs[pair, 1], cos, sin)


@helper
def _backward(
    states: NDArray, turns: NDArray, program: Program, slopes: NDArray, zeros: Lanes
) -> None:
    """Undo the rotations, and add the expectation's slope in each to that of its column."""
    state, adjoint = states
    for j in range(len(program.steps) - 1, -1, -1):
        step = program.steps[j]
        cos, back = load_like(turns, 2 * j, zeros), 0 - load_like(turns, 2 * j + 1, zeros)
        pairs = program.pairs[step.begin : step.end]
        rising, falling = zeros, zeros
        for pair in range(len(pairs)):
            p, q = pairs[pair, 0], pairs[pair, 1]
            a, b = _rotate(state, p, q, cos, back)
            adjoint_a, adjoint_b = _rotate(adjoint, p, q, cos, back)
            rising, falling = fma(adjoint_b, a, rising), fma(adjoint_a, b, falling)
        column, weight = step.column, step.weight
        store(slopes, column, load_like(slopes, column, zeros) + 2 * weight * (rising - falling))


@helper
def _weigh(states: NDArray, values: NDArray, first: int, program: Program, zeros: Lanes) -> NDArray:
    """Set the adjoint to values × state, and return each lane's expectation."""
    state, adjoint = states
    totals = np.zeros(lane_count(zeros))
    for row, outcome in enumerate(program.outcome_of_row):
        if outcome == NO_OUTCOME:
            store(adjoint, row, zeros)
            continue
        for lane in range(lane_count(zeros)):
            value = values[min(first + lane, len(values) - 1), outcome]
            adjoint[row, lane] = value * state[row, lane]
            totals[lane] += adjoint[row, lane] * state[row, lane]
    return totals


@compiled(MATRIX, PROGRAM, VECTOR, MATRIX)
def _probabilities_kernel(theta: NDArray, program: Program, memory: NDArray, out: NDArray) -> None:
    state = aligned(memory, len(program.outcome_of_row))
    turns = new_rows(2 * len(program.steps))
    out[:] = 0
    for first in range(0, len(theta), WIDTH):
        _load_turns(theta, first, program, turns, zero())
        _forward(state, turns, program, zero())
        for row, outcome in enumerate(program.outcome_of_row):
            if outcome != NO_OUTCOME:
                for lane in range(min(WIDTH, len(theta) - first)):
                    out[first + lane, outcome] += state[row, lane] * state[row, lane]


@helper
def _expectation(
    theta: NDArray,
    values: NDArray,
    program: Program,
    memory: NDArray,
    out: NDArray,
    grad: NDArray,
    zeros: Lanes,
) -> None:
    (runs, columns), width = theta.shape, lane_count(zeros)
    # The state and its adjoint.
    states = aligned(memory, 2 * len(program.outcome_of_row), width).reshape(2, -1, width)
    turns = new_rows(2 * len(program.steps), width)
    slopes = new_rows(max(1, columns), width)
    for first in range(0, runs, width):
        _load_turns(theta, first, program, turns, zeros)
        _forward(states[0], turns, program, zeros)
        totals = _weigh(states, values, first, program, zeros)
        if len(grad):
            slopes[:] = 0
            _backward(states, turns, program, slopes, zeros)
        for lane in range(min(width, runs - first)):
            out[first + lane] = totals[lane]
            if len(grad):
                for column in range(columns):
                    grad[first + lane, column] = slopes[column, lane]


@compiled(MATRIX, MATRIX, PROGRAM, VECTOR, VECTOR, MATRIX)
def _expectation_kernel(
    theta: NDArray, values: NDArray, program: Program, memory: NDArray, out: NDArray, grad: NDArray
) -> None:
    """A single run gets rows of one lane, so that a large state stays in the cache."""
    if len(theta) == 1:
        _expectation(theta, values, program, memory, out, grad, single_zero())
    else:
        _expectation(theta, values, program, memory, out, grad, zero())


@dataclass(frozen=True)
class Simulation:
    """A program with so many outcomes. `columns` extends θ to what its angles refer to."""

    program: Program
    outcomes: int
    columns: Callable[[Tensor], Tensor] = lambda theta: theta

    def probabilities(self, theta: Tensor, in_kernel: bool) -> Tensor:
        """Of shape (runs, outcomes)."""
        if in_kernel:
            return autograd.probabilities(self.columns(theta), self._layout())
        return probabilities_in_torch(self.columns(theta), self.program, self.outcomes)

    def expectation(self, theta: Tensor, values: Tensor, in_kernel: bool) -> Tensor:
        """Each run's mean of `values`, which has one row for all runs or one for each."""
        if in_kernel:
            return autograd.expectation(self.columns(theta), values, self._layout())
        return (self.probabilities(theta, in_kernel) * values).sum(dim=1)

    def bytes_needed(self, runs: int, precision: torch.dtype, in_kernel: bool) -> int:
        """For the state and its adjoint, or else the tape, and three copies of the outcomes."""
        rows, steps = len(self.program.outcome_of_row), self.program.steps
        pairs = int((steps["end"] - steps["begin"]).sum())
        state = 2 * rows * WIDTH if in_kernel else (2 * rows + TAPED_NUMBERS_A_PAIR * pairs) * runs
        return (state + 3 * runs * self.outcomes) * precision.itemsize

    def _layout(self) -> autograd.Layout:
        amplitudes = len(self.program.outcome_of_row) * WIDTH
        kernels = _probabilities_kernel, _expectation_kernel
        twin = partial(probabilities_in_torch, program=self.program, outcomes=self.outcomes)
        return autograd.Layout(*kernels, self.program, self.outcomes, amplitudes, twin)


def of_the_tours(reached: Reached, encoding: Encoding, n: int) -> Simulation:
    """The simulation whose outcomes are `all_tours`, whatever the ancillas hold."""
    bits, string_of_row = _strings(reached, encoding.num_qubits)
    decoded = [read_tour(encoding, string, n) for string in bits.tolist()]
    tours = np.array([tour for tour in decoded if tour is not None]).reshape(-1, n)
    tour_of_string = np.full(len(bits), NO_OUTCOME)
    tour_of_string[[tour is not None for tour in decoded]] = tour_indices(tours)
    return _simulation(reached, tour_of_string[string_of_row], len(all_tours(n)))


def of_the_energies(reached: Reached, hamiltonian: SparsePauliOp) -> tuple[Simulation, Tensor]:
    """The simulation whose outcomes are all the strings reached, and the energy of each."""
    bits, string_of_row = _strings(reached, hamiltonian.num_qubits)
    energies = torch.from_numpy(energies_of(bits, hamiltonian))[None]
    return _simulation(reached, string_of_row, len(bits)), energies


def _strings(reached: Reached, qubits: int) -> tuple[NDArray, NDArray]:
    """The distinct strings on the first qubits, as rows of bits, and which each state holds."""
    strings, string_of_row = np.unique(reached.states % 2**qubits, return_inverse=True)
    bits = np.column_stack([(strings >> qubit & 1).astype(np.int8) for qubit in range(qubits)])
    return bits, string_of_row


def _simulation(reached: Reached, outcomes_of_rows: NDArray, outcomes: int) -> Simulation:
    outcome_of_row = np.full(reached.row_count, NO_OUTCOME)
    outcome_of_row[reached.rows] = outcomes_of_rows
    program = make_program(reached.rotations, outcome_of_row)
    return Simulation(program, outcomes, reached.angles.columns)
