"""Textbook QAOA as a float32 kernel, with an adjoint gradient. slow.py has its slow twin.

A run's state has two rows for every 16 bit strings: row 2r with the real parts, and row 2r + 1 with
the imaginary parts. The first four qubits choose the lane, and the others choose r.
"""

import numpy as np
from numpy.typing import NDArray
from torch import Tensor

from vqtsp.engines.autograd import Pullback, differentiable
from vqtsp.engines.compilation import compiled, helper
from vqtsp.engines.lanes import (
    MATRIX,
    VECTOR,
    Lanes,
    cosine_and_sine,
    flip_bit,
    fma,
    lane_sum,
    new_rows,
    of_width,
    store,
)
from vqtsp.engines.slow import qaoa_probabilities

Complex = tuple[Lanes, Lanes]  # the real and the imaginary part
Angle = tuple[Lanes, Lanes]  # its cosine and its sine, as lanes or as plain numbers
STRIP = 32  # values of r whose phases are computed at a time
LANE_BITS = 4  # on every CPU, since slopes are sums over the lanes
WIDTH = 1 << LANE_BITS
load, zero = of_width(LANE_BITS)


@helper
def _get(state: NDArray, r: int) -> Complex:
    return load(state, 2 * r), load(state, 2 * r + 1)


@helper
def _put(state: NDArray, r: int, real: Lanes, imaginary: Lanes) -> None:
    store(state, 2 * r, real)
    store(state, 2 * r + 1, imaginary)


@helper
def _turned(own: Complex, other: Complex, angle: Angle) -> Complex:
    """cos θ own - i sin θ other, which is exp(-iθP) own if P² = 1 and P own = other."""
    (real, imaginary), (other_real, other_imaginary), (cos, sin) = own, other, angle
    return fma(cos, real, sin * other_imaginary), cos * imaginary - sin * other_real


@helper
def _slope(bra: Complex, ket: Complex) -> Lanes:
    """Re <bra| -i |ket>, lane by lane."""
    (bra_real, bra_imaginary), (real, imaginary) = bra, ket
    return bra_real * imaginary - bra_imaginary * real


@helper
def _flipped(value: Complex, qubit: int) -> Complex:
    real, imaginary = value
    return flip_bit(real, qubit), flip_bit(imaginary, qubit)


@helper
def _mix_lanes(value: Complex, beta: Angle) -> Complex:
    """Apply exp(-iβX) to each of the first four qubits."""
    for qubit in range(LANE_BITS):
        value = _turned(value, _flipped(value, qubit), beta)
    return value


@helper
def _mix_pair(state: NDArray, p: int, q: int, beta: Angle) -> None:
    """Apply exp(-iβX) to the qubit in which p and q differ."""
    first, second = _get(state, p), _get(state, q)
    _put(state, p, *_turned(first, second, beta))
    _put(state, q, *_turned(second, first, beta))


@helper
def _fill_phases(energies: NDArray, gamma: float, cosines: NDArray, sines: NDArray) -> None:
    """Fill in cos γE and sin γE."""
    cosines, sines = cosines.reshape(-1), sines.reshape(-1)
    for j in range(len(energies)):
        cosines[j], sines[j] = cosine_and_sine(gamma * energies[j])


