"""Textbook QAOA on an encoding's whole Hamiltonian, simulated on every bit string."""

from abc import abstractmethod
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
import torch
from numpy.typing import NDArray
from qiskit import QuantumCircuit
from qiskit.quantum_info import SparsePauliOp
from torch import Tensor

from vqtsp.ansatz.base import Ansatz
from vqtsp.encoding.base import PENALTY_OVER_LONGEST_EDGE
from vqtsp.encoding.pauli import diagonal
from vqtsp.engines import qaoa, slow
from vqtsp.errors import InputError
from vqtsp.limits import free_bytes
from vqtsp.problem.instance import Instance

ALWAYS_FITS = 2**28  # bytes. Asking for the free memory would slow a small simulation down
ARRAYS_WITHOUT_A_TAPE = 8  # of complex numbers, for each run
MOST_QUBITS_IN_A_BATCH = 12


class Qaoa(Ansatz):
    """From |+⟩ on every qubit, layers of exp(-iγH) and of exp(-iβX) on each qubit.

    The angles are γ₁, β₁, γ₂, β₂, ... H is unscaled, and each of its penalties is `penalty` times
    the longest edge. The state leaves the tours, so their probabilities sum to less than 1.
    """

    leaves_the_tours = True

    def __init__(
        self,
        instance: Instance,
        depth: int | None = None,
        *,
        engine: str = "auto",
        rotate_first: bool = False,
        penalty: float = PENALTY_OVER_LONGEST_EDGE,
    ) -> None:
        super().__init__(instance, depth, engine=engine, rotate_first=rotate_first, penalty=penalty)
        self._require_memory(self._bytes(torch.float32, taped=False))
        self.trains_alone = self.encoding.num_qubits > MOST_QUBITS_IN_A_BATCH

    @property
    @abstractmethod
    def encoding_type(self) -> type[Any]:  # type: ignore[override]
        """All that a subclass sets."""

    @property
    def num_parameters(self) -> int:
        return 2 * self.depth

    @cached_property
    def angle_units(self) -> NDArray:
        """γ is natural in units of one over the change of H when a single bit flips."""
        terms = self.hamiltonian.to_sparse_list()
        squares = sum(len(qubits) * abs(weight) ** 2 for _, qubits, weight in terms)
        return np.tile([(squares / self.encoding.num_qubits) ** -0.5, 1], self.depth)

    def build(self, theta: Sequence[Any]) -> QuantumCircuit:
        circuit = QuantumCircuit(self.encoding.num_qubits)
        circuit.h(circuit.qubits)
        for gamma, beta in zip(theta[::2], theta[1::2], strict=True):
            evolve(circuit, self.hamiltonian, gamma)
            circuit.rx(2 * beta, circuit.qubits)
        return circuit

    def simulate(self, theta: Tensor) -> Tensor:
        return self._of_every_string(theta)[:, self._string_of_each_tour]

    def energy(self, theta: Tensor) -> Tensor:
        """The mean of the whole Hamiltonian, with its penalties."""
        theta = self._checked(theta)
        return (self._of_every_string(theta) * self._energies.to(theta)).sum(dim=1)

    def bytes_needed(self, runs: int, precision: torch.dtype) -> int:
        taped = self.engine == "torch" or precision != torch.float32
        return runs * self._bytes(precision, taped)

    @cached_property
    def _centred_energies(self) -> Tensor:
        """Without H's constant, which is a global phase, float32 keeps more digits."""
        return self._energies - self._energies.mean()

    @cached_property
    def _energies(self) -> Tensor:
        return torch.from_numpy(diagonal(self.hamiltonian))

    @cached_property
    def _string_of_each_tour(self) -> Tensor:
        bits = np.array([self.encoding.encode(tour) for tour in self.tours])
        return torch.from_numpy(bits @ (1 << np.arange(self.encoding.num_qubits)))

    def _of_every_string(self, theta: Tensor) -> Tensor:
        uses_kernel = self._uses_kernel(theta) and self.encoding.num_qubits >= qaoa.LANE_BITS
        taped = not uses_kernel and theta.requires_grad and torch.is_grad_enabled()
        self._require_memory(len(theta) * self._bytes(theta.dtype, taped))
        simulate = qaoa.probabilities if uses_kernel else slow.qaoa_probabilities
        return simulate(theta, self._centred_energies.to(theta))

    def _bytes(self, precision: torch.dtype, taped: bool) -> int:
        """The memory for one run."""
        a_layer = ARRAYS_WITHOUT_A_TAPE + self.encoding.num_qubits // slow.QUBITS_A_PRODUCT
        arrays = ARRAYS_WITHOUT_A_TAPE + (self.depth * a_layer if taped else 0)
        return arrays * 2**self.encoding.num_qubits * 2 * precision.itemsize

    def _require_memory(self, needed: int) -> None:
        if needed > ALWAYS_FITS and needed > (free := free_bytes()):
            raise InputError(
                f"QAOA on {self.instance.n} cities has {self.encoding.num_qubits} qubits, and "
                f"needs about {needed / 1e9:,.3g} GB of memory, of which {free / 1e9:,.1f} are free"
            )


def evolve(circuit: QuantumCircuit, hamiltonian: SparsePauliOp, gamma: Any) -> None:
    """Append the gates of exp(-iγH) for a sum of Pauli-Z strings, up to a global phase.

    Each term's parity is gathered on its last qubit. In the order of a Gray code, a term costs CX
    gates only where it differs from the one before.
    """
    by_target: dict[int, dict[int, float]] = defaultdict(dict)
    for _, qubits, weight in hamiltonian.to_sparse_list():
        if qubits:
            *others, target = sorted(qubits)
            by_target[target][sum(1 << qubit for qubit in others)] = float(weight.real)
    for target, weights in by_target.items():
        gathered = 0  # as a mask of qubits
        for wanted in sorted(weights, key=_place_in_gray_code):
            _add_parities(circuit, gathered ^ wanted, target)
            circuit.rz(2 * weights[wanted] * gamma, target)
            gathered = wanted
        _add_parities(circuit, gathered, target)


def _add_parities(circuit: QuantumCircuit, mask: int, target: int) -> None:
    for qubit in range(target):
        if mask >> qubit & 1:
            circuit.cx(qubit, target)


def _place_in_gray_code(mask: int) -> int:
    place = 0
    while mask:
        place, mask = place ^ mask, mask >> 1
    return place
