"""What the study measures beside the success of training."""

from pathlib import Path

import numpy as np
import pandas as pd
import torch

from vqtsp.ansatz.swap import SwapAnsatz
from vqtsp.problem.tours import all_lengths, is_shortest
from vqtsp.seeds import stream
from vqtsp.tasks.storage import read_instances, write_csv
from vqtsp.training.adam import one_thread
from vqtsp.training.preparation import standardised


def gradient_variance(ansatz: SwapAnsatz, angles: np.ndarray) -> float:
    """The variance of the standardised energy's slope over the rows of `angles`.

    A barren plateau makes it vanish. It is averaged over all angles but the idle last one.
    """
    theta = torch.tensor(angles, dtype=torch.float32, requires_grad=True)
    costs = torch.from_numpy(standardised(ansatz.lengths[None])).float()
    with one_thread():
        (slopes,) = torch.autograd.grad(ansatz.expectation(theta, costs).sum(), theta)
    return float(slopes[:, :-1].double().numpy().var(axis=0, ddof=1).mean())


def sample_gradients(
    instances: Path, depths: list[int], samples: int, seed: int, table: Path
) -> None:
    """Write the variance for each instance and depth."""
    rows = []
    for index, instance in read_instances(instances).items():
        for depth in depths:
            ansatz = SwapAnsatz(instance, depth)
            rng = stream(seed, "slopes", instance.n, index, depth)
            angles = rng.uniform(0, 2 * np.pi, (samples, ansatz.num_parameters))
            variance = gradient_variance(ansatz, angles)
            rows.append({"n": instance.n, "depth": depth, "instance": index, "variance": variance})
    write_csv(table, pd.DataFrame(rows))


def guess_tours(instances: Path, guesses: int, table: Path) -> None:
    """The control: write the exact chance, in percent, that the best random guess is optimal."""
    rows = []
    for index, instance in read_instances(instances).items():
        miss = 1 - is_shortest(all_lengths(instance)).mean()
        success = 100 * (1 - miss**guesses)
        rows.append({"n": instance.n, "instance": index, "guesses": guesses, "success": success})
    write_csv(table, pd.DataFrame(rows))
