"""QAOA with a Grover mixer over the tours (Bärtschi and Eidenbenz, arXiv:2006.00354)."""

from collections.abc import Sequence
from functools import cached_property
from math import acos
from typing import Any

import numpy as np
import torch
from numpy.typing import ArrayLike
from qiskit import QuantumCircuit
from torch import Tensor

from vqtsp.ansatz.base import Ansatz, as_rows
from vqtsp.ansatz.lean import with_signed_gates
from vqtsp.ansatz.onehot import OneHotAnsatz
from vqtsp.ansatz.qaoa import evolve
from vqtsp.encoding.onehot import OneHotEncoding
from vqtsp.engines import grover, slow
from vqtsp.problem.tours import TIE_TOLERANCE


class GroverAnsatz(Ansatz):
    """From the even superposition |u⟩ of the tours, layers of exp(-iγC) and exp(-iβ|u⟩⟨u|).

    C is the length, scaled to mean 0 and deviation 1. The angles are γ₁, β₁, γ₂, β₂, ...
    """

    encoding_type = OneHotEncoding
    wants_gentle_distances = True

    @property
    def num_parameters(self) -> int:
        return 2 * self.depth

    def build(self, theta: Sequence[Any]) -> QuantumCircuit:
        """The one-hot circuit prepares |u⟩, up to signs that change no probability."""
        positions = self.encoding.positions
        # Each of the `left` places that remain in a W state gets cos² θ = 1 / left.
        even = [acos(left**-0.5) for size in range(2, positions + 1) for left in range(size, 1, -1)]
        prepare = OneHotAnsatz(self.instance).circuit(even)
        cost = self.encoding.hamiltonian(self.instance, penalty=0) / self._deviation
        mark = self._mark_all_zero()
        circuit = prepare.copy()
        for gamma, beta in zip(theta[::2], theta[1::2], strict=True):
            evolve(circuit, cost, gamma)
            circuit.compose(prepare.inverse().compose(mark), inplace=True)
            *_, flag = mark.data[-1].qubits
            circuit.rz(-beta, flag)
            circuit.compose(mark.inverse().compose(prepare), inplace=True)
        return circuit

    def build_lean(self, theta: Sequence[Any]) -> QuantumCircuit:
        """No swap meets |111⟩, and each Toffoli gate is undone around a diagonal gate."""
        return with_signed_gates(self.build(theta))

    def _mark_all_zero(self) -> QuantumCircuit:
        """Set the last gate's target if all qubits are 0, once the preparation is undone.

        Only the qubits that a W state rotates can then be 1, so the others are free as ancillas.
        """
        qubit, positions = self.encoding.qubit, self.encoding.positions
        rotated = [qubit(0, 1)]
        rotated += [qubit(city, at) for city in range(2, positions) for at in range(1, city + 1)]
        free = (each for each in range(self.encoding.num_qubits) if each not in rotated)
        circuit = QuantumCircuit(self.encoding.num_qubits)
        circuit.x(rotated)
        so_far, *others = rotated
        for following, ancilla in zip(others, free, strict=False):
            circuit.ccx(so_far, following, ancilla)
            so_far = ancilla
        return circuit

    def simulate(self, theta: Tensor) -> Tensor:
        chances, level_of_tour = self._by_level(theta)
        return chances[:, level_of_tour]

    def expectation(self, theta: Tensor, values: Tensor | ArrayLike) -> Tensor:
        values = as_rows(values)
        chances, level_of_tour = self._by_level(self._checked(theta))
        totals = chances.new_zeros(len(values), chances.shape[1])
        totals = totals.index_add(1, level_of_tour, values.to(chances))
        return (chances * totals).sum(dim=1)

    @cached_property
    def _deviation(self) -> float:
        """Of the lengths. If they differ by rounding alone, any unit will do."""
        unit = self.lengths.max() or 1.0
        deviation = (self.lengths / unit).std()
        return float(unit * (deviation if deviation > TIE_TOLERANCE else 1))

    @cached_property
    def _levels(self) -> tuple[Tensor, Tensor, Tensor]:
        """The distinct values of C, the share of the tours that has each, and each tour's level."""
        costs = (self.lengths - self.lengths.mean()) / self._deviation
        levels, index, counts = np.unique(costs, return_inverse=True, return_counts=True)
        return torch.tensor(levels), torch.tensor(counts / len(costs)), torch.tensor(index)

    def _by_level(self, theta: Tensor) -> tuple[Tensor, Tensor]:
        """Tours of one length keep one amplitude. Give its probability, and each tour's level."""
        costs, shares, level_of_tour = self._levels
        gains = grover.gains if self._uses_kernel(theta) else slow.grover_gains
        return gains(theta, costs, shares) / self._num_tours, level_of_tour.to(theta.device)
