"""The slow twins of the kernels: plain Torch, and a walk through a circuit's gates.

Plain Torch takes any precision and device, but keeps a tape that grows with depth.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
import torch
from numpy.typing import NDArray
from qiskit import QuantumCircuit
from qiskit.quantum_info import Operator, Statevector
from torch import Tensor

from vqtsp.encoding.base import Encoding, read_tour
from vqtsp.problem.instance import Tour
from vqtsp.problem.tours import all_tours, tour_indices

QUBITS_A_PRODUCT = 4  # QAOA's mixer acts on so many at once, as one matrix
NEGLIGIBLE_AMPLITUDE = 1e-14


def swap_probabilities(theta: Tensor, positions: int, rotate_first: bool) -> Tensor:
    zero, one = swap_amplitudes(theta, positions, rotate_first)
    return zero * zero + one * one


def swap_amplitudes(theta: Tensor, positions: int, rotate_first: bool) -> tuple[Tensor, Tensor]:
    """The state as two real arrays (runs, tours): with the ancilla at 0, and with it at 1."""
    partners = tour_partners(positions).to(theta.device)
    # A run is a row, because Torch sums a column in an order that depends on the batch.
    zero = theta.new_zeros((len(theta), partners.shape[1]))
    one = torch.zeros_like(zero)
    zero[:, 0] = 1
    angles = theta.T[:, :, None]
    for step, (cos, sin) in enumerate(zip(angles.cos(), angles.sin(), strict=True)):
        partner = partners[step % len(partners)].expand_as(one)
        if not rotate_first:
            one = one.gather(1, partner)
        zero, one = cos * zero - sin * one, sin * zero + cos * one
        if rotate_first:
            one = one.gather(1, partner)
    return zero, one


@lru_cache(maxsize=4)
def tour_partners(positions: int) -> Tensor:
    """For each block and tour, the index of the tour that the block exchanges it with.

    This exchanges cities, where the kernel uses arithmetic, so each checks the other.
    """
    tours = all_tours(positions + 1)
    rows = []
    for i in range(1, positions):
        exchanged = tours.copy()
        exchanged[:, [i, i + 1]] = tours[:, [i + 1, i]]
        rows.append(torch.from_numpy(tour_indices(exchanged)))
    return torch.stack(rows)


def grover_gains(theta: Tensor, costs: Tensor, shares: Tensor) -> Tensor:
    """The twin of `gains` in grover.py."""

    def unit_phase(angle: Tensor) -> Tensor:
        return torch.complex(angle.cos(), angle.sin())

    gammas, betas = theta.T[::2, :, None], theta.T[1::2, :, None]
    phases = unit_phase(-gammas * costs.to(theta))
    state = torch.ones_like(phases[0])  # in units of |u⟩'s amplitude
    for phase, kick in zip(phases, unit_phase(-betas) - 1, strict=True):
        state = state * phase
        state = state + kick * (state * shares.to(theta)).sum(dim=1, keepdim=True)
    return state.real**2 + state.imag**2


def qaoa_probabilities(theta: Tensor, energies: Tensor) -> Tensor:
    """Each bit string's probability (runs, strings), from the diagonal of the Hamiltonian."""
    runs, qubits = len(theta), len(energies).bit_length() - 1
    whole, rest = divmod(qubits, QUBITS_A_PRODUCT)
    groups = [QUBITS_A_PRODUCT] * whole + ([rest] if rest else [])
    mixers = {size: _mixers(theta.T[1::2], size) for size in set(groups)}
    state: Any = 2 ** (-qubits / 2)
    for layer, gamma in enumerate(theta.T[::2, :, None]):
        angle = -gamma * energies
        state = state * torch.complex(angle.cos(), angle.sin())
        for size in groups:  # the leading qubits are mixed and go last, until all have been
            state = state.reshape(runs, 2**size, -1).mT @ mixers[size][layer]
        state = state.reshape(runs, -1)
    return state.real**2 + state.imag**2


def _mixers(betas: Tensor, qubits: int) -> Tensor:
    """exp(-iβX) on each of some qubits, as (layers, runs, outcomes, outcomes)."""
    cos, sin = betas.cos(), betas.sin()
    by_flips = [
        (-1j) ** flips * cos ** (qubits - flips) * sin**flips for flips in range(qubits + 1)
    ]
    outcomes = np.arange(2**qubits)
    flips = np.bitwise_count(outcomes[:, None] ^ outcomes).astype(np.int64)
    return torch.stack(by_flips, dim=-1)[..., torch.from_numpy(flips)]


def final_state(
    circuit: QuantumCircuit, negligible: float = NEGLIGIBLE_AMPLITUDE
) -> dict[int, complex]:
    """Follow the gates one by one, to the amplitudes by basis state, whose bit q is qubit q.

    This knows nothing of tours, so it checks the fast simulations. It keeps only the states that it
    reaches, so the 25 qubits of the six-city one-hot circuit take a moment.
    """
    state: dict[int, complex] = {0: 1}
    for matrix, qubits in _matrices(circuit, range(circuit.num_qubits)):
        # For each basis state of the gate, its bits in their places among all the qubits.
        placed = [
            sum((local >> b & 1) << qubit for b, qubit in enumerate(qubits))
            for local in range(len(matrix))
        ]
        touched = max(placed)
        images = {
            bits: [(placed[row], entry) for row, entry in enumerate(column) if entry]
            for bits, column in zip(placed, matrix.T.tolist(), strict=True)
        }
        following: dict[int, complex] = defaultdict(complex)
        for basis, amplitude in state.items():
            for bits, entry in images[basis & touched]:
                following[basis & ~touched | bits] += entry * amplitude
        state = {b: value for b, value in following.items() if abs(value) > negligible}
    return state


def dense_state(circuit: QuantumCircuit, negligible: float) -> dict[int, complex]:
    """The same by Qiskit's `Statevector`, which is faster where most states are reached."""
    state = Statevector.from_int(0, (2,) * circuit.num_qubits)
    for matrix, qubits in _matrices(circuit, range(circuit.num_qubits)):
        state = state.evolve(Operator(matrix), qubits) if qubits else state
    return {b: value for b, value in enumerate(state.data.tolist()) if abs(value) > negligible}


def _matrices(
    circuit: QuantumCircuit, places: Sequence[int]
) -> Iterator[tuple[NDArray, list[int]]]:
    """Each gate's matrix and qubits. A gate that is made of others is taken apart."""
    for instruction in circuit.data:
        gate = instruction.operation
        qubits = [places[circuit.find_bit(qubit).index] for qubit in instruction.qubits]
        if not instruction.is_standard_gate() and getattr(gate, "definition", None) is not None:
            yield from _matrices(gate.definition, qubits)
        elif not instruction.is_directive():
            yield Operator(gate).data, qubits


def tour_probabilities(circuit: QuantumCircuit, encoding: Encoding) -> dict[Tour | None, float]:
    """The probability of each tour that occurs, and under None that of no tour."""
    return tours_in(final_state(circuit), encoding)


def tours_in(state: dict[int, complex], encoding: Encoding, n: int = 0) -> dict[Tour | None, float]:
    totals: dict[Tour | None, float] = defaultdict(float)
    for basis, amplitude in state.items():
        bits = [basis >> qubit & 1 for qubit in range(encoding.num_qubits)]
        totals[read_tour(encoding, bits, n)] += abs(amplitude) ** 2
    return dict(totals)
