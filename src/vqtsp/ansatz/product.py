"""Divide and conquer with one register in each subsystem, for many cities."""

from collections.abc import Sequence
from math import ceil, log2

from qiskit import QuantumCircuit

from vqtsp.ansatz.local import local_circuit, num_angles
from vqtsp.encoding.base import default_penalty
from vqtsp.encoding.binary import BinaryEncoding
from vqtsp.encoding.factorised import FactorisedEnergy
from vqtsp.errors import InputError
from vqtsp.problem.instance import Instance

MAX_CITIES = 65


class RegisterProduct:
    """A local circuit for each register. Its outcome's index is the register's code."""

    def __init__(self, instance: Instance, depth: int | None = None) -> None:
        if instance.n > MAX_CITIES:
            width = ceil(log2(instance.n - 1))
            angles = int(1.5 * 2**width) * (instance.n - 1)
            raise InputError(
                f"{instance.n} cities would need {instance.n - 1} circuits of {width} qubits, with "
                f"about {angles:,} angles. Divide and conquer takes "
                f"up to {MAX_CITIES} cities: use a classical solver such as LKH or Concorde"
            )
        self.instance, self.encoding = instance, BinaryEncoding(instance.n)
        self.width = self.encoding.width
        # Half as many angles again as the register has outcomes, so that all can be set freely.
        self.depth = ceil(1.5 * 2**self.width / self.width) - 1 if depth is None else depth
        self.shape = self.encoding.positions, num_angles(self.width, self.depth)
        self.num_parameters = self.shape[0] * self.shape[1]
        partition = [register[::-1] for register in self.encoding.registers]
        penalty = default_penalty(instance)
        self.energy = FactorisedEnergy(instance, partition, penalty, penalty)

    def circuit(self, theta: Sequence[float]) -> QuantumCircuit:
        """All the subsystems side by side. No gate joins two of them."""
        whole, size = QuantumCircuit(self.encoding.num_qubits), self.shape[1]
        for index, part in enumerate(self.energy.state.partition):
            own = local_circuit(theta[index * size : (index + 1) * size], self.width)
            whole.compose(own, part, inplace=True)
        return whole
