"""Follow a Qiskit circuit gate by gate, keeping only the basis states that it reaches.

This knows nothing of tours, so it checks the fast simulations. Unlike a dense state vector, it
handles the 25 qubits of the six-city one-hot circuit in a moment.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from numpy.typing import NDArray
from qiskit import QuantumCircuit
from qiskit.quantum_info import Operator

from vqtsp.encoding.base import Encoding
from vqtsp.problem.instance import Tour

NEGLIGIBLE_AMPLITUDE = 1e-14


def final_state(circuit: QuantumCircuit) -> dict[int, complex]:
    """Amplitudes by basis state, whose bit q is qubit q."""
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
        state = {b: value for b, value in following.items() if abs(value) > NEGLIGIBLE_AMPLITUDE}
    return state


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
    totals: dict[Tour | None, float] = defaultdict(float)
    for basis, amplitude in final_state(circuit).items():
        bits = [basis >> qubit & 1 for qubit in range(encoding.num_qubits)]
        totals[encoding.decode(bits)] += abs(amplitude) ** 2
    return dict(totals)
