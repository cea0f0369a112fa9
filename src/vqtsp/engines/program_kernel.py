"""A `Program` as a float32 kernel, a run in each lane, with an adjoint gradient.

Rotations are orthogonal, so the gradient undoes them one by one and needs no tape.
The argument `zeros` is a vector of zeros, whose width sets that of every row.
"""

from functools import cache
from typing import Any

import numpy as np
from numba import typeof, types
from numpy.typing import NDArray

from vqtsp.engines.compilation import compile_kernel, helper
from vqtsp.engines.lanes import WIDTH, Width, fma, lane_count, load_like, store, zero
from vqtsp.engines.program import NO_OUTCOME, Program, make_program
from vqtsp.engines.rotations import MATRIX, VECTOR, Lanes, aligned, cosine_and_sine, new_rows

single_zero = Width(bits=0).zero


@helper
def _narrowed(rows: NDArray, zeros: Lanes) -> NDArray:
    """As many rows at the start of the same memory, each as wide as `zeros`."""
    width = lane_count(zeros)
    return rows.reshape(-1)[: len(rows) * width].reshape(len(rows), width)


@helper
def _load_turns(theta: NDArray, first: int, program: Program, turns: NDArray, zeros: Lanes) -> None:
    """Put each rotation's cosine and sine in two rows. Spare lanes repeat the last run."""
    width = lane_count(zeros)
    columns = np.zeros((max(1, theta.shape[1]), width))
    for lane in range(width):
        for column in range(theta.shape[1]):
            columns[column, lane] = theta[min(first + lane, len(theta) - 1), column]
    for step in range(len(program.columns)):
        own = columns[program.columns[step]]
        weight, offset = program.weights[step], program.offsets[step]
        cosines, sines = turns[2 * step], turns[2 * step + 1]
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
    for step in range(len(program.spans)):
        cos, sin = load_like(turns, 2 * step, zeros), load_like(turns, 2 * step + 1, zeros)
        pairs = program.pairs[program.spans[step, 0] : program.spans[step, 1]]
        for pair in range(len(pairs)):
            _rotate(state, pairs[pair, 0], pairs[pair, 1], cos, sin)


@helper
def _backward(
    states: NDArray, turns: NDArray, program: Program, slopes: NDArray, zeros: Lanes
) -> None:
    """Undo the rotations, and add the expectation's slope in each to that of its column."""
    state, adjoint = states
    for step in range(len(program.spans) - 1, -1, -1):
        cos, back = load_like(turns, 2 * step, zeros), 0 - load_like(turns, 2 * step + 1, zeros)
        pairs = program.pairs[program.spans[step, 0] : program.spans[step, 1]]
        rising, falling = zeros, zeros
        for pair in range(len(pairs)):
            p, q = pairs[pair, 0], pairs[pair, 1]
            a, b = _rotate(state, p, q, cos, back)
            adjoint_a, adjoint_b = _rotate(adjoint, p, q, cos, back)
            rising, falling = fma(adjoint_b, a, rising), fma(adjoint_a, b, falling)
        column, weight = program.columns[step], program.weights[step]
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


def _probabilities(theta: NDArray, program: Program, memory: NDArray, out: NDArray) -> None:
    state = aligned(memory)[: len(program.outcome_of_row)]
    turns = new_rows(2 * len(program.spans))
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
    states = _narrowed(aligned(memory), zeros).reshape(2, -1, width)  # the state and its adjoint
    turns = _narrowed(new_rows(2 * len(program.spans)), zeros)
    slopes = _narrowed(new_rows(max(1, columns)), zeros)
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


def _side_by_side(
    theta: NDArray, values: NDArray, program: Program, memory: NDArray, out: NDArray, grad: NDArray
) -> None:
    _expectation(theta, values, program, memory, out, grad, zero())


def _alone(
    theta: NDArray, values: NDArray, program: Program, memory: NDArray, out: NDArray, grad: NDArray
) -> None:
    _expectation(theta, values, program, memory, out, grad, single_zero())


_PROGRAM = typeof(make_program([], np.zeros(1)))  # all programs have one type


@cache
def probabilities_kernel() -> Any:
    """The kernel (theta, program, workspace, out), as autograd.py describes it."""
    return compile_kernel(_probabilities, types.void(MATRIX, _PROGRAM, VECTOR, MATRIX))


def expectation_kernel() -> Any:
    """The kernel (theta, values, program, workspace, out, grad), as autograd.py describes it.

    A single run gets rows of one lane, so that a large state stays in the cache.
    """
    return lambda theta, *rest: _compiled_expectation(len(theta) == 1)(theta, *rest)


@cache
def _compiled_expectation(alone: bool) -> Any:
    signature = types.void(MATRIX, MATRIX, _PROGRAM, VECTOR, VECTOR, MATRIX)
    return compile_kernel(_alone if alone else _side_by_side, signature)
