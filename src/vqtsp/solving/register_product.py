"""Divide and conquer with one register in each subsystem, for many cities."""

from collections.abc import Sequence
from math import ceil, prod

import numpy as np
from qiskit import QuantumCircuit

from vqtsp.ansatz.local import local_circuit, num_angles
from vqtsp.encoding.base import default_penalty
from vqtsp.encoding.binary import BinaryEncoding
from vqtsp.encoding.factorised import FactorisedEnergy
from vqtsp.errors import InputError
from vqtsp.limits import MAX_DIVIDE_CITIES
from vqtsp.problem.instance import Instance

MAX_CITIES = MAX_DIVIDE_CITIES
# Half as many angles again as a register has outcomes, so that all can be set freely.
ANGLES_AN_OUTCOME = 1.5


class RegisterProduct:
    """A local circuit for each register. Its outcome's index is the register's code.

    The angles of one run are flat, or of `shape`, which is (registers, angles of one).
    """

    def __init__(self, instance: Instance, depth: int | None = None) -> None:
        self.instance = instance
        self.encoding = BinaryEncoding(instance.n)
        self.width, registers = self.encoding.width, self.encoding.positions
        wanted = ANGLES_AN_OUTCOME * 2**self.width
        if instance.n > MAX_CITIES:
            raise InputError(
                f"{instance.n} cities would need {registers} circuits of {self.width} qubits, with "
                f"about {int(wanted) * registers:,} angles. Divide and conquer takes "
                f"up to {MAX_CITIES} cities: use a classical solver such as LKH or Concorde"
            )
        self.depth = ceil(wanted / self.width) - 1 if depth is None else depth
        self.shape = registers, num_angles(self.width, self.depth)
        self.num_parameters = prod(self.shape)
        partition = [register[::-1] for register in self.encoding.registers]
        penalty = default_penalty(instance)
        self.energy = FactorisedEnergy(instance, partition, penalty, penalty)

    def circuit(self, theta: Sequence[float], lean: bool = False) -> QuantumCircuit:
        """All the subsystems side by side. No gate joins two of them, and none can be spared."""
        whole = QuantumCircuit(self.encoding.num_qubits)
        rows = np.reshape(theta, self.shape).tolist()
        for part, angles in zip(self.energy.state.partition, rows, strict=True):
            whole.compose(local_circuit(angles, self.width), part, inplace=True)
        return whole
