"""Both mitigations on real Triangulum jobs: calibrate on one pass, and correct the others."""

from pathlib import Path
from typing import get_args

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from vqtsp.ansatz.local import local_probabilities
from vqtsp.nmr.mitigation import mitigate
from vqtsp.settings.nmr import QUBITS, Mitigation
from vqtsp.tasks.storage import write_csv


def read_passes(path: Path) -> dict[str, tuple[NDArray, NDArray]]:
    """The intended and the measured distributions of each pass, one row a job."""
    passes = {}
    for name, jobs in pd.read_csv(path, comment="#").groupby("pass", sort=False):
        angles = np.radians(jobs[["ry0_degrees", "ry1_degrees"]].to_numpy())
        read = jobs[["p00", "p01", "p10", "p11"]].to_numpy()
        passes[name] = local_probabilities(angles, QUBITS), read / read.sum(axis=1, keepdims=True)
    return passes


def run(jobs: Path, iterations: int, table: Path) -> None:
    """Write each mitigation's mean total variation distance, ½ Σ |p − q|, from what was meant."""
    passes, rows = read_passes(jobs), []
    for calibrated, corrected in [("first", "second"), ("second", "first"), ("first", "older")]:
        intended, read = passes[corrected]
        _, calibration = passes[calibrated]
        row = {"calibrated on": calibrated, "corrected": corrected, "jobs": len(read)}
        for mitigation in get_args(Mitigation):
            estimate = mitigate(read, calibration, mitigation, iterations)
            row[mitigation] = np.abs(estimate - intended).sum(axis=-1).mean() / 2
        rows.append(row)
    write_csv(table, pd.DataFrame(rows))
