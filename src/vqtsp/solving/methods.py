"""The two ways to train on one instance, behind one interface.

A trainer takes `steps` steps on `size` angles, which begin from the distribution `start`. It trains
`batch` starts side by side, a number that does not depend on the machine, in `batch_bytes`.
"""

from collections.abc import Callable, Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor
from itertools import count
from math import ceil, inf
from threading import Event
from time import perf_counter
from typing import NamedTuple

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor

from vqtsp.ansatz.base import Ansatz
from vqtsp.ansatz.check import check_trained
from vqtsp.engines import local_kernel
from vqtsp.errors import InputError
from vqtsp.limits import free_bytes, usable_cores
from vqtsp.problem.instance import Tour
from vqtsp.problem.rescaling import tempered
from vqtsp.problem.tours import all_lengths, tour_at
from vqtsp.settings.solve import Annealing
from vqtsp.settings.training import Recipe
from vqtsp.solving.divide import RegisterProduct, anneal
from vqtsp.training.adam import RUNS_A_VECTOR, one_thread, runs_a_batch, train
from vqtsp.training.objectives.base import Objective
from vqtsp.training.preparation import starting_angles

OnStep = Callable[[int, Tensor], None]  # it gets the steps done, and the angles
Progress = Callable[[int, int], None]
Forecast = Callable[[float], None]
SAMPLES = 20  # of the energy, for the plot of convergence
SAMPLE_BYTES = 200  # a generous size for one of them as Python objects
MANY_TOURS = 5000  # from here on, one vector of runs is enough work for a batch
COPIES_OF_THE_COSTS = 3  # that each batch makes while it scales them
TIE_DIGITS = 13  # lengths are compared to this many digits, so that a tour ties with its reversal
# Divide and conquer gets as many starts as this much arithmetic a step allows, within these bounds.
DIVIDE_WORK = 2**26
FEWEST_STARTS, MOST_STARTS = 64, 8192
GENTLE_RATIO = 2  # annealing takes a missing road as twice the longest, and a huge one likewise


class Outcome(NamedTuple):
    """Where one start ended. The lowest `rank` is reported."""

    angles: NDArray
    tour: Tour | None
    probability: float
    rank: tuple[float, ...]
    history: Sequence[tuple[int, float]] = ()  # (step, energy) on the way, from `train_all`


class SubspaceTrainer:
    """Trains an ansatz by Adam. Of the starts' likeliest tours, the shortest is reported."""

    default_starts = 32

    def __init__(self, ansatz: Ansatz, recipe: Recipe, objective: Objective | None) -> None:
        self.ansatz, self.recipe, self.objective = ansatz, recipe, objective
        gentle = tempered(ansatz.instance)  # starts are trained and ranked on these distances
        self.costs = ansatz.lengths if gentle is ansatz.instance else all_lengths(gentle)
        self.unit = ansatz.lengths.max() or 1  # float32 cannot hold every unit of distance
        self.scaled_lengths = torch.from_numpy(ansatz.lengths / self.unit)[None].float()
        self.start: str = recipe.start
        self.size, self.steps = ansatz.num_parameters, recipe.steps
        tours = len(self.costs)
        self.batch = runs_a_batch(ansatz, recipe, most=256 if tours < MANY_TOURS else RUNS_A_VECTOR)
        # Other objectives than these may keep several copies of the probabilities.
        copies = 0 if recipe.objective in ("energy", "gibbs") and not objective else 5
        self.batch_bytes = ansatz.bytes_needed(self.batch, torch.float32)
        self.batch_bytes += torch.float32.itemsize * tours * self.batch * copies
        self.batch_bytes += COPIES_OF_THE_COSTS * self.costs.nbytes

    def energies(self, theta: Tensor) -> NDArray:
        """The energy of each row of angles, in the unit of the distances."""
        scaled = self.ansatz.expectation(theta, self.scaled_lengths.to(theta))
        return self.unit * scaled.double().numpy()

    def step_seconds(self) -> float | None:
        """Time one step of one batch, if the training is long enough to need a forecast."""
        if not self.ansatz.trains_alone:
            return None
        theta = torch.ones((1, self.size), requires_grad=True)
        for _ in range(2):  # the first also compiles, and touches fresh memory
            began = perf_counter()
            self.ansatz.expectation(theta, self.scaled_lengths).backward()
        return perf_counter() - began

    def train(self, starts: NDArray, on_step: OnStep) -> list[Outcome]:
        costs = self.costs[None]
        angles, finals = train(self.ansatz, costs, starts, self.recipe, on_step, self.objective)
        check_trained(self.ansatz, angles, finals, always=False)
        outcomes = []
        for theta, final in zip(angles, finals, strict=True):
            best = final.argmax()
            chance = min(1.0, float(final[best]))
            tour = tour_at(self.ansatz.instance.n, int(best))
            length = round(self.costs[best] / (self.costs.max() or 1), TIE_DIGITS)
            found = Outcome(theta, tour, chance, (length, -chance))
            outcomes.append(found if chance else found._replace(tour=None, rank=(inf, 0)))
        return outcomes


