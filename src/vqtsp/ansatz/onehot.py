"""The one-hot ansatz. docs/method.md says where it is from, and what it was compared with."""

from collections.abc import Sequence
from itertools import pairwise, product
from typing import Any

import torch
from qiskit import QuantumCircuit
from torch import Tensor

from vqtsp.ansatz.base import Ansatz
from vqtsp.ansatz.lean import with_signed_gates
from vqtsp.encoding.onehot import OneHotEncoding
from vqtsp.engines.onehot import choice_of_each_tour
from vqtsp.problem.instance import Instance


class OneHotAnsatz(Ansatz):
    """The one-hot ansatz that the paper compares with, on M² qubits for M = n - 1.

    We built it to the gate counts of Table 1, as a reconstruction of the circuit of Matsuo and
    others (arXiv:2006.05643). Its default wiring equals the circuit of SpinQit's
    `TSPSolver`, though nothing proves that the paper's authors used that.

    Cities join one at a time: a W state picks the newcomer's position, and whoever stood there
    moves to the end. The attributes are those of `Ansatz`. The last two arguments choose among four
    wirings, which all have the counts of Table 1.

    Args:
        instance: The cities, at most 11.
        depth: It must be None or 0.
        engine: It has no effect.
        rotate_first: It has no effect.
        transposed: Whether the W state picks the city for a new position, and not the position for
            a new city. Each choice then builds the inverse permutation.
        reversed_chain: Whether, from the third city on, the W chain begins at "stay at the end"
            and runs backwards.
    """

    layered = False
    reads_distances = False
    encoding_type = OneHotEncoding

    def __init__(
        self,
        instance: Instance,
        depth: int | None = None,
        *,
        engine: str = "auto",
        rotate_first: bool = False,
        transposed: bool = False,
        reversed_chain: bool = False,
    ) -> None:
        super().__init__(instance, depth, engine=engine, rotate_first=rotate_first)
        self.transposed = bool(transposed)
        self.reversed_chain = bool(reversed_chain)

    @property
    def num_parameters(self) -> int:
        """The number of angles, M (M - 1) / 2. A W state over r + 1 positions takes r."""
        return self.encoding.positions * (self.encoding.positions - 1) // 2

    def build(self, theta: Sequence[Any]) -> QuantumCircuit:
        """Make the W states and the controlled swaps, city by city.

        Qubit p M + v says that position p + 1 holds city v + 1.
        """
        qubit = self._qubit
        circuit = QuantumCircuit(self.encoding.num_qubits)
        _w_state(circuit, [qubit(0, 0), qubit(0, 1)], theta[:1])
        circuit.cx(qubit(0, 0), qubit(1, 1))
        circuit.cx(qubit(0, 1), qubit(1, 0))
        for new in range(2, self.encoding.positions):
            chain = [qubit(new, position) for position in range(new + 1)]
            _w_state(circuit, chain[::-1] if self.reversed_chain else chain, theta[_angles_of(new)])
            for position, city in product(range(new), repeat=2):
                circuit.cswap(qubit(new, position), qubit(city, position), qubit(city, new))
        return circuit

    def build_lean(self, theta: Sequence[Any]) -> QuantumCircuit:
        """Make swaps of at most five CX. One path leads to each tour, so signs do no harm."""
        return with_signed_gates(self.build(theta))

    def simulate(self, theta: Tensor) -> Tensor:
        """Multiply, for each tour, the chances of the choices of position that build it."""
        stay, move_on = theta.cos().square().unbind(1), theta.sin().square().unbind(1)
        joint = theta.new_ones((len(theta), 1))
        for new in range(1, self.encoding.positions):
            reached = theta.new_ones(len(theta))
            choices = []
            for j in range(self.num_parameters)[_angles_of(new)]:
                choices.append(reached * stay[j])
                reached = reached * move_on[j]
            # The longer factor goes last, where Torch vectorises.
            stage = torch.stack([*choices, reached], dim=1)
            joint = (stage[:, :, None] * joint[:, None, :]).flatten(1)
        order = choice_of_each_tour(self.encoding.positions, self.transposed, self.reversed_chain)
        return joint.gather(1, torch.from_numpy(order).to(theta.device).expand(len(theta), -1))

    def _qubit(self, city: int, position: int) -> int:
        """The qubit for a city at a position. Transposing exchanges the roles of the two."""
        if self.transposed:
            city, position = position, city
        return self.encoding.qubit(city, position)


def _angles_of(city: int) -> slice:
    return slice(city * (city - 1) // 2, city * (city + 1) // 2)


def _w_state(circuit: QuantumCircuit, qubits: list[int], angles: Sequence[Any]) -> None:
    """Set exactly one qubit, with amplitudes cos θ₁, -sin θ₁ cos θ₂, sin θ₁ sin θ₂ cos θ₃, ..."""
    circuit.x(qubits[0])
    for (previous, current), angle in zip(pairwise(qubits), angles, strict=True):
        circuit.ry(angle, current)
        circuit.cz(previous, current)
        circuit.ry(-angle, current)
    for previous, current in pairwise(qubits):
        circuit.cx(current, previous)
