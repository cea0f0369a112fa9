"""The faults that deep swap circuits would suffer on each snapshot. Nothing is simulated."""

from pathlib import Path

import numpy as np
import pandas as pd

from vqtsp.ansatz.measured import measured
from vqtsp.ansatz.swap import SwapAnsatz
from vqtsp.devices.gate.backends import Snapshot
from vqtsp.problem.instance import blank_instance
from vqtsp.studies.noise.pauli_faults import fault_chances, in_cx_and_u, route
from vqtsp.studies.noise.plan import NoiseStudy
from vqtsp.tasks.storage import write_csv


def run(study: NoiseStudy, table: Path) -> None:
    """Write the routed CX gates of each lean circuit, and the mean number of faults in a shot."""
    rows = []
    for snapshot in map(Snapshot, study.snapshots):
        device = in_cx_and_u(snapshot.target)
        for n, depth in study.deepest:
            ansatz = SwapAnsatz(blank_instance(n), depth)
            routed = route(measured(ansatz.circuit(lean=True), ansatz.encoding), device)
            cost = {"cx": routed.count_ops()["cx"], "faults": np.sum(fault_chances(routed, device))}
            rows.append({"snapshot": snapshot.name, "n": n, "depth": depth} | cost)
    write_csv(table, pd.DataFrame(rows))