class DivideTrainer:
    """Trains a product state by annealing.

    The start with the lowest energy is reported, with no classical improvement of its tour.
    """

    start = "uniform"

    def __init__(self, product: RegisterProduct, settings: Annealing) -> None:
        self.product = product
        self.trained = RegisterProduct(tempered(product.instance, GENTLE_RATIO), product.depth)
        self.ranked = RegisterProduct(tempered(product.instance), product.depth)
        self.settings = settings.for_registers(product.encoding.positions)
        self.size, self.steps = product.num_parameters, self.settings.steps
        affordable = DIVIDE_WORK // (self.size * 2**product.width)
        affordable -= affordable % (2 * RUNS_A_VECTOR)  # two batches of whole vectors
        useful = 2 ** (product.instance.n - 2)
        self.default_starts = max(FEWEST_STARTS, min(affordable, useful, MOST_STARTS))
        self.batch = min(1024, self.default_starts // 2)  # at least two batches, to share out
        # This allows 16 float32 numbers for each angle, and for each pair of position and city.
        self.batch_bytes = 64 * self.batch * (self.size + product.instance.n**2)

    def _distributions(self, theta: Tensor) -> NDArray:
        """The chance of each code, of shape (registers, runs, codes)."""
        angles = theta.numpy().reshape(len(theta), *self.product.shape)
        exact = local_kernel.probabilities(angles, self.product.width).astype(float).swapaxes(0, 1)
        return exact / exact.sum(axis=2, keepdims=True)

    def energies(self, theta: Tensor) -> NDArray:
        return self.product.energy(self._distributions(theta))

    def step_seconds(self) -> None:
        """No size takes much over a minute."""

    def train(self, starts: NDArray, on_step: OnStep) -> list[Outcome]:
        angles = anneal(self.trained, starts, self.settings, on_step)
        held = self._distributions(torch.from_numpy(angles))
        outcomes = []
        for run, energy in enumerate(self.ranked.energy(held)):
            tour = self.product.energy.state.likeliest(held[:, run])
            chance = float(held[:, run].max(axis=1).prod())
            outcomes.append(Outcome(angles[run], tour, chance, (tour is None, energy)))
        return outcomes


Trainer = SubspaceTrainer | DivideTrainer


def _workers_that_fit(method: Trainer, starts: int) -> int:
    kept = starts * (torch.float32.itemsize * method.size + SAMPLE_BYTES * SAMPLES)
    free = free_bytes()
    if method.batch_bytes + kept > free:
        raise InputError(
            f"this needs about {(method.batch_bytes + kept) / 1e9:,.1f} GB of memory, and "
            f"{free / 1e9:.1f} GB are free. Use less depth, fewer starts, or the method 'divide'"
        )
    return min(usable_cores(), (free - kept) // method.batch_bytes)


def train_all(
    method: Trainer,
    starts: int,
    identity: tuple[int | str, ...],
    progress: Progress | None = None,
    most_workers: int = 1024,
    forecast: Forecast | None = None,
) -> list[Outcome]:
    """Train batches on the cores. A start's first angles follow from `identity` and its number."""
    workers = min(most_workers, _workers_that_fit(method, starts))
    firsts = range(0, starts, method.batch)
    sampled = set(np.linspace(0, method.steps, SAMPLES + 1).round().tolist())
    done = count(1)
    stop = Event()

    def train_batch(first: int) -> list[Outcome]:
        batch = range(first, min(first + method.batch, starts))
        histories: list[list[tuple[int, float]]] = [[] for _ in batch]

        def on_step(step: int, theta: Tensor) -> None:
            if stop.is_set():
                raise CancelledError
            if step in sampled:
                for history, energy in zip(histories, method.energies(theta).tolist(), strict=True):
                    history.append((step, energy))
            if progress and step:
                progress(next(done), len(firsts) * method.steps)

        angles = starting_angles(method.start, method.size, [(*identity, start) for start in batch])
        ends = zip(method.train(angles, on_step), histories, strict=True)
        return [outcome._replace(history=history) for outcome, history in ends]

    with one_thread(), ThreadPoolExecutor(workers) as pool:
        try:
            if forecast:
                # The workers are timed together, since they will share the memory's bandwidth.
                trials = [pool.submit(method.step_seconds) for _ in firsts[:workers]]
                if seconds := max(trial.result() or 0 for trial in trials):
                    forecast(seconds * method.steps * ceil(len(firsts) / workers))
            return [result for results in pool.map(train_batch, firsts) for result in results]
        finally:
            stop.set()  # or Ctrl-C would wait for the running batches
