"""The circuit of one subsystem: Ry on each qubit, then layers of a CZ chain and Ry again.

Two qubits and one layer give the paper's Fig. 1. The number of angles fixes the number of layers.
"""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from qiskit import QuantumCircuit

from vqtsp.encoding.factorised import outcome_bits
from vqtsp.errors import InputError


def num_angles(qubits: int, layers: int) -> int:
    return qubits * (layers + 1)


def local_gates(angles: Sequence[Any], qubits: int) -> Iterator[tuple[str, int, Any]]:
    """("ry", qubit, angle) and ("cz", qubit, control), in order."""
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


def local_probabilities(theta: Any, qubits: int, xp: Any = np) -> Any:
    """Angles (..., count) to probabilities (..., 2^qubits), with `xp` NumPy or Torch."""
    bits = outcome_bits(qubits)
    chain = xp.asarray((-1.0) ** (bits[:, 1:] * bits[:, :-1]).sum(axis=1), dtype=theta.dtype)
    # Circuits lie along the last axis, where the arithmetic vectorises.
    half = xp.stack([angle.reshape(-1) for angle in xp.moveaxis(theta / 2, -1, 0)])
    state = xp.zeros((2**qubits, half.shape[1]), dtype=theta.dtype)
    state[0] = 1
    for index, (cos, sin) in enumerate(zip(xp.cos(half), xp.sin(half), strict=True)):
        qubit = index % qubits
        if index and not qubit:
            state = state * chain[:, None]
        low, high = xp.moveaxis(state.reshape(2**qubit, 2, -1, half.shape[1]), 1, 0)
        state = xp.stack([cos * low - sin * high, sin * low + cos * high], 1).reshape(state.shape)
    return (state * state).T.reshape(*theta.shape[:-1], 2**qubits)
