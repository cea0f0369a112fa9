"""Divide and conquer as `vqtsp solve` runs it, against the exact optimum."""

from pathlib import Path

import numpy as np
import pandas as pd

from vqtsp.ansatz.product import RegisterProduct
from vqtsp.experiments.instances import load_instances
from vqtsp.experiments.storage import write_csv
from vqtsp.problem.held_karp import HeldKarp
from vqtsp.settings.extensions import DivideJob
from vqtsp.solving.methods import Divide
from vqtsp.solving.multistart import train_all


def run(job: DivideJob, table: Path) -> None:
    rows = []
    for index, instance in load_instances(job.instances).items():
        method = Divide(RegisterProduct(instance), job.annealing)
        starts, identity = job.starts or method.default_starts, (job.instances.seed, "divide")
        outcomes = [outcome for outcome, _ in train_all(method, starts, identity, most_workers=1)]
        best, optimum = min(outcomes, key=lambda outcome: outcome.rank), HeldKarp(instance).length
        gaps = [100 * (instance.length(o.tour) / optimum - 1) for o in outcomes if o.tour]
        rows.append(
            {
                "n": instance.n,
                "instance": index,
                "qubits": method.product.width,
                "starts": starts,
                "valid": len(gaps) / starts,
                "gap": 100 * (instance.length(best.tour) / optimum - 1) if best.tour else np.nan,
                "median_gap": np.median(gaps) if gaps else np.nan,
            }
        )
    write_csv(table, pd.DataFrame(rows))
