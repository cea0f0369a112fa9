"""Qubits, parameters and gates, counted on the built circuits."""

from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import pandas as pd
from qiskit import QuantumCircuit, transpile

from vqtsp.ansatz.base import Ansatz
from vqtsp.ansatz.onehot import OneHotAnsatz
from vqtsp.ansatz.swap import SwapAnsatz
from vqtsp.problem.instance import blank_instance
from vqtsp.tasks.storage import write_csv

SIZES = range(3, 12)
DEPTHS = (1, 2, 10, 30)


def transpiled_counts(ansatz: Ansatz, lean: bool = False) -> dict[str, int]:
    """What is left after Qiskit's usual optimisation, with every pair of qubits connected."""
    circuit = transpile(
        ansatz.circuit(lean=lean), basis_gates=["cx", "u"], optimization_level=2, seed_transpiler=0
    )
    gates = circuit.count_ops()
    return {
        "parameters": ansatz.num_parameters,
        "cx": gates.get("cx", 0),
        "one_qubit": gates.get("u", 0),
    }


def count_resources(circuit: QuantumCircuit) -> dict[str, int]:
    """The five rows of Table 1."""
    gates_of_width = Counter(len(instruction.qubits) for instruction in circuit.data)
    return {
        "qubits": circuit.num_qubits,
        "parameters": circuit.num_parameters,
        "one_qubit_gates": gates_of_width[1],
        "two_qubit_gates": gates_of_width[2],
        "cswap_gates": circuit.count_ops().get("cswap", 0),
    }


def both_ansatzes(n: int, depths: Iterable[int]) -> Iterator[tuple[dict[str, Any], Ansatz]]:
    """The swap ansatz at each depth and the one-hot ansatz, with the columns that name each."""
    for depth in depths:
        yield {"ansatz": "swap", "n": n, "depth": depth}, SwapAnsatz(blank_instance(n), depth)
    yield {"ansatz": "onehot", "n": n, "depth": 0}, OneHotAnsatz(blank_instance(n))


def resource_table() -> pd.DataFrame:
    """A row of counts for each ansatz, size and depth."""
    circuits = (each for n in SIZES for each in both_ansatzes(n, sorted({n - 1, *DEPTHS})))
    return pd.DataFrame(name | count_resources(ansatz.circuit()) for name, ansatz in circuits)


def run(table: Path) -> None:
    write_csv(table, resource_table())
