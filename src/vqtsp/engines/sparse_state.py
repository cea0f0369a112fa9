"""A compiled simulation of CX and one-qubit gates that keeps only the basis states it reaches.

A state is an array of basis states, whose bit q is qubit q, and one of their amplitudes.
slow.py has the slow twin.
"""

from typing import Any

import numpy as np
from numba import types
from numpy.typing import NDArray

from vqtsp.engines.compilation import compiled, helper

NO_CONTROL = -1  # marks a one-qubit gate
MAX_QUBITS = 62
NEGLIGIBLE_PROBABILITY = 1e-12
EMPTY = -1
GOLDEN_HASH = 0x4F1BBCDCBFA53E0B  # 2^63 over the golden ratio, which spreads keys over a table
PAULIS = np.array([[[1, 0], [0, 1]], [[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])
BY_WIRE, MATRICES = types.int64[:, ::1], types.complex128[:, :, ::1]


@helper
def _apply(matrix: NDArray, qubit: int, states: NDArray, amplitudes: NDArray) -> Any:
    """A one-qubit gate. A hash table pairs the basis states that differ in this qubit alone."""
    bit, size = 1 << qubit, 4
    while size < 2 * len(states):
        size *= 2
    rows = np.full(size, EMPTY, np.int32)
    keys, images = np.empty(2 * len(states), np.int64), np.zeros(2 * len(states), np.complex128)
    used = 0
    for index in range(len(states)):
        key, value = states[index] & ~bit, states[index] >> qubit & 1
        slot = (key * GOLDEN_HASH >> 32) & (size - 1)
        while rows[slot] != EMPTY and keys[rows[slot]] != key:
            slot = (slot + 1) & (size - 1)
        if rows[slot] == EMPTY:
            rows[slot], keys[used], keys[used + 1] = used, key, key | bit
            used += 2
        images[rows[slot]] += matrix[0, value] * amplitudes[index]
        images[rows[slot] + 1] += matrix[1, value] * amplitudes[index]
    kept = 0
    for index in range(used):
        if images[index].real ** 2 + images[index].imag ** 2 > NEGLIGIBLE_PROBABILITY:
            keys[kept], images[kept] = keys[index], images[index]
            kept += 1
    return keys[:kept], images[:kept]


@compiled(BY_WIRE, MATRICES, BY_WIRE, MATRICES)
def _evolve(wires: NDArray, matrices: NDArray, faults: NDArray, paulis: NDArray) -> Any:
    states, amplitudes = np.zeros(1, np.int64), np.ones(1, np.complex128)
    for gate in range(len(wires)):
        control, target = wires[gate, 0], wires[gate, 1]
        if control == NO_CONTROL:
            states, amplitudes = _apply(matrices[gate], target, states, amplitudes)
        else:
            for index in range(len(states)):
                states[index] ^= (states[index] >> control & 1) << target
        for side in range(2):
            if faults[gate, side]:
                pauli = paulis[faults[gate, side]]
                states, amplitudes = _apply(pauli, wires[gate, side], states, amplitudes)
    return states, amplitudes


def outcomes(wires: NDArray, matrices: NDArray, faults: NDArray) -> tuple[NDArray, NDArray]:
    """The basis states that a circuit reaches from |0...0⟩, and their probabilities.

    Args:
        wires: Each gate's control and target, of shape (gates, 2).
        matrices: Each one-qubit gate's matrix, of shape (gates, 2, 2).
        faults: The index in PAULIS of what strikes each of those wires after the gate.
    """
    states, amplitudes = _evolve(wires, matrices, faults, PAULIS)
    chances = np.abs(amplitudes) ** 2
    return states, chances / chances.sum()
