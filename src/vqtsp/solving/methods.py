"""The two ways to train on one instance, behind one interface."""

from collections.abc import Callable
from dataclasses import dataclass
from math import factorial
from typing import Protocol

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor

from vqtsp.ansatz.base import Ansatz
from vqtsp.ansatz.engines import local_kernel
from vqtsp.ansatz.product import RegisterProduct
from vqtsp.problem.instance import Tour
from vqtsp.settings.solve import Annealing
from vqtsp.settings.training import Recipe
from vqtsp.training.adam import RUNS_A_VECTOR, runs_a_batch, train
from vqtsp.training.annealing import anneal

OnStep = Callable[[int, Tensor], None]
SUBSPACE_STARTS = 32
# Divide and conquer gets as many starts as this much arithmetic a step allows, within these bounds.
DIVIDE_WORK, DIVIDE_STARTS = 2**26, (64, 8192)


@dataclass(frozen=True)
class Outcome:
    """Where one start ended. The lowest `rank` is reported."""

    angles: NDArray
    tour: Tour | None
    probability: float
    rank: tuple[float, ...]


class Method(Protocol):
    start: str  # the distribution of the first angles
    size: int  # angles of one start
    steps: int
    default_starts: int
    batch: int  # starts trained side by side; it does not depend on the machine
    batch_bytes: int

    def energies(self, theta: Tensor) -> NDArray: ...

    def train(self, starts: NDArray, on_step: OnStep) -> list[Outcome]: ...


class Subspace:
    """Of the starts' likeliest tours, the shortest is reported."""

    start: str
    default_starts = SUBSPACE_STARTS

    def __init__(self, ansatz: Ansatz, recipe: Recipe) -> None:
        self.ansatz, self.recipe, self.steps, self.start = (
            ansatz,
            recipe,
            recipe.steps,
            recipe.start,
        )
        self.size, tours = ansatz.num_parameters, factorial(ansatz.instance.n - 1)
        self.batch = runs_a_batch(ansatz, recipe, 256 if tours < 5000 else RUNS_A_VECTOR)
        # Other objectives than ours may keep several copies of the probabilities.
        copies = 0 if recipe.objective in ("energy", "gibbs") else 5
        self.batch_bytes = ansatz.bytes_needed(self.batch, torch.float32)
        self.batch_bytes += 4 * tours * self.batch * copies

    def energies(self, theta: Tensor) -> NDArray:
        unit = self.ansatz.lengths.max() or 1  # float32 cannot hold every unit of distance
        values = torch.from_numpy(self.ansatz.lengths / unit)[None].to(theta)
        return unit * self.ansatz.expectation(theta, values).double().numpy()

    def train(self, starts: NDArray, on_step: OnStep) -> list[Outcome]:
        lengths, outcomes = self.ansatz.lengths, []
        angles, finals = train(self.ansatz, lengths[None], starts, self.recipe, on_step)
        for theta, final in zip(angles, finals, strict=True):
            best = final.argmax()
            chance, tour = min(1.0, float(final[best])), tuple(self.ansatz.tours[best].tolist())
            length = round(lengths[best] / (lengths.max() or 1), 13)  # so that reversals tie
            outcomes.append(Outcome(theta, tour, chance, (length, -chance)))
        return outcomes


class Divide:
    """The start with the lowest energy is reported, with no classical improvement of its tour."""

    start = "uniform"

    def __init__(self, product: RegisterProduct, settings: Annealing) -> None:
        self.product, self.settings = product, settings.for_registers(product.shape[0])
        self.size, self.steps = product.num_parameters, self.settings.steps
        work = product.num_parameters * 2**product.width
        useful = 2 ** min(product.instance.n - 2, 20)
        self.default_starts = int(
            np.clip(min(DIVIDE_WORK // work // 32 * 32, useful), *DIVIDE_STARTS)
        )
        self.batch = min(1024, self.default_starts // 2)
        self.batch_bytes = 64 * self.batch * (product.num_parameters + product.instance.n**2)

    def _distributions(self, theta: Tensor) -> NDArray:
        angles = theta.numpy().reshape(len(theta), *self.product.shape)
        exact = local_kernel.probabilities(angles, self.product.width).astype(float).swapaxes(0, 1)
        return exact / exact.sum(axis=2, keepdims=True)

    def energies(self, theta: Tensor) -> NDArray:
        return self.product.energy(self._distributions(theta))

    def train(self, starts: NDArray, on_step: OnStep) -> list[Outcome]:
        angles = anneal(self.product, starts, self.settings, on_step)
        held, outcomes = self._distributions(torch.from_numpy(angles)), []
        for run, energy in enumerate(self.product.energy(held)):
            tour = self.product.energy.state.likeliest(held[:, run])
            chance = float(held[:, run].max(axis=1).prod())
            outcomes.append(Outcome(angles[run], tour, chance, (tour is None, energy)))
        return outcomes
