"""Train as a device would: by SPSA, from sampled tours and their lengths alone."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor

from vqtsp.ansatz.base import Ansatz
from vqtsp.settings.gains import Gains
from vqtsp.training.objectives.base import Objective
from vqtsp.training.spsa import spsa


class SampledState(NamedTuple):
    """The `State` that an objective sees from shots. Each shot stands for one tour."""

    weights: Tensor

    def probabilities(self) -> Tensor:
        return self.weights

    def expectation(self, values: Tensor) -> Tensor:
        return (self.weights * values).sum(dim=1)


def sample_tours(probabilities: NDArray, shots: int, rng: np.random.Generator) -> NDArray:
    """Draw the indices (rows, shots) of tours from their probabilities (rows, tours)."""
    ladder = torch.from_numpy(probabilities).cumsum(dim=1)
    drawn = torch.from_numpy(1 - rng.random((len(ladder), shots))).to(ladder) * ladder[:, -1:]
    return torch.searchsorted(ladder, drawn).numpy()


def sampled_losses(objective: Objective, costs: NDArray, progress: float) -> NDArray:
    """From the costs (2, runs, shots) that two points drew, the loss (2, runs) of each."""
    _, runs, shots = costs.shape
    # The points are bound together, so that an objective's shift is the same for both.
    loss = objective.bind(torch.from_numpy(np.hstack(list(costs))))
    halves = torch.eye(2, dtype=torch.float64).repeat_interleave(shots, dim=1) / shots
    states = (SampledState(half.expand(runs, -1)) for half in halves)
    return np.array([loss(state, progress).numpy() for state in states])


def train_from_shots(
    ansatz: Ansatz,
    costs: NDArray,
    starts: NDArray,
    objective: Objective,
    gains: Gains,
    shots: int,
    iterations: int,
    rng: np.random.Generator,
) -> Iterator[tuple[NDArray, NDArray]]:
    """After each iteration, the angles and the tours (runs, 2 * shots) that it drew."""
    runs = len(starts)
    drawn = np.empty((2, runs, shots), dtype=int)

    def loss(iteration: int, points: NDArray) -> NDArray:
        theta = torch.from_numpy(points.reshape(2 * runs, -1)).float()
        drawn.flat[:] = sample_tours(ansatz.probabilities(theta).numpy(), shots, rng)
        drawn_costs = costs[np.arange(runs)[:, None], drawn]
        return sampled_losses(objective, drawn_costs, iteration / iterations)

    for theta in spsa(loss, starts, rng.integers(2**62, size=runs).tolist(), gains, iterations):
        yield theta, np.hstack(list(drawn))
