"""The kernels of swap_kernel.py for large instances, where one run takes all the lanes.

Runs go one after the other, so only one state is held. Each amplitude meets the same
arithmetic as in swap_kernel.py. Only the sums over the tours have another order.
"""

from functools import cache
from typing import Any

import numpy as np
from numba import typeof, types
from numpy.typing import NDArray

from vqtsp.engines.compilation import compile_kernel, helper
from vqtsp.engines.lanes import WIDTH, fma, lane_sum, load, store
from vqtsp.engines.paired_layers import backward, forward
from vqtsp.engines.paired_schedule import PAIRS, PairedSchedule, paired_schedule
from vqtsp.engines.rotations import MATRIX, VECTOR, aligned, new_rows
from vqtsp.engines.swap_layers import load_turns

STRIP = 64  # families whose values are gathered at a time


@helper
def _tour(heads: NDArray, strides: NDArray, family: Any, lane: int) -> np.uint64:
    """The index among all tours of one lane of a family."""
    index = heads[family]
    for pair in range(PAIRS):
        index += strides[family, pair] * np.uint32(lane >> pair & 1)
    return np.uint64(index)


@helper
def _weigh(state: NDArray, values: NDArray, work: PairedSchedule, adjoint: NDArray) -> float:
    """Set the adjoint to values × state, and return the expectation."""
    heads, strides, gathered, total = work.heads, work.strides, new_rows(STRIP), 0.0
    for begin in range(0, len(heads), STRIP):
        count = min(STRIP, len(heads) - begin)
        for j in range(count):
            for lane in range(WIDTH):
                gathered[j, lane] = values[_tour(heads, strides, np.uint64(begin + j), lane)]
        for j in range(count):
            row = 2 * (begin + j)
            value, a, b = load(gathered, j), load(state, row), load(state, row + 1)
            store(adjoint, row, value * a)
            store(adjoint, row + 1, value * b)
            total += lane_sum(value * fma(a, a, b * b))
    return total


def _probabilities(theta: NDArray, work: PairedSchedule, memory: NDArray, out: NDArray) -> None:
    heads, strides = work.heads, work.strides
    state = aligned(memory)[: 2 * len(heads)]
    shears, sines = new_rows(theta.shape[1] + 1), new_rows(theta.shape[1] + 1)
    for run in range(len(theta)):
        load_turns(theta[run : run + 1], 0, work, shears, sines)
        forward(state, shears, sines, work)
        for family in range(len(heads)):
            for lane in range(WIDTH):
                a, b = state[2 * family, lane], state[2 * family + 1, lane]
                out[run, _tour(heads, strides, family, lane)] = a * a + b * b


def _expectation(
    theta: NDArray,
    values: NDArray,
    work: PairedSchedule,
    memory: NDArray,
    out: NDArray,
    grad: NDArray,
) -> None:
    runs, angles = theta.shape
    state, adjoint = aligned(memory).reshape(2, -1, WIDTH)
    shears, sines, slopes = new_rows(angles + 1), new_rows(angles + 1), new_rows(angles + 1)
    for run in range(runs):
        lead = load_turns(theta[run : run + 1], 0, work, shears, sines)
        forward(state, shears, sines, work)
        out[run] = _weigh(state, values[min(run, len(values) - 1)], work, adjoint)
        if len(grad):
            backward(state, adjoint, shears, sines, slopes, work)
            for j in range(angles):
                grad[run, j] = 2 * lane_sum(load(slopes, lead + j))


def _schedule_type() -> Any:
    return typeof(paired_schedule(2 * PAIRS, rotate_first=False))  # all sizes have one type


@cache
def probabilities_kernel() -> Any:
    """Like that of swap_kernel.py, with a `PairedSchedule`."""
    return compile_kernel(_probabilities, types.void(MATRIX, _schedule_type(), VECTOR, MATRIX))


@cache
def expectation_kernel() -> Any:
    """Like that of swap_kernel.py, with a `PairedSchedule`."""
    signature = types.void(MATRIX, MATRIX, _schedule_type(), VECTOR, VECTOR, MATRIX)
    return compile_kernel(_expectation, signature)