@helper
def _apply_layer(state: NDArray, energies: NDArray, gamma: float, beta: float) -> None:
    mixer = np.cos(beta), np.sin(beta)
    cosines, sines = new_rows(STRIP, WIDTH), new_rows(STRIP, WIDTH)
    for r in range(len(energies) // WIDTH):
        if r % STRIP == 0:
            _fill_phases(energies[r * WIDTH : (r + STRIP) * WIDTH], gamma, cosines, sines)
        value, phase = _get(state, r), (load(cosines, r % STRIP), load(sines, r % STRIP))
        _put(state, r, *_mix_lanes(_turned(value, value, phase), mixer))
        # A qubit is mixed as soon as both of its halves are ready, while they are still in cache.
        half = 1
        while r & half:
            for p in range(r + 1 - 2 * half, r + 1 - half):
                _mix_pair(state, p, p + half, mixer)
            half *= 2


@helper
def _undo_layer(
    state: NDArray, adjoint: NDArray, energies: NDArray, gamma: float, beta: float
) -> tuple[float, float]:
    """Undo `_apply_layer` on the state and its adjoint, and return half the slopes in γ and β."""
    back = np.cos(beta), -np.sin(beta)
    cosines, sines = new_rows(STRIP, WIDTH), new_rows(STRIP, WIDTH)
    count = len(energies) // WIDTH
    by_gamma = by_beta = 0.0
    for r in range(count):
        # Unmix the halves of each block that begins at r. The largest is r's lowest set bit.
        largest_block = r & -r if r else count
        total, half = zero(), largest_block // 2
        while half:
            for p in range(r, r + half):
                q = p + half
                total = total + _slope(_get(adjoint, p), _get(state, q))
                total = total + _slope(_get(adjoint, q), _get(state, p))
                _mix_pair(state, p, q, back)
                _mix_pair(adjoint, p, q, back)
            half //= 2
        ket, bra = _mix_lanes(_get(state, r), back), _mix_lanes(_get(adjoint, r), back)
        for qubit in range(LANE_BITS):
            total = total + _slope(bra, _flipped(ket, qubit))
        by_beta += lane_sum(total)
        by_gamma += lane_sum(load(energies, r) * _slope(bra, ket))
        if r % STRIP == 0:
            _fill_phases(energies[r * WIDTH : (r + STRIP) * WIDTH], -gamma, cosines, sines)
        phase = load(cosines, r % STRIP), load(sines, r % STRIP)
        _put(state, r, *_turned(ket, ket, phase))
        _put(adjoint, r, *_turned(bra, bra, phase))
    return by_gamma, by_beta


@compiled(MATRIX, VECTOR, MATRIX, MATRIX)
def _forward(theta: NDArray, energies: NDArray, states: NDArray, out: NDArray) -> None:
    for run in range(len(theta)):
        state = states[run]
        for r in range(len(energies) // WIDTH):
            _put(state, r, zero() + len(energies) ** -0.5, zero())
        for j in range(0, theta.shape[1], 2):
            _apply_layer(state, energies, np.float64(theta[run, j]), theta[run, j + 1])
        for r in range(len(energies) // WIDTH):
            real, imaginary = _get(state, r)
            store(out[run], r, fma(real, real, imaginary * imaginary))


@compiled(MATRIX, VECTOR, MATRIX, MATRIX)
def _gradient(theta: NDArray, energies: NDArray, states: NDArray, weights: NDArray) -> NDArray:
    rows, out = states.shape[1] // WIDTH, np.empty_like(theta)
    state, adjoint = new_rows(rows, WIDTH), new_rows(rows, WIDTH)
    for run in range(len(theta)):
        for r in range(len(energies) // WIDTH):
            (real, imaginary), weight = _get(states[run], r), load(weights[run], r)
            _put(state, r, real, imaginary)
            _put(adjoint, r, weight * real, weight * imaginary)
        for j in range(theta.shape[1] - 2, -1, -2):
            gamma, beta = np.float64(theta[run, j]), theta[run, j + 1]
            by_gamma, by_beta = _undo_layer(state, adjoint, energies, gamma, beta)
            out[run, j], out[run, j + 1] = 2 * by_gamma, 2 * by_beta
    return out


def probabilities(theta: Tensor, energies: Tensor) -> Tensor:
    """Each bit string's probability (runs, strings), for float32 and at least four qubits."""

    def simulate(angles: NDArray) -> tuple[NDArray, Pullback]:
        # Torch aligns its memory for the widest vectors, and NumPy does not.
        states = theta.new_empty(len(angles), 2 * len(energies)).numpy()
        out = theta.new_empty(len(angles), len(energies)).numpy()
        _forward(angles, energies.numpy(), states, out)
        return out, lambda upstream: _gradient(angles, energies.numpy(), states, upstream)

    return differentiable(simulate, theta, lambda angles: qaoa_probabilities(angles, energies))
