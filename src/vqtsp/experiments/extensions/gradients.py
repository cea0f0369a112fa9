"""The variance of the gradient at random angles, which a barren plateau makes vanish."""

from pathlib import Path

import numpy as np
import pandas as pd
import torch

from vqtsp.ansatz.swap import SwapAnsatz
from vqtsp.experiments.instances import load_instances
from vqtsp.experiments.storage import write_csv
from vqtsp.seeds import stream
from vqtsp.settings.extensions import GradientJob
from vqtsp.training.adam import one_thread, standardised


def gradient_variance(ansatz: SwapAnsatz, angles: np.ndarray) -> float:
    """Of standardised lengths, and averaged over all angles but the last, which does nothing."""
    theta = torch.tensor(angles, dtype=torch.float32, requires_grad=True)
    costs = torch.from_numpy(standardised(ansatz.lengths[None])).float()
    with one_thread():
        (slopes,) = torch.autograd.grad(ansatz.expectation(theta, costs).sum(), theta)
    return float(slopes[:, :-1].double().numpy().var(axis=0, ddof=1).mean())


def run(job: GradientJob, table: Path) -> None:
    rows, n = [], job.instances.n
    for index, instance in load_instances(job.instances).items():
        for depth in job.depths:
            ansatz, rng = (
                SwapAnsatz(instance, depth),
                stream(job.instances.seed, "slopes", n, index, depth),
            )
            variance = gradient_variance(
                ansatz, rng.uniform(0, 2 * np.pi, (job.samples, ansatz.num_parameters))
            )
            rows.append({"n": n, "depth": depth, "instance": index, "variance": variance})
    write_csv(table, pd.DataFrame(rows))
