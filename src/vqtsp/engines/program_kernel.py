"""A `Program` as a float32 kernel, a run in each lane, with an adjoint gradient.

Rotations are orthogonal, so the gradient undoes them one by one and needs no tape.
"""

from functools import cache
from typing import Any

import numpy as np
from numba import typeof, types
from numpy.typing import NDArray

from vqtsp.engines.compilation import compile_kernel, helper
from vqtsp.engines.lanes import WIDTH, fma, load, store, zero
from vqtsp.engines.program import NO_OUTCOME, Program, make_program
from vqtsp.engines.rotations import MATRIX, VECTOR, Lanes, aligned, cosine_and_sine, new_rows


@helper
def _load_turns(theta: NDArray, first: int, program: Program, turns: NDArray) -> None:
    """Put each rotation's cosine and sine in two rows. Spare lanes repeat the last run."""
    columns = np.zeros((max(1, theta.shape[1]), WIDTH))
    for lane in range(WIDTH):
        for column in range(theta.shape[1]):
            columns[column, lane] = theta[min(first + lane, len(theta) - 1), column]
    for step in range(len(program.columns)):
        own = columns[program.columns[step]]
        weight, offset = program.weights[step], program.offsets[step]
        cosines, sines = turns[2 * step], turns[2 * step + 1]
        for lane in range(WIDTH):
            cosines[lane], sines[lane] = cosine_and_sine(weight * own[lane] + offset)


@helper
def _rotate(rows: NDArray, p: int, q: int, cos: Lanes, sin: Lanes) -> tuple[Lanes, Lanes]:
    """Rotate rows p and q, and return what they held before."""
    a, b = load(rows, p), load(rows, q)
    store(rows, p, a * cos - b * sin)
    store(rows, q, fma(a, sin, b * cos))
    return a, b


@helper
def _forward(state: NDArray, turns: NDArray, program: Program) -> None:
    for row in range(len(state)):
        store(state, row, zero())
    store(state, 0, zero() + 1)
    for step in range(len(program.spans)):
        cos, sin = load(turns, 2 * step), load(turns, 2 * step + 1)
        pairs = program.pairs[program.spans[step, 0] : program.spans[step, 1]]
        for pair in range(len(pairs)):
            _rotate(state, pairs[pair, 0], pairs[pair, 1], cos, sin)


@helper
def _backward(
    state: NDArray, adjoint: NDArray, turns: NDArray, program: Program, slopes: NDArray
) -> None:
    """Undo the rotations, and add the expectation's slope in each to that of its column."""
    for step in range(len(program.spans) - 1, -1, -1):
        cos, back = load(turns, 2 * step), 0 - load(turns, 2 * step + 1)
        pairs = program.pairs[program.spans[step, 0] : program.spans[step, 1]]
        rising, falling = zero(), zero()
        for pair in range(len(pairs)):
            p, q = pairs[pair, 0], pairs[pair, 1]
            a, b = _rotate(state, p, q, cos, back)
            adjoint_a, adjoint_b = _rotate(adjoint, p, q, cos, back)
            rising, falling = fma(adjoint_b, a, rising), fma(adjoint_a, b, falling)
        column, weight = program.columns[step], program.weights[step]
        store(slopes, column, load(slopes, column) + 2 * weight * (rising - falling))


@helper
def _weigh(
    state: NDArray, values: NDArray, first: int, program: Program, adjoint: NDArray
) -> NDArray:
    """Set the adjoint to values × state, and return each lane's expectation."""
    totals = np.zeros(WIDTH)
    for row, outcome in enumerate(program.outcome_of_row):
        if outcome == NO_OUTCOME:
            store(adjoint, row, zero())
            continue
        for lane in range(WIDTH):
            value = values[min(first + lane, len(values) - 1), outcome]
            adjoint[row, lane] = value * state[row, lane]
            totals[lane] += adjoint[row, lane] * state[row, lane]
    return totals


def _probabilities(theta: NDArray, program: Program, memory: NDArray, out: NDArray) -> None:
    state = aligned(memory)[: len(program.outcome_of_row)]
    turns = new_rows(2 * len(program.spans))
    out[:] = 0
    for first in range(0, len(theta), WIDTH):
        _load_turns(theta, first, program, turns)
        _forward(state, turns, program)
        for row, outcome in enumerate(program.outcome_of_row):
            if outcome != NO_OUTCOME:
                for lane in range(min(WIDTH, len(theta) - first)):
                    out[first + lane, outcome] += state[row, lane] * state[row, lane]


def _expectation(
    theta: NDArray, values: NDArray, program: Program, memory: NDArray, out: NDArray, grad: NDArray
) -> None:
    runs, columns = theta.shape
    state, adjoint = aligned(memory).reshape(2, -1, WIDTH)
    turns, slopes = new_rows(2 * len(program.spans)), new_rows(max(1, columns))
    for first in range(0, runs, WIDTH):
        _load_turns(theta, first, program, turns)
        _forward(state, turns, program)
        totals = _weigh(state, values, first, program, adjoint)
        if len(grad):
            slopes[:] = 0
            _backward(state, adjoint, turns, program, slopes)
        for lane in range(min(WIDTH, runs - first)):
            out[first + lane] = totals[lane]
            if len(grad):
                for column in range(columns):
                    grad[first + lane, column] = slopes[column, lane]


_PROGRAM = typeof(make_program([], np.zeros(1)))  # all programs have one type


@cache
def probabilities_kernel() -> Any:
    """The kernel (theta, program, workspace, out), as autograd.py describes it."""
    return compile_kernel(_probabilities, types.void(MATRIX, _PROGRAM, VECTOR, MATRIX))


@cache
def expectation_kernel() -> Any:
    """The kernel (theta, values, program, workspace, out, grad), as autograd.py describes it."""
    return compile_kernel(
        _expectation, types.void(MATRIX, MATRIX, _PROGRAM, VECTOR, VECTOR, MATRIX)
    )
