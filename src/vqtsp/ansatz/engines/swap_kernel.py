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
from vqtsp.ansatz.engines.lanes import WIDTH, add, fma, load, multiply, store, subtract, zero
from vqtsp.ansatz.engines.rotations import (
    MATRIX,
    VECTOR,
    Lanes,
    aligned,
    load_angles,
    new_rows,
    rotate,
)

_kept = threading.local()
Plan = tuple[NDArray, NDArray, int, bool]  # passes, pairs, blocks a layer, rotate first
STRIP = 120  # tours moved between lanes and rows at a time, so that they stay in cache


@helper
def _odd_rows(p: int, q: int, rotate_first: bool) -> tuple[int, int]:
    """The odd rows that the rotation of tour p reads and writes. Tour q has the reverse."""
    return (p + 1, q + 1) if rotate_first else (q + 1, p + 1)


@helper
def _forward(state: NDArray, shears: NDArray, sines: NDArray, plan: Plan) -> None:
    passes, pairs, blocks, rotate_first = plan
    state[:] = 0
    state[0] = 1
    for layer in range(len(shears) // blocks):
        for k in range(len(passes)):
            if layer < passes[k, 4]:
                continue
            angle, offset = layer * blocks + passes[k, 0], passes[k, 1]
            shear, sine = load(shears, angle), load(sines, angle)
            for pair in range(np.uint64(passes[k, 2]), np.uint64(passes[k, 3])):
                p, q = offset + pairs[pair, 0], offset + pairs[pair, 1]
                before, after = _odd_rows(p, q, rotate_first)
                p0, p1 = rotate(load(state, p), load(state, before), shear, sine)
                q0, q1 = rotate(load(state, q), load(state, after), shear, sine)
                store(state, p, p0)
                store(state, after, p1)
                store(state, q, q0)
                store(state, before, q1)


@helper
def _undo_pair(
    rows: NDArray, p: int, q: int, rotate_first: bool, shear: Lanes, sine: Lanes
) -> tuple[Lanes, Lanes, Lanes, Lanes]:
    """Undo a block on two tours, and return the amplitudes that it had left there."""
    before, after = _odd_rows(p, q, rotate_first)
    p0, p1, q0, q1 = load(rows, p), load(rows, after), load(rows, q), load(rows, before)
    a, b = rotate(p0, p1, shear, sine)
    store(rows, p, a)
    store(rows, before, b)
    a, b = rotate(q0, q1, shear, sine)
    store(rows, q, a)
    store(rows, after, b)
    return p0, p1, q0, q1


@helper
def _backward(
    state: NDArray, adjoint: NDArray, shears: NDArray, sines: NDArray, slopes: NDArray, plan: Plan
) -> None:
    """Fill `slopes` with half the gradient: <adjoint| d/dθ |state> at each block."""
    passes, pairs, blocks, rotate_first = plan
    slopes[:] = 0
    for layer in range(len(shears) // blocks - 1, -1, -1):
        for k in range(len(passes) - 1, -1, -1):
            if layer < passes[k, 4]:
                continue
            angle, offset = layer * blocks + passes[k, 0], passes[k, 1]
            shear = subtract(zero(), load(shears, angle))
            sine = subtract(zero(), load(sines, angle))
            gain, loss = zero(), zero()
            for pair in range(np.uint64(passes[k, 2]), np.uint64(passes[k, 3])):
                p, q = offset + pairs[pair, 0], offset + pairs[pair, 1]
                p0, p1, q0, q1 = _undo_pair(state, p, q, rotate_first, shear, sine)
                u0, u1, v0, v1 = _undo_pair(adjoint, p, q, rotate_first, shear, sine)
                gain = fma(u1, p0, fma(v1, q0, gain))
                loss = fma(u0, p1, fma(v0, q1, loss))
            store(slopes, angle, add(load(slopes, angle), subtract(gain, loss)))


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
    state, shears, sines = aligned(memory), new_rows(angles), new_rows(angles)
    for first in range(0, runs, WIDTH):
        load_angles(theta, first, shears, sines)
        _forward(state, shears, sines, plan)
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
    shears, sines, slopes = new_rows(angles), new_rows(angles), new_rows(angles)
    for first in range(0, runs, WIDTH):
        load_angles(theta, first, shears, sines)
        _forward(state, shears, sines, plan)
        totals = _weigh(state, values, first, adjoint)
        if len(gradient):
            _backward(state, adjoint, shears, sines, slopes, plan)
        for lane in range(min(WIDTH, runs - first)):
            out[first + lane] = totals[lane]
            if len(gradient):
                for j in range(angles):
                    gradient[first + lane, j] = slopes[j, lane] + slopes[j, lane]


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
