"""The swap ansatz as a fused float32 kernel, 16 runs side by side, with an adjoint gradient.

The state is real and has two rows for each tour t: row 2t with the ancilla at 0, and row 2t + 1
with it at 1. A block exchanges the odd rows of paired tours and rotates each even row into an
odd one. Blocks are orthogonal, so the gradient undoes them one by one and needs no tape.
"""

import threading
from functools import cache
from typing import Any

import numpy as np
from numba import types
from numpy.typing import NDArray

from vqtsp.ansatz.engines.compilation import compile_kernel, helper
from vqtsp.ansatz.engines.lanes import WIDTH, fma, load, multiply, store, zero
from vqtsp.ansatz.engines.rotations import MATRIX, VECTOR, aligned, new_rows
from vqtsp.ansatz.engines.swap_layers import Plan, backward, forward, load_turns

_kept = threading.local()
STRIP = 120  # tours moved between lanes and rows at a time, so that they stay in cache


@helper
def _weigh(state: NDArray, values: NDArray, first: int, adjoint: NDArray) -> NDArray:
    """Set the adjoint to values × state, and return each lane's expectation."""
    tours = values.shape[1]
    totals, partial = np.zeros(WIDTH), new_rows(1)
    for begin in range(0, tours, STRIP):
        end = min(begin + STRIP, tours)
        for lane in range(WIDTH):
            own = values[min(first + lane, len(values) - 1), begin:end]
            for t in range(len(own)):
                adjoint[np.uint64(2 * (begin + t)), lane] = own[t]
        total = zero()
        for row in range(2 * begin, 2 * end, 2):
            value, a, b = load(adjoint, row), load(state, row), load(state, row + 1)
            store(adjoint, row, multiply(value, a))
            store(adjoint, row + 1, multiply(value, b))
            total = fma(value, fma(a, a, multiply(b, b)), total)
        store(partial, 0, total)
        for lane in range(WIDTH):
            totals[lane] += partial[0, lane]
    return totals


def workspace(tours: int, states: int) -> NDArray:
    """Room for the state, or for it and its adjoint.

    Fresh pages are slow to touch, so each thread keeps its last. NumPy asks for huge ones.
    """
    size = (4 * tours + 1) * WIDTH
    if len(getattr(_kept, "memory", ())) != size:
        _kept.memory = np.empty(size, np.float32)
    return _kept.memory[: (2 * tours * states + 1) * WIDTH]


def _probabilities(theta: NDArray, plan: Plan, memory: NDArray, out: NDArray) -> None:
    (runs, angles), tours = theta.shape, out.shape[1]
    state, shears, sines = aligned(memory), new_rows(angles + 1), new_rows(angles + 1)
    for first in range(0, runs, WIDTH):
        load_turns(theta, first, plan, shears, sines)
        forward(state, shears, sines, plan)
        for begin in range(0, tours, STRIP):
            for lane in range(min(WIDTH, runs - first)):
                for t in range(begin, min(begin + STRIP, tours)):
                    a, b = state[2 * t, lane], state[2 * t + 1, lane]
                    out[first + lane, t] = a * a + b * b


def _expectation(
    theta: NDArray, values: NDArray, plan: Plan, memory: NDArray, out: NDArray, gradient: NDArray
) -> None:
    (runs, angles), tours = theta.shape, values.shape[1]
    rows = aligned(memory)
    state, adjoint = rows[: 2 * tours], rows[2 * tours :]
    shears, sines, slopes = new_rows(angles + 1), new_rows(angles + 1), new_rows(angles + 1)
    for first in range(0, runs, WIDTH):
        lead = load_turns(theta, first, plan, shears, sines)
        forward(state, shears, sines, plan)
        totals = _weigh(state, values, first, adjoint)
        if len(gradient):
            backward(state, adjoint, shears, sines, slopes, plan)
        for lane in range(min(WIDTH, runs - first)):
            out[first + lane] = totals[lane]
            if len(gradient):
                for j in range(angles):
                    gradient[first + lane, j] = np.float32(2) * slopes[lead + j, lane]


_PLAN = types.Tuple((types.int64[:, ::1], types.uint32[:, ::1], types.int64, types.boolean))


@cache
def probabilities_kernel() -> Any:
    """(theta, plan, workspace, out): fill out[run, tour]."""
    return compile_kernel(_probabilities, types.void(MATRIX, _PLAN, VECTOR, MATRIX))


@cache
def expectation_kernel() -> Any:
    """(theta, values, plan, workspace, out, gradient): values has one row, or one for each run.

    A gradient with no rows skips the backward pass.
    """
    return compile_kernel(_expectation, types.void(MATRIX, MATRIX, _PLAN, VECTOR, VECTOR, MATRIX))
