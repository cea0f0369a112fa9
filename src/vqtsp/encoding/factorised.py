"""The energy of a product state from its subsystems' measurements alone (Eqs. 19 to 23).

Every term of the Hamiltonian reads one or two registers, so their distributions are enough, and
the cost is polynomial in n. No sum over Pauli strings is needed.
"""

from collections.abc import Sequence
from functools import cache
from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import NDArray

from vqtsp.encoding.binary import BinaryEncoding
from vqtsp.errors import InputError
from vqtsp.problem.instance import Instance, Tour

Partition = Sequence[Sequence[int]]


@cache
def outcome_bits(qubits: int) -> NDArray:
    """A row of bits for each outcome. As on the device, qubit 0 is the index's leftmost bit."""
    bits = np.arange(2**qubits)[:, None] >> np.arange(qubits)[::-1] & 1
    bits.setflags(write=False)
    return bits


@cache
def chain_signs(qubits: int) -> NDArray:
    """The diagonal of a CZ between each qubit and the next."""
    bits = outcome_bits(qubits)
    return ((-1) ** (bits[:, 1:] * bits[:, :-1]).sum(axis=1)).astype(np.float32)


class ProductState:
    """A state of independent subsystems. `partition` lists the qubits of each.

    The methods take `distributions`: one array (..., 2^qubits) of probabilities for each subsystem.
    """

    def __init__(self, n: int, partition: Partition) -> None:
        self.encoding = BinaryEncoding(n)
        self.partition = [list(part) for part in partition]
        self.owner = {qubit: index for index, part in enumerate(partition) for qubit in part}
        qubits = self.encoding.num_qubits
        if sorted(q for part in partition for q in part) != [*range(qubits)] or not all(partition):
            raise InputError(f"the partition must hold each of the qubits 0 to {qubits - 1} once")

    def marginal(self, distributions: Any, qubits: Sequence[int]) -> NDArray:
        """The distribution of the number on `qubits`, least significant bit first."""
        numbers = outcome_bits(len(qubits))[:, ::-1]
        product = np.ones(1)
        for index in sorted({self.owner[qubit] for qubit in qubits}):
            part = self.partition[index]
            shared = [qubit for qubit in part if qubit in qubits]
            own = outcome_bits(len(part))[:, [part.index(qubit) for qubit in shared]]
            agree = (own[:, None] == numbers[:, [qubits.index(q) for q in shared]]).all(axis=2)
            product = product * (distributions[index] @ agree)
        return product

    def outcomes(self, tour: Sequence[int]) -> list[int]:
        """The outcome that each subsystem must give for this tour."""
        bits = self.encoding.encode(tour)
        return [int("".join(str(bits[qubit]) for qubit in part), 2) for part in self.partition]

    def probability(self, distributions: Any, tours: Sequence[Sequence[int]]) -> NDArray:
        """The chance that measuring every subsystem gives one of these tours."""
        wanted = map(self.outcomes, tours)
        factors = [[distributions[i][..., o] for i, o in enumerate(each)] for each in wanted]
        return np.prod(factors, axis=1).sum(axis=0)

    def likeliest(self, distributions: Any) -> Tour | None:
        """The likeliest bit string's tour, or None if it is infeasible."""
        bits = np.zeros(self.encoding.num_qubits, dtype=int)
        for part, distribution in zip(self.partition, distributions, strict=True):
            bits[part] = outcome_bits(len(part))[distribution.argmax()]
        return self.encoding.decode(bits.tolist())


class FactorisedEnergy:
    """The energy (Eq. 23) under Eq. 11, with the weights λ (`repetition`) and μ (`invalid`)."""

    def __init__(
        self, instance: Instance, partition: Partition, repetition: float, invalid: float
    ) -> None:
        self.state = ProductState(instance.n, partition)
        self.matrix, self.repetition, self.invalid = instance.matrix, repetition, invalid

    def __call__(self, distributions: Any) -> NDArray:
        registers, owner = self.state.encoding.registers, self.state.owner
        valid, codes = self.state.encoding.positions, 2**self.state.encoding.width
        cities = [self.state.marginal(distributions, qubits)[..., :valid] for qubits in registers]
        total = cities[0] @ self.matrix[0, 1:] + cities[-1] @ self.matrix[1:, 0]
        total += self.invalid * sum(1 - held.sum(axis=-1) for held in cities)
        # What two registers cost, by the cities that they hold.
        repeated = self.repetition * np.eye(valid)
        neighbours = repeated + self.matrix[1:, 1:]
        for i, j in combinations(range(valid), 2):
            if {owner[q] for q in registers[i]} & {owner[q] for q in registers[j]}:
                # One subsystem spans both registers, so they may be correlated.
                joint = self.state.marginal(distributions, registers[j] + registers[i])
                cost = neighbours if j == i + 1 else repeated
                total += joint @ np.pad(cost, (0, codes - valid)).ravel()
            elif j == i + 1:
                total += (cities[i] @ neighbours * cities[j]).sum(axis=-1)
            else:
                total += self.repetition * np.vecdot(cities[i], cities[j])
        return total
