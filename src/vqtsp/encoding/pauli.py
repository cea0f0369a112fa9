"""Collect functions of a few qubits into one sum of Pauli-Z strings."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray
from qiskit.quantum_info import SparsePauliOp
from scipy.linalg import hadamard


class DiagonalSum:
    """A diagonal operator, kept as a weight for each set of qubits that carries a Z."""

    def __init__(self, num_qubits: int) -> None:
        self.num_qubits = num_qubits
        self._weights: dict[tuple[int, ...], float] = defaultdict(float, {(): 0.0})

    def add(self, table: ArrayLike, *registers: Sequence[int]) -> None:
        """Add the sum of table[a, b, ...] P(a) P(b) ..., with one axis for each register.

        A register lists its qubits from the least significant bit. Multiplying out a projector
        (Eq. 7) gives one row of the Hadamard matrix.
        """
        weights = np.asarray(table, dtype=float)
        for size in weights.shape:
            weights = np.tensordot(weights, hadamard(size) / size, axes=(0, 0))
        # The bits of a flat index run through the registers, from the last one back.
        qubits = [qubit for register in reversed(registers) for qubit in register]
        for index in np.flatnonzero(weights).tolist():
            with_z = sorted(qubit for b, qubit in enumerate(qubits) if index >> b & 1)
            self._weights[tuple(with_z)] += weights.flat[index]

    def operator(self) -> SparsePauliOp:
        # Only exact zeros are dropped: a tolerance would depend on the unit of distance.
        terms = [
            ("Z" * len(qubits), qubits, weight)
            for qubits, weight in sorted(self._weights.items())
            if weight or not qubits
        ]
        return SparsePauliOp.from_sparse_list(terms, self.num_qubits)


def diagonal(operator: SparsePauliOp) -> NDArray:
    """The value of a sum of Pauli-Z strings on each basis state, by a Walsh transform."""
    values = np.zeros(2**operator.num_qubits)
    for _, qubits, weight in operator.to_sparse_list():
        values[sum(1 << qubit for qubit in qubits)] += weight.real
    for qubit in range(operator.num_qubits):
        without, with_z = values.reshape(-1, 2, 2**qubit).swapaxes(0, 1)
        values = np.stack([without + with_z, without - with_z], axis=1).ravel()
    return values
