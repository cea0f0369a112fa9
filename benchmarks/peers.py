"""The swap circuit on general-purpose simulators, set up once as their users would."""

import numpy as np
import pennylane as qml
from qiskit_aer import AerSimulator


def lightning(ansatz):
    """θ -> (energy, gradient), by lightning.qubit's adjoint method."""
    circuit = ansatz.circuit()
    terms = ansatz.encoding.distance_term(ansatz.instance).to_sparse_list()
    words = [qml.pauli.PauliWord(dict.fromkeys(qubits, "Z")) for _, qubits, _ in terms]
    hamiltonian = qml.Hamiltonian(
        [weight.real for _, _, weight in terms], [w.operation(wire_order=[0]) for w in words]
    )
    gates = [
        (step.operation.name, [circuit.find_bit(qubit).index for qubit in step.qubits])
        for step in circuit.data
    ]

    @qml.qnode(qml.device("lightning.qubit", wires=circuit.num_qubits), diff_method="adjoint")
    def energy(theta):
        angles = iter(theta)
        for name, wires in gates:
            if name == "ry":
                qml.RY(2 * next(angles), wires)
            else:
                {"x": qml.X, "cswap": qml.CSWAP}[name](wires)
        return qml.expval(hamiltonian)

    def evaluate(theta):
        derivative = qml.grad(energy)
        gradient = derivative(qml.numpy.array(theta, dtype=float, requires_grad=True))
        return float(derivative.forward), np.asarray(gradient)

    return evaluate


def aer(ansatz):
    """θ -> (energy, None). Aer has no adjoint gradient."""
    circuit, hamiltonian = ansatz.circuit(), ansatz.encoding.distance_term(ansatz.instance)
    circuit.save_expectation_value(hamiltonian, range(hamiltonian.num_qubits))
    simulator = AerSimulator(method="statevector", max_parallel_threads=1)

    def evaluate(theta):
        result = simulator.run(circuit.assign_parameters(theta), shots=1).result()
        return float(result.data()["expectation_value"]), None

    return evaluate
