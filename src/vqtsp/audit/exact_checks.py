"""Quantities behind the paper's exact statements, from gate-level circuits and Pauli sums."""

import json
from math import ceil, log2
from pathlib import Path

import numpy as np
from qiskit import QuantumCircuit
from qiskit.quantum_info import Statevector

from vqtsp.ansatz.base import Ansatz
from vqtsp.ansatz.local import local_circuit, local_probabilities
from vqtsp.ansatz.onehot import OneHotAnsatz
from vqtsp.ansatz.swap import SwapAnsatz
from vqtsp.encoding.binary import BinaryEncoding
from vqtsp.encoding.factorised import FactorisedEnergy
from vqtsp.encoding.onehot import tour_qubo
from vqtsp.engines.slow import tour_probabilities
from vqtsp.files import write_text
from vqtsp.problem.instance import Instance, blank_instance
from vqtsp.problem.tours import all_tours
from vqtsp.seeds import stream

SIZES = (4, 5, 6)
PENALTY = 100  # any weight will do for an identity


def _instance(n: int) -> Instance:
    """An asymmetric instance, which is the harder case."""
    return Instance(stream("exact checks", n).integers(10, 51, (n, n)))


def _random_circuit(ansatz: Ansatz) -> QuantumCircuit:
    return ansatz.circuit(stream("exact checks").uniform(0, 2 * np.pi, ansatz.num_parameters))


def _outcomes(ansatz: Ansatz) -> dict:
    """Each tour's probability at random angles, and under None that of no tour."""
    return tour_probabilities(_random_circuit(ansatz), ansatz.encoding)


def _distance_error(n: int) -> float:
    instance, encoding, tours = _instance(n), BinaryEncoding(n), all_tours(n)
    diagonal = encoding.distance_term(instance).to_matrix(sparse=True).diagonal().real
    states = [sum(bit << q for q, bit in enumerate(encoding.encode(tour))) for tour in tours]
    return np.abs(diagonal[states] - instance.lengths(tours)).max()


def _penalty_expectation(n: int) -> float:
    ansatz = SwapAnsatz(_instance(n))
    penalties = ansatz.encoding.repetition_term() + ansatz.encoding.invalid_term()
    state = Statevector(_random_circuit(ansatz))
    return abs(state.expectation_value(penalties, list(range(penalties.num_qubits))))


def _factorisation_error(n: int, width: int) -> float:
    instance, encoding, rng = _instance(n), BinaryEncoding(n), stream("exact checks", n, width)
    qubits = list(range(encoding.num_qubits))
    partition = [qubits[first : first + width] for first in qubits[::width]]
    whole, local = QuantumCircuit(len(qubits)), []
    for part in partition:
        angles = rng.uniform(0, 2 * np.pi, 2 * len(part))
        whole.compose(local_circuit(angles.tolist(), len(part)), part, inplace=True)
        local.append(local_probabilities(angles, len(part)))
    full = Statevector(whole).expectation_value(encoding.hamiltonian(instance, PENALTY, PENALTY))
    return abs(FactorisedEnergy(instance, partition, PENALTY, PENALTY)(local) - full)


def exact_checks() -> dict[str, float]:
    """Each quantity, under the name that `check` gives it in config/claims.yaml."""
    swap = {n: _outcomes(SwapAnsatz(_instance(n))) for n in SIZES}
    hamiltonians = [BinaryEncoding(n).hamiltonian(_instance(n)) for n in SIZES]
    return {
        "qubo_qubits_at_six": tour_qubo(_instance(6)).ising().num_qubits,
        "data_qubit_mismatches": sum(
            BinaryEncoding(m + 1).num_qubits != m * ceil(log2(m)) for m in range(2, 65)
        ),
        "distance_error": max(map(_distance_error, SIZES)),
        "swap_leakage": max(outcomes.get(None, 0) for outcomes in swap.values()),
        "onehot_leakage": max(_outcomes(OneHotAnsatz(_instance(n))).get(None, 0) for n in SIZES),
        "penalty_expectation": max(map(_penalty_expectation, SIZES)),
        "unreachable_tours": sum(len(all_tours(n)) - len(set(swap[n]) - {None}) for n in SIZES),
        "swap_qubits_at_six": SwapAnsatz(blank_instance(6)).circuit().num_qubits,
        "off_diagonal_terms": sum(each.paulis.x.any(axis=1).sum() for each in hamiltonians),
        "factorisation_error": max(_factorisation_error(n, w) for n in SIZES for w in (2, 3)),
        "data_qubits_at_five": BinaryEncoding(5).hamiltonian(_instance(5)).num_qubits,
        "two_qubit_registers_at_five": sum(len(each) == 2 for each in BinaryEncoding(5).registers),
    }


def run(result: Path) -> None:
    write_text(result, json.dumps({name: float(value) for name, value in exact_checks().items()}))
