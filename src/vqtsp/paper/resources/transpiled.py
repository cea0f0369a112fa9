"""A circuit's cost in CX and one-qubit gates, with every pair of qubits connected."""

from qiskit import transpile

from vqtsp.ansatz.base import Ansatz


def transpiled_counts(ansatz: Ansatz, lean: bool = False) -> dict[str, int]:
    """The parameters and gates that are left after Qiskit's usual optimisation."""
    circuit = transpile(
        ansatz.circuit(lean=lean), basis_gates=["cx", "u"], optimization_level=2, seed_transpiler=0
    )
    gates = circuit.count_ops()
    return {
        "parameters": ansatz.num_parameters,
        "cx": gates.get("cx", 0),
        "one_qubit": gates.get("u", 0),
    }
