"""Qubits, parameters and gates, counted on the built circuits."""

from collections import Counter
from pathlib import Path

import pandas as pd
from qiskit import QuantumCircuit

from vqtsp.ansatz.onehot import OneHotAnsatz
from vqtsp.ansatz.swap import SwapAnsatz
from vqtsp.experiments.storage import write_csv
from vqtsp.problem.instance import blank_instance

SIZES = range(3, 12)
DEPTHS = (1, 2, 10, 30)


def count_resources(circuit: QuantumCircuit) -> dict[str, int]:
    widths = Counter(len(instruction.qubits) for instruction in circuit.data)
    return {
        "qubits": circuit.num_qubits,
        "parameters": circuit.num_parameters,
        "one_qubit_gates": widths[1],
        "two_qubit_gates": widths[2],
        "cswap_gates": circuit.count_ops().get("cswap", 0),
    }


def resource_table() -> pd.DataFrame:
    rows = []
    for n in SIZES:
        circuits = [("swap", SwapAnsatz(blank_instance(n), d)) for d in sorted({n - 1, *DEPTHS})]
        for name, ansatz in [*circuits, ("onehot", OneHotAnsatz(blank_instance(n)))]:
            identity = {"ansatz": name, "n": n, "depth": ansatz.depth}
            rows.append(identity | count_resources(ansatz.circuit()))
    return pd.DataFrame(rows)


def run(table: Path) -> None:
    write_csv(table, resource_table())
