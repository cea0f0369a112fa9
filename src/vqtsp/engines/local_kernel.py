"""Many subsystem circuits at once, in float32, with an adjoint gradient.

The general compiler can run them too, but annealing then takes 1.6 to 1.9 times as long.

The state is real. It has a row for each of the 2^qubits outcomes, with qubit 0 as the leftmost bit
of the row's index, and a lane for each circuit. So a qubit joins rows that lie one `stride` apart.
Angle j turns qubit j % qubits, and a CZ chain comes before each round of rotations.
"""

import numpy as np
from numba import types
from numpy.typing import NDArray

from vqtsp.encoding.factorised import chain_signs
from vqtsp.engines.compilation import compiled, helper
from vqtsp.engines.lanes import (
    MATRIX,
    VECTOR,
    WIDTH,
    Lanes,
    fma,
    load,
    load_angles,
    new_rows,
    rotate,
    store,
    zero,
)


@helper
def _ry(rows: NDArray, stride: int, shear: Lanes, sine: Lanes) -> None:
    """Apply Ry to the qubit whose bit is `stride`."""
    for pair in range(len(rows) // 2):
        low = pair + (pair & -stride)  # inserts a 0 at the qubit's bit
        a, b = rotate(load(rows, low), load(rows, low + stride), shear, sine)
        store(rows, low, a)
        store(rows, low + stride, b)


@helper
def _entangle(rows: NDArray, signs: NDArray) -> None:
    for row in range(len(rows)):
        store(rows, row, load(rows, row) * signs[row])


@helper
def _slope(state: NDArray, adjoint: NDArray, stride: int) -> Lanes:
    """<adjoint| d/dθ |state> for a rotation by θ of the qubit whose bit is `stride`."""
    gain, loss = zero(), zero()
    for pair in range(len(state) // 2):
        low = pair + (pair & -stride)
        gain = fma(load(adjoint, low + stride), load(state, low), gain)
        loss = fma(load(adjoint, low), load(state, low + stride), loss)
    return gain - loss


@compiled(MATRIX, types.int64, VECTOR, MATRIX, MATRIX)
def _run(half: NDArray, qubits: int, signs: NDArray, upstream: NDArray, out: NDArray) -> None:
    """From half angles, fill `out` with probabilities, or given `upstream` with the gradient."""
    circuits, angles = half.shape
    size = len(signs)
    state, adjoint = new_rows(size), new_rows(size)
    shears, sines, slopes = new_rows(angles), new_rows(angles), new_rows(angles)
    for first in range(0, circuits, WIDTH):
        load_angles(half, first, shears, sines)
        state[:] = 0
        state[0] = 1
        for j in range(angles):
            if j % qubits == 0:
                _entangle(state, signs)
            _ry(state, size >> (1 + j % qubits), load(shears, j), load(sines, j))
        for lane in range(WIDTH):
            circuit = min(first + lane, circuits - 1)
            for row in range(size):
                if len(upstream):
                    adjoint[row, lane] = upstream[circuit, row] * state[row, lane]
                else:
                    out[circuit, row] = state[row, lane] * state[row, lane]
        if not len(upstream):
            continue
        for j in range(angles - 1, -1, -1):
            stride = size >> (1 + j % qubits)
            store(slopes, j, _slope(state, adjoint, stride))
            shear, sine = zero() - load(shears, j), zero() - load(sines, j)
            _ry(state, stride, shear, sine)
            _ry(adjoint, stride, shear, sine)
            if j % qubits == 0:
                _entangle(state, signs)
                _entangle(adjoint, signs)
        for lane in range(min(WIDTH, circuits - first)):
            for j in range(angles):
                out[first + lane, j] = slopes[j, lane]


def _call(theta: NDArray, qubits: int, upstream: NDArray, columns: int) -> NDArray:
    half = np.ascontiguousarray(theta.reshape(-1, theta.shape[-1]) / 2)
    out = np.empty((len(half), columns), np.float32)
    _run(half, qubits, chain_signs(qubits), upstream.reshape(-1, 2**qubits), out)
    return out.reshape(*theta.shape[:-1], columns)


def probabilities(theta: NDArray, qubits: int) -> NDArray:
    """Like `local_probabilities`, for float32 angles (..., count)."""
    return _call(theta, qubits, np.empty(0, np.float32), 2**qubits)


def gradient(theta: NDArray, qubits: int, upstream: NDArray) -> NDArray:
    """From a loss's slope in each probability, its slope in each angle."""
    return _call(theta, qubits, upstream, theta.shape[-1])
