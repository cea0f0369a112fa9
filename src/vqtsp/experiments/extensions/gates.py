"""Both ansätze in CX and one-qubit gates, with every pair of qubits connected."""

from pathlib import Path

import pandas as pd
from qiskit import transpile

from vqtsp.ansatz.base import Ansatz
from vqtsp.ansatz.onehot import OneHotAnsatz
from vqtsp.ansatz.swap import SwapAnsatz
from vqtsp.experiments.storage import write_csv
from vqtsp.problem.instance import blank_instance
from vqtsp.settings.extensions import Budgets


def transpiled_counts(ansatz: Ansatz) -> dict[str, int]:
    circuit = transpile(
        ansatz.circuit(), basis_gates=["cx", "u"], optimization_level=2, seed_transpiler=0
    )
    gates = circuit.count_ops()
    return {
        "parameters": ansatz.num_parameters,
        "cx": gates.get("cx", 0),
        "one_qubit": gates.get("u", 0),
    }


def run(job: Budgets, table: Path) -> None:
    rows = []
    for n in job.sizes:
        circuits = [("swap", SwapAnsatz(blank_instance(n), depth)) for depth in job.depths]
        for name, ansatz in [*circuits, ("onehot", OneHotAnsatz(blank_instance(n)))]:
            rows.append({"ansatz": name, "n": n, "depth": ansatz.depth} | transpiled_counts(ansatz))
    write_csv(table, pd.DataFrame(rows))
