"""QAOA with a Grover mixer as a kernel, with an adjoint gradient.

Tours of one cost keep one amplitude, so the state has an entry for each *level* of cost, in units
of the even superposition's. The gates are unitary if each level counts by its share of the tours.
"""

import numpy as np
from numba import types
from numpy.typing import NDArray
from torch import Tensor

from vqtsp.engines.autograd import Pullback, differentiable
from vqtsp.engines.compilation import compiled, helper
from vqtsp.engines.lanes import MATRIX, cosine_and_sine
from vqtsp.engines.slow import grover_gains

LEVELS, STATES = types.float64[::1], types.complex128[:, ::1]


@helper
def _fill_phases(costs: NDArray, gamma: float, phases: NDArray) -> None:
    for level in range(len(costs)):
        cos, sin = cosine_and_sine(gamma * costs[level])
        phases[level] = complex(cos, -sin)


@helper
def _mix(state: NDArray, shares: NDArray, beta: float) -> complex:
    """Apply exp(-iβ|u⟩⟨u|), and return ⟨u|state⟩ as it was."""
    overlap = 0j
    for level in range(len(state)):
        overlap += shares[level] * state[level]
    kick = (complex(np.cos(beta), -np.sin(beta)) - 1) * overlap
    for level in range(len(state)):
        state[level] += kick
    return overlap


@compiled(MATRIX, LEVELS, LEVELS, STATES)
def _forward(theta: NDArray, costs: NDArray, shares: NDArray, states: NDArray) -> None:
    phases = np.empty(len(costs), np.complex128)
    for run, state in enumerate(states):
        for j in range(0, theta.shape[1], 2):
            _fill_phases(costs, theta[run, j], phases)
            for level in range(len(costs)):
                state[level] *= phases[level]
            _mix(state, shares, theta[run, j + 1])


@compiled(MATRIX, LEVELS, LEVELS, STATES, STATES)
def _gradient(
    theta: NDArray, costs: NDArray, shares: NDArray, states: NDArray, adjoints: NDArray
) -> NDArray:
    phases, out = np.empty(len(costs), np.complex128), np.empty_like(theta)
    for run in range(len(theta)):
        state, adjoint = states[run], adjoints[run]
        for j in range(theta.shape[1] - 2, -1, -2):
            gamma, beta = theta[run, j], theta[run, j + 1]
            by_beta = _mix(adjoint, shares, -beta).conjugate() * _mix(state, shares, -beta)
            by_gamma = 0j
            _fill_phases(costs, -gamma, phases)
            for level in range(len(costs)):
                by_gamma += shares[level] * costs[level] * adjoint[level].conjugate() * state[level]
                state[level] *= phases[level]
                adjoint[level] *= phases[level]
            out[run, j], out[run, j + 1] = 2 * by_gamma.imag, 2 * by_beta.imag
    return out


def gains(theta: Tensor, costs: Tensor, shares: Tensor) -> Tensor:
    """How many times likelier than in |u⟩ a tour of each level is, as (runs, levels).

    The angles are float32, and the levels' costs and shares float64.
    """
    levels = costs.numpy(), shares.numpy()

    def simulate(angles: NDArray) -> tuple[NDArray, Pullback]:
        def pullback(upstream: NDArray) -> NDArray:
            return _gradient(angles, *levels, states.copy(), states * (upstream / shares.numpy()))

        states = np.ones((len(angles), len(costs)), np.complex128)
        _forward(angles, *levels, states)
        return (states.real**2 + states.imag**2).astype(np.float32), pullback

    return differentiable(simulate, theta, lambda angles: grover_gains(angles, costs, shares))
