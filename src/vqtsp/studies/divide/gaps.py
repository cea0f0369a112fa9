"""Divide and conquer as `vqtsp solve` runs it, against the exact optimum."""

from pathlib import Path

import numpy as np
import pandas as pd

from vqtsp.settings.solve import Annealing
from vqtsp.solving.methods import DivideTrainer
from vqtsp.solving.multistart import train_all
from vqtsp.solving.register_product import RegisterProduct
from vqtsp.tasks.storage import read_csv, read_instances, write_csv


def run(instances: Path, starts: int | None, annealing: Annealing, seed: int, table: Path) -> None:
    """Write each instance's gap to the optimum in percent, for the best and the median start."""
    optima = read_csv(instances).set_index("instance")["optimal_length"]
    rows = []
    for index, instance in read_instances(instances).items():
        trainer = DivideTrainer(RegisterProduct(instance), annealing)
        count = starts or trainer.default_starts
        trained = train_all(trainer, count, (seed, "divide"), most_workers=1)
        best_first = sorted((outcome for outcome, _ in trained), key=lambda outcome: outcome.rank)
        lengths = np.array([instance.length(each.tour) for each in best_first if each.tour])
        gaps = 100 * (lengths / optima[index] - 1)
        rows.append(
            {
                "n": instance.n,
                "instance": index,
                "qubits": trainer.product.width,
                "starts": count,
                "valid": len(gaps) / count,
                "gap": gaps[0] if len(gaps) else np.nan,
                "median_gap": np.median(gaps) if len(gaps) else np.nan,
            }
        )
    write_csv(table, pd.DataFrame(rows))
