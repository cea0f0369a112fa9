"""Train many independent runs side by side with `torch.optim.Adam`."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor

from vqtsp.ansatz.base import Ansatz
from vqtsp.seeds import stream
from vqtsp.settings.training import Recipe

# Vectorised code rounds the leftover elements of an array differently. With whole vectors only,
# a run's result does not depend on the batch that it is in.
RUNS_A_VECTOR = 16


@dataclass(frozen=True)
class ExactState:
    ansatz: Ansatz
    theta: Tensor

    def probabilities(self) -> Tensor:
        return self.ansatz.probabilities(self.theta)

    def expectation(self, values: Tensor) -> Tensor:
        return self.ansatz.expectation(self.theta, values)


@contextmanager
def one_thread() -> Iterator[None]:
    """Sums then have one order. Denormals, which are slow, are flushed in this thread."""
    threads = torch.get_num_threads()
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    try:
        yield
    finally:
        torch.set_flush_denormal(False)
        torch.set_num_threads(threads)


def standardised(lengths: NDArray) -> NDArray:
    """Adam ignores the scale and offset of the energy, but its ε and float32 do not."""
    centred = lengths - lengths.mean(axis=-1, keepdims=True)
    size = np.abs(centred).max(axis=-1, keepdims=True)
    centred /= np.where(size > 0, size, 1)
    return centred / np.where(size > 0, centred.std(axis=-1, keepdims=True), 1)


def whole_vectors(rows: NDArray) -> NDArray:
    return np.pad(rows, ((0, -len(rows) % RUNS_A_VECTOR), (0, 0)), mode="edge")


def train(
    ansatz: Ansatz,
    lengths: NDArray,
    starts: NDArray,
    recipe: Recipe,
    on_step: Callable[[int, Tensor], None] | None = None,
) -> tuple[NDArray, NDArray]:
    """The final angles and tour probabilities of each run.

    `lengths` has one row of tour lengths for all runs, or one for each. `on_step` gets the number
    of steps done and the angles.
    """
    dtype, runs = getattr(torch, recipe.precision), len(starts)
    costs = standardised(lengths if len(lengths) == 1 else whole_vectors(lengths))
    theta = torch.tensor(whole_vectors(starts), dtype=dtype, requires_grad=True)
    with one_thread():
        # Only the shortest tours would have any weight under a sharp objective, even where a
        # shallow circuit cannot prepare them. What it never prepares may cost anything.
        costs = np.where(_reachable(ansatz, dtype), costs, costs.max(axis=1, keepdims=True))
        loss = recipe.make_objective().bind(torch.from_numpy(costs).to(dtype))
        optimiser = torch.optim.Adam([theta], lr=recipe.learning_rate, fused=True)
        for step in range(recipe.steps):
            if on_step:
                on_step(step, theta.detach()[:runs])
            progress = step / recipe.steps
            optimiser.param_groups[0]["lr"] = recipe.learning_rate * _decay(recipe, progress)
            optimiser.zero_grad()
            loss(ExactState(ansatz, theta), progress).sum().backward()
            optimiser.step()
        final = theta.detach()
        if on_step:
            on_step(recipe.steps, final[:runs])
        return final[:runs].numpy(), ansatz.probabilities(final)[:runs].numpy()


def _reachable(ansatz: Ansatz, dtype: torch.dtype) -> NDArray:
    generic = stream("generic angles").uniform(0.6, 1, (1, ansatz.num_parameters))
    return ansatz.probabilities(torch.from_numpy(generic).to(dtype)).numpy() > 0


def _decay(recipe: Recipe, progress: float) -> float:
    return (1 + math.cos(math.pi * progress)) / 2 if recipe.schedule == "cosine" else 1.0


def runs_a_batch(ansatz: Ansatz, recipe: Recipe, most: int = 1024, memory: int = 2**28) -> int:
    """Enough runs to hide Python's overhead, within a budget of bytes if that is possible."""
    dtype = getattr(torch, recipe.precision)
    while most > RUNS_A_VECTOR and ansatz.bytes_needed(most, dtype) > memory:
        most //= 2
    return most
