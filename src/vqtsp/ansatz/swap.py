"""The register-swap ansatz (the paper's section 2.3)."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import torch
from numpy.typing import ArrayLike
from qiskit import QuantumCircuit, QuantumRegister
from torch import Tensor

from vqtsp.ansatz.base import Ansatz, as_rows
from vqtsp.ansatz.lean import REGISTER_COUNTS, parity_circuit, with_signed_gates
from vqtsp.engines import autograd, slow
from vqtsp.engines.lanes import WIDTH
from vqtsp.engines.swap import paired
from vqtsp.errors import InputError
from vqtsp.limits import MAX_ENUMERATED_CITIES, MAX_SWAP_CITIES


class SwapAnsatz(Ansatz):
    """The paper's ansatz: layers of ancilla-controlled swaps of neighbouring registers.

    Each of M = n - 1 registers holds the city at one position, starting from the tour
    0, 1, ..., n - 1. A block swaps two neighbouring registers if the ancilla is 1, and then applies
    Ry(2θ) to the ancilla (Eqs. 12 and 13). A layer has a block for each of the M - 1 pairs of
    neighbours (Eq. 14). `Ansatz` describes the arguments, the attributes and the shared methods.
    """

    reads_distances = False
    _most_cities = MAX_SWAP_CITIES

    @cached_property
    def trains_alone(self) -> bool:  # type: ignore[override]
        """From ten cities on, one run fills the kernel's lanes."""
        return self.encoding.positions >= paired.FEWEST_PAIRED_POSITIONS

    @property
    def num_parameters(self) -> int:
        """The number of angles, L (n - 2): one for each block (Eq. 16)."""
        return self.depth * (self.instance.n - 2)

    def build(self, theta: Sequence[Any]) -> QuantumCircuit:
        """Make the gates of Eqs. 12 to 15, layer by layer, with the ancilla as the last qubit."""
        width, positions = self.encoding.width, self.encoding.positions
        registers = [QuantumRegister(width, f"r{i}") for i in range(positions)]
        ancilla = QuantumRegister(1, "aux")
        circuit = QuantumCircuit(*registers, ancilla)
        circuit.compose(self.first_tour_circuit(ancillas=1), inplace=True)
        for step, angle in enumerate(theta):
            i = step % (positions - 1)
            if self.rotate_first:
                circuit.ry(2 * angle, ancilla)
            for left, right in zip(registers[i], registers[i + 1], strict=True):
                circuit.cswap(ancilla, left, right)
            if not self.rotate_first:
                circuit.ry(2 * angle, ancilla)
        return circuit

    def build_lean(self, theta: Sequence[Any]) -> QuantumCircuit:
        """Make swaps of three to five CX a bit. Each tour's amplitude gains a fixed sign."""
        circuit = self.build(theta)
        if self.encoding.positions in REGISTER_COUNTS:
            empty = circuit.copy_empty_like()
            circuit = parity_circuit(self.encoding, theta, self.rotate_first, empty)
        return with_signed_gates(circuit)

    def simulate(self, theta: Tensor) -> Tensor:
        """Follow two real amplitudes for each tour, one for each state of the ancilla."""
        if self._uses_kernel(theta):
            return autograd.probabilities(theta, self._layout())
        if self.instance.n > MAX_ENUMERATED_CITIES:
            raise InputError(
                f"only the kernel simulates {self.instance.n} cities: use float32 angles on the "
                "CPU, and the engine 'auto'"
            )
        return slow.swap_probabilities(theta, self.encoding.positions, self.rotate_first)

    def amplitudes(self, theta: Tensor) -> Tensor:
        """The state (Eq. 15), which is real. It is computed in plain Torch, for up to 11 cities.

        Args:
            theta: Floating-point angles of shape (runs, num_parameters).

        Returns:
            A differentiable tensor (runs, 2, tours): the ancilla's value, and the row of `tours`.

        Raises:
            InputError: The angles have the wrong shape, or there are too many cities.
        """
        theta, positions = self._checked(theta), self.encoding.positions
        return torch.stack(slow.swap_amplitudes(theta, positions, self.rotate_first), dim=1)

    def expectation(self, theta: Tensor, values: Tensor | ArrayLike) -> Tensor:
        """The mean Σ p(t) values(t). The kernel finds it without storing the probabilities."""
        theta, values = self._checked(theta), as_rows(values)
        if self._uses_kernel(theta):
            return autograd.expectation(theta, values, self._layout())
        return super().expectation(theta, values)

    def bytes_needed(self, runs: int, precision: torch.dtype) -> int:
        """An estimate of the bytes for one gradient. The kernel keeps no tape of its states."""
        if self.engine == "torch" or precision != torch.float32:
            return super().bytes_needed(runs, precision)
        # For each tour: two amplitudes and their adjoints in each run that the kernel holds, and
        # three copies of each run's probability. For each angle: eight numbers, which cover its
        # gradient and the optimiser's state.
        held = 1 if self.trains_alone else WIDTH
        numbers = self._num_tours * (4 * held + 3 * runs) + 8 * runs * self.num_parameters
        return numbers * precision.itemsize

    def _layout(self) -> autograd.Layout:
        return paired.layout(self.encoding.positions, self.rotate_first)
