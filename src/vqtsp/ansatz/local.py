"""The circuit of one subsystem: Ry on each qubit, then layers of a CZ chain and Ry again.

Two qubits and one layer give the paper's Fig. 1. The number of angles fixes the number of layers.
"""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from qiskit import QuantumCircuit

from vqtsp.encoding.factorised import chain_signs
from vqtsp.errors import InputError


def num_angles(qubits: int, layers: int) -> int:
    return qubits * (layers + 1)


def local_gates(angles: Sequence[Any], qubits: int) -> Iterator[tuple[str, int, Any]]:
    """Yield the gates in order, each as ("ry", qubit, angle) or ("cz", qubit, control)."""
    if not len(angles) or len(angles) % qubits:
        raise InputError(f"{len(angles)} angles do not fill whole layers of {qubits} qubits")
    for index, angle in enumerate(angles):
        if index and index % qubits == 0:
            yield from (("cz", qubit, qubit - 1) for qubit in range(1, qubits))
        yield "ry", index % qubits, angle


def local_circuit(angles: Sequence[Any], qubits: int) -> QuantumCircuit:
    circuit = QuantumCircuit(qubits)
    for name, qubit, argument in local_gates(angles, qubits):
        getattr(circuit, name)(argument, qubit)
    return circuit


def local_probabilities(theta: NDArray, qubits: int) -> NDArray:
    """The probabilities (..., 2^qubits) of the outcomes, for angles of shape (..., count).

    The state has a row for each outcome, with qubit 0 as the leftmost bit of its index.
    """
    chain = chain_signs(qubits)
    # Circuits lie along the last axis, where the arithmetic vectorises.
    half = theta.reshape(-1, theta.shape[-1]).T / 2
    state = np.zeros((2**qubits, half.shape[1]))
    state[0] = 1
    for index, (cos, sin) in enumerate(zip(np.cos(half), np.sin(half), strict=True)):
        qubit = index % qubits
        if index and not qubit:
            state = state * chain[:, None]
        low, high = np.moveaxis(state.reshape(2**qubit, 2, -1, half.shape[1]), 1, 0)
        state = np.stack([cos * low - sin * high, sin * low + cos * high], 1).reshape(state.shape)
    return (state * state).T.reshape(*theta.shape[:-1], 2**qubits)
