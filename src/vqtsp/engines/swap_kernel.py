"""The swap ansatz as a fused float32 kernel, a run in each lane, with an adjoint gradient.

The state is real and has two rows for each tour t: row 2t with the ancilla at 0, and row 2t + 1
with it at 1. A block exchanges the odd rows of paired tours and rotates each even row into an
odd one. Blocks are orthogonal, so the gradient undoes them one by one and needs no tape.
"""

from functools import cache
from typing import Any

import numpy as np
from numba import typeof, types
from numpy.typing import NDArray

from vqtsp.engines.compilation import compile_kernel, helper
from vqtsp.engines.lanes import WIDTH, fma, load, store, zero
from vqtsp.engines.rotations import MATRIX, VECTOR, aligned, new_rows
from vqtsp.engines.swap_layers import backward, forward, load_turns
from vqtsp.engines.swap_schedule import Schedule, layer_schedule

STRIP = 120  # tours moved between lanes and rows at a time, so that they stay in cache


@helper
def _weigh(state: NDArray, values: NDArray, first: int, adjoint: NDArray) -> NDArray:
    """Set the adjoint to values × state, and return each lane's expectation."""
    tours = values.shape[1]
    totals = np.zeros(WIDTH)  # in float64, from the float32 sum of each strip
    partial = new_rows(1)
    for begin in range(0, tours, STRIP):
        end = min(begin + STRIP, tours)
        for lane in range(WIDTH):
            own = values[min(first + lane, len(values) - 1), begin:end]
            for t in range(len(own)):
                adjoint[np.uint64(2 * (begin + t)), lane] = own[t]
        total = zero()
        for row in range(2 * begin, 2 * end, 2):
            value, a, b = load(adjoint, row), load(state, row), load(state, row + 1)
            store(adjoint, row, value * a)
            store(adjoint, row + 1, value * b)
            total = fma(value, fma(a, a, b * b), total)
        store(partial, 0, total)
        for lane in range(WIDTH):
            totals[lane] += partial[0, lane]
    return totals


def _probabilities(theta: NDArray, work: Schedule, memory: NDArray, out: NDArray) -> None:
    runs, tours = out.shape
    state = aligned(memory)[: 2 * tours]
    shears, sines = new_rows(theta.shape[1] + 1), new_rows(theta.shape[1] + 1)
    for first in range(0, runs, WIDTH):
        load_turns(theta, first, work, shears, sines)
        forward(state, shears, sines, work)
        for begin in range(0, tours, STRIP):
            for lane in range(min(WIDTH, runs - first)):
                for t in range(begin, min(begin + STRIP, tours)):
                    a, b = state[2 * t, lane], state[2 * t + 1, lane]
                    out[first + lane, t] = a * a + b * b


def _expectation(
    theta: NDArray, values: NDArray, work: Schedule, memory: NDArray, out: NDArray, grad: NDArray
) -> None:
    runs, angles = theta.shape
    state, adjoint = aligned(memory).reshape(2, -1, WIDTH)
    shears, sines, slopes = new_rows(angles + 1), new_rows(angles + 1), new_rows(angles + 1)
    for first in range(0, runs, WIDTH):
        lead = load_turns(theta, first, work, shears, sines)
        forward(state, shears, sines, work)
        totals = _weigh(state, values, first, adjoint)
        if len(grad):
            backward(state, adjoint, shears, sines, slopes, work)
        for lane in range(min(WIDTH, runs - first)):
            out[first + lane] = totals[lane]
            if len(grad):
                for j in range(angles):
                    grad[first + lane, j] = np.float32(2) * slopes[lead + j, lane]


_SCHEDULE = typeof(layer_schedule(positions=2, rotate_first=False))  # all sizes have one type


@cache
def probabilities_kernel() -> Any:
    """The kernel for Eq. 17, as autograd.py describes it."""
    return compile_kernel(_probabilities, types.void(MATRIX, _SCHEDULE, VECTOR, MATRIX))


@cache
def expectation_kernel() -> Any:
    """The kernel for Eq. 18 and its gradient, as autograd.py describes it."""
    signature = types.void(MATRIX, MATRIX, _SCHEDULE, VECTOR, VECTOR, MATRIX)
    return compile_kernel(_expectation, signature)
