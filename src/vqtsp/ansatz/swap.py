"""The register-swap ansatz (the paper's section 2.3)."""

from collections.abc import Sequence
from typing import Any

import torch
from qiskit import QuantumCircuit, QuantumRegister
from torch import Tensor

from vqtsp.ansatz.base import Ansatz
from vqtsp.ansatz.engines import swap_autograd, swap_torch
from vqtsp.ansatz.engines.lanes import WIDTH
from vqtsp.errors import InputError


class SwapAnsatz(Ansatz):
    """Layers of ancilla-controlled swaps of neighbouring registers, with one angle each.

    The engine "auto" takes the compiled kernel for float32 on the CPU, and Torch for the rest.
    """

    reads_distances = False

    @property
    def num_parameters(self) -> int:
        return self.depth * (self.instance.n - 2)

    def build(self, theta: Sequence[Any]) -> QuantumCircuit:
        registers = [
            QuantumRegister(self.encoding.width, f"r{i}") for i in range(self.encoding.positions)
        ]
        ancilla = QuantumRegister(1, "aux")
        circuit = QuantumCircuit(*registers, ancilla)
        for qubit, bit in enumerate(self.encoding.encode(range(self.instance.n))):
            if bit:
                circuit.x(qubit)
        for step, angle in enumerate(theta):
            i = step % (len(registers) - 1)
            if self.rotate_first:
                circuit.ry(2 * angle, ancilla)
            for left, right in zip(registers[i], registers[i + 1], strict=True):
                circuit.cswap(ancilla, left, right)
            if not self.rotate_first:
                circuit.ry(2 * angle, ancilla)
        return circuit

    def simulate(self, theta: Tensor) -> Tensor:
        engine = swap_autograd if self._uses_kernel(theta) else swap_torch
        return engine.probabilities(theta, self.encoding.positions, self.rotate_first)

    def expectation(self, theta: Tensor, values: Tensor) -> Tensor:
        theta = self._checked(theta)
        fits_kernel = values.shape in ((1, len(self.tours)), (len(theta), len(self.tours)))
        if not (self._uses_kernel(theta) and fits_kernel) or values.requires_grad:
            return super().expectation(theta, values)
        return swap_autograd.expectation(
            theta, values.to(theta), self.encoding.positions, self.rotate_first
        )

    def bytes_needed(self, runs: int, precision: torch.dtype) -> int:
        if self.engine == "torch" or precision != torch.float32:
            return super().bytes_needed(runs, precision)
        return 4 * len(self.tours) * (4 * WIDTH + 3 * runs) + 32 * runs * self.num_parameters

    def _uses_kernel(self, theta: Tensor) -> bool:
        suits = theta.dtype == torch.float32 and theta.device.type == "cpu"
        if self.engine == "kernel" and not suits:
            raise InputError(
                f"the kernel takes float32 on the CPU, not {theta.dtype} on {theta.device}: "
                "use the engine 'torch'"
            )
        return suits and self.engine != "torch"
