"""SpinQit's side: python in_spinqit.py CASES.json ANSWERS.json. It uses nothing of vqtsp."""

import json
import sys
from pathlib import Path

import numpy as np
from scipy import sparse
from spinqit import CSWAP, CX, CZ, Circuit, Ry, TSPSolver, X, generate_hamiltonian_matrix
from spinqit.algorithm.loss import expval
from spinqit.interface.qlayer import QLayer
from stopwatch import timed_gradient

ANCILLA = 0  # before the registers, as in Eq. 15
PENALTY = 100  # it costs a tour nothing, so any weight outside the tours would show
GATE_NAMES = {X: "x", Ry: "ry", CZ: "cz", CX: "cx", CSWAP: "cswap"}


def registers_of(n):
    """The qubits of each of M registers of k bits (Eqs. 5 and 6)."""
    m = n - 1
    k = int(np.ceil(np.log2(m)))
    return [[1 + i * k + b for b in range(k)] for i in range(m)]


def swap_circuit(n, depth):
    """Eqs. 12 to 15, from the tour in which register i holds the code i."""
    registers = registers_of(n)
    circuit = Circuit()
    circuit.allocateQubits(1 + np.size(registers))
    theta = circuit.add_params(shape=depth * (n - 2))
    for code, register in enumerate(registers):
        for b, qubit in enumerate(register):
            if code >> b & 1:
                circuit << (X, qubit)
    for layer in range(depth):
        for i in range(n - 2):
            for left, right in zip(registers[i], registers[i + 1], strict=True):
                circuit << (CSWAP, [ANCILLA, left, right])
            circuit << (Ry, ANCILLA, 2 * theta[layer * (n - 2) + i])
    return circuit


def distance_hamiltonian(matrix):
    """Eq. 10, with city 0 as the start. The code a stands for city a + 1."""
    registers = registers_of(len(matrix))
    m, qubits = len(registers), 1 + np.size(registers)
    states = np.arange(2**qubits)
    z = [1 - 2 * (states >> (qubits - 1 - q) & 1) for q in range(qubits)]  # qubit 0 is leftmost

    def projector(i, a):  # Eq. 7
        factors = [(1 + (-1) ** (a >> b & 1) * z[q]) / 2 for b, q in enumerate(registers[i])]
        return np.prod(factors, axis=0)

    p = [[projector(i, a) for a in range(m)] for i in range(m)]
    diagonal = sum(matrix[0, a + 1] * p[0][a] + matrix[a + 1, 0] * p[-1][a] for a in range(m))
    for i, a, b in np.ndindex(m - 1, m, m):
        diagonal += matrix[a + 1, b + 1] * p[i][a] * p[i + 1][b]
    return sparse.diags(diagonal, format="csr")


def solver_of(matrix):
    """SpinQit fixes the last city where we fix the first, so city 0 moves to the end."""
    return TSPSolver(len(matrix), np.roll(matrix, -1, axis=(0, 1)), PENALTY)


def onehot_circuit(solver, angles=None):
    """The circuit that SpinQit ships, at these angles or else with trainable ones."""
    m = solver.vertex_num - 1
    circuit = Circuit()
    qubits = circuit.allocateQubits(m * m)
    theta = circuit.add_params(shape=m * (m - 1) // 2) if angles is None else angles
    solver.backtrack(circuit, qubits, theta, m, m)
    return circuit


def simulate(circuit, hamiltonian, angles):
    """The local Torch simulator, which the paper names, on one thread."""
    options = {"backend_mode": "torch", "interface": "torch", "grad_method": "backprop"}
    layer = QLayer(circuit, expval(hamiltonian), **options)
    layer.config.configure_num_thread(1)
    return timed_gradient(layer, angles)


def answer(case):
    matrix, angles = np.array(case["matrix"]), case["angles"]
    if case["ansatz"] == "swap":
        circuit = swap_circuit(len(matrix), case["depth"])
        return simulate(circuit, distance_hamiltonian(matrix), angles)
    solver = solver_of(matrix)
    steps = onehot_circuit(solver, angles).instructions
    found = {"gates": [(GATE_NAMES[step.gate], step.qubits, step.params) for step in steps]}
    if case["simulated"]:
        hamiltonian = generate_hamiltonian_matrix(solver.tsp_graph_to_hamiltonian())
        found |= simulate(onehot_circuit(solver), hamiltonian, angles)
    return found


if __name__ == "__main__":
    cases, answers = map(Path, sys.argv[1:])
    answers.write_text(json.dumps([answer(case) for case in json.loads(cases.read_text())]))
