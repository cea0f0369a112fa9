"""The one-hot ansatz of Matsuo, Suzuki, Hamamura and Yamashita (arXiv:2006.05643).

This is a reconstruction: it spans exactly the permutation matrices and has the gate counts of
Table 1, but it was not compared with their circuit. Cities join one at a time. A W state picks
the newcomer's position, and whoever stood there moves to the end.
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise, product
from typing import Any

import numpy as np
import torch
from qiskit import QuantumCircuit
from torch import Tensor

from vqtsp.ansatz.base import Ansatz
from vqtsp.encoding.onehot import OneHotEncoding
from vqtsp.problem.tours import tour_indices


class OneHotAnsatz(Ansatz):
    layered = False
    reads_distances = False
    encoding_type = OneHotEncoding

    @property
    def num_parameters(self) -> int:
        return self.encoding.positions * (self.encoding.positions - 1) // 2

    def build(self, theta: Sequence[Any]) -> QuantumCircuit:
        qubit = self.encoding.qubit
        circuit = QuantumCircuit(self.encoding.num_qubits)
        _w_state(circuit, [qubit(0, 0), qubit(0, 1)], theta[:1])
        circuit.cx(qubit(0, 0), qubit(1, 1))
        circuit.cx(qubit(0, 1), qubit(1, 0))
        for new in range(2, self.encoding.positions):
            _w_state(circuit, [qubit(new, p) for p in range(new + 1)], theta[_angles_of(new)])
            for position, city in product(range(new), repeat=2):
                circuit.cswap(qubit(new, position), qubit(city, position), qubit(city, new))
        return circuit

    def simulate(self, theta: Tensor) -> Tensor:
        stay, move_on = theta.cos().square(), theta.sin().square()
        joint = theta.new_ones((len(theta), 1))
        for new in range(1, self.encoding.positions):
            reached, choices = theta.new_ones(len(theta)), []
            for j in range(self.num_parameters)[_angles_of(new)]:
                choices.append(reached * stay[:, j])
                reached = reached * move_on[:, j]
            # The longer factor goes last, where Torch vectorises.
            stage = torch.stack([*choices, reached], dim=1)
            joint = (stage[:, :, None] * joint[:, None, :]).flatten(1)
        order = _choice_of_each_tour(self.encoding.positions).to(theta.device)
        return joint.gather(1, order.expand(len(theta), -1))


def _angles_of(city: int) -> slice:
    return slice(city * (city - 1) // 2, city * (city + 1) // 2)


def _w_state(circuit: QuantumCircuit, qubits: list[int], angles: Sequence[Any]) -> None:
    """Exactly one qubit set, with amplitudes cos θ₁, -sin θ₁ cos θ₂, sin θ₁ sin θ₂ cos θ₃, ..."""
    circuit.x(qubits[0])
    for (previous, current), angle in zip(pairwise(qubits), angles, strict=True):
        circuit.ry(angle, current)
        circuit.cz(previous, current)
        circuit.ry(-angle, current)
    for previous, current in pairwise(qubits):
        circuit.cx(current, previous)


@lru_cache(maxsize=4)
def _choice_of_each_tour(positions: int) -> Tensor:
    """For each tour, the column of the joint distribution of choices that builds it."""
    tours = np.array([[0, 1, 2], [0, 2, 1]], dtype=np.int8)
    for city in range(3, positions + 1):
        grown = np.tile(np.pad(tours, ((0, 0), (0, 1)), constant_values=city), (city, 1, 1))
        for place in range(1, city):
            grown[place - 1][:, [place, city]] = grown[place - 1][:, [city, place]]
        tours = grown.reshape(-1, city + 1)
    return torch.from_numpy(np.argsort(tour_indices(tours)))
