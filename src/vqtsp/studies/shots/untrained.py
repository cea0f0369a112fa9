"""The control of the shots study: the same circuit, left at the same starting angles."""

from pathlib import Path

import numpy as np
import pandas as pd
import torch

from vqtsp.problem.instance import Instance
from vqtsp.studies.shots.classical import checkpoints
from vqtsp.studies.shots.trained import shot_runs
from vqtsp.tasks.scoring import score
from vqtsp.tasks.storage import read_instances, write_csv
from vqtsp.training.adam import one_thread


def untrained_curves(
    instances: dict[int, Instance], starts: int, budget: int, seed: int
) -> pd.DataFrame:
    """Give the exact chances behind `shots.curves`, for angles that never move.

    After k shots a run holds an optimal tour with the chance 1 - (1 - P(optimal))^k.
    """
    ansatz, lengths, theta, _ = shot_runs(instances, starts, seed)
    with one_thread():
        probabilities = ansatz.probabilities(torch.from_numpy(theta).float()).numpy()
    scores = score(ansatz.tours, lengths, probabilities)
    rows = []
    for total in checkpoints(budget):
        where = {"instance": np.repeat(list(instances), starts), "evaluations": total}
        found = {"held": 1 - (1 - scores["p_optimal"]) ** total, "likeliest": scores["success"]}
        rows.append(pd.DataFrame(where | found))
    return pd.concat(rows).groupby(["instance", "evaluations"]).mean().reset_index()


def run(instances: Path, starts: int, budget: int, seed: int, table: Path) -> None:
    """Write the control's curves, with the columns of the trained circuits'."""
    reported = read_instances(instances)
    found = untrained_curves(reported, starts, budget, seed)
    n = reported[min(reported)].n
    write_csv(table, found.assign(n=n, method="untrained", setting="starting angles"))
