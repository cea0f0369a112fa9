"""Train many independent runs side by side with Torch's Adam."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import NamedTuple

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor
from torch.optim.adam import adam

from vqtsp.ansatz.base import Ansatz
from vqtsp.engines.any_circuit.compiler import wide_angles
from vqtsp.errors import InputError
from vqtsp.problem.tours import longest_edge
from vqtsp.seeds import stream
from vqtsp.settings.training import Recipe
from vqtsp.training.objectives.base import Objective, make_objective
from vqtsp.training.preparation import DEFAULT_BETAS, EPSILON, learning_rate, standardised

# Vectorised code rounds the leftover elements of an array differently. With whole vectors only,
# a run's result does not depend on the batch that it is in.
RUNS_A_VECTOR = 16
# From the trained angles, and the fraction of training that is done, to each run's loss.
RunLoss = Callable[[Tensor, float], Tensor]


class ExactState(NamedTuple):
    """The `State` that an objective sees in a simulation without shots."""

    ansatz: Ansatz
    theta: Tensor

    def probabilities(self) -> Tensor:
        return self.ansatz.probabilities(self.theta)

    def expectation(self, values: Tensor) -> Tensor:
        return self.ansatz.expectation(self.theta, values)


@contextmanager
def one_thread() -> Iterator[None]:
    """Run Torch on one thread, so that sums have one order, and flush slow denormals to zero."""
    threads = torch.get_num_threads()
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    try:
        yield
    finally:
        torch.set_flush_denormal(False)
        torch.set_num_threads(threads)


def whole_vectors(rows: NDArray) -> NDArray:
    """Repeat the last row until the number of rows is a multiple of RUNS_A_VECTOR."""
    return np.pad(rows, ((0, -len(rows) % RUNS_A_VECTOR), (0, 0)), mode="edge")


def train(
    ansatz: Ansatz,
    lengths: NDArray,
    starts: NDArray,
    recipe: Recipe,
    on_step: Callable[[int, Tensor], None] | None = None,
    objective: Objective | None = None,
    until: int | None = None,
) -> tuple[NDArray, NDArray]:
    """The final angles and tour probabilities of each run.

    Args:
        lengths: One row of tour lengths for all runs, or one for each.
        on_step: It gets the number of steps done, and the angles.
        objective: It takes the place of the one that the recipe names.
        until: Stop after so many of the recipe's steps.
    """
    dtype, runs = getattr(torch, recipe.precision), len(starts)
    padded = np.asarray if ansatz.trains_alone else whole_vectors
    theta = torch.tensor(padded(starts), dtype=dtype, requires_grad=True)
    lengths = lengths if len(lengths) == 1 else padded(lengths)
    with one_thread():
        loss = loss_of(ansatz, lengths, dtype, objective or make_objective(recipe))
        optimiser = Adam(theta, (DEFAULT_BETAS[0], recipe.beta2))
        stop = EarlyStop(ansatz, lengths, recipe.tolerance) if recipe.tolerance else None
        for step in range(until or recipe.steps):
            if on_step:
                on_step(step, in_radians(ansatz, theta.detach())[:runs])
            progress = step / recipe.steps
            theta.grad = None
            losses = loss(theta, progress)
            losses.sum().backward()
            if theta.grad is not None:  # a user's loss need not depend on the angles
                optimiser.step(theta.grad, learning_rate(recipe, progress))
            if stop:
                stop.hold(theta.detach(), losses.detach())
        final = in_radians(ansatz, theta.detach())
        if on_step:
            on_step(recipe.steps, final[:runs])
        return final[:runs].numpy(), ansatz.probabilities(final)[:runs].numpy()


def in_radians(ansatz: Ansatz, theta: Tensor) -> Tensor:
    """An ansatz may have its angles trained in units of its own."""
    units = ansatz.angle_units
    return theta if units is None else theta * torch.tensor(units, dtype=theta.dtype)


def loss_of(ansatz: Ansatz, lengths: NDArray, dtype: torch.dtype, objective: Objective) -> RunLoss:
    """The objective on the scaled lengths, or for a circuit that leaves the tours its energy."""
    if ansatz.leaves_the_tours:
        if str(objective) != "energy":
            raise InputError(
                f"{type(ansatz).__name__} leaves the tours and trains on its whole Hamiltonian, "
                f"so its objective must be 'energy', not {str(objective)!r}"
            )
        unit = longest_edge(ansatz.instance)
        return lambda theta, progress: ansatz.energy(in_radians(ansatz, theta)) / unit
    costs = standardised(lengths)
    # Only the shortest tours would have any weight under a sharp objective, even where a
    # shallow circuit cannot prepare them. What it never prepares may cost anything.
    costs = np.where(_reachable(ansatz, dtype), costs, costs.max(axis=1, keepdims=True))
    bound = objective.bind(torch.from_numpy(costs).to(dtype))
    return lambda theta, progress: bound(ExactState(ansatz, in_radians(ansatz, theta)), progress)


def _reachable(ansatz: Ansatz, dtype: torch.dtype) -> NDArray:
    """Mark the tours that the circuit can prepare at all."""
    # Between 0.6 and 1, neither the sine nor the cosine is small, so no amplitude fades by chance.
    generic = stream("generic angles").uniform(0.6, 1, (1, ansatz.num_parameters))
    if not (ansatz._is_ours or ansatz.trains_alone):  # a user's angles may have kinks
        generic = np.vstack([generic, wide_angles(ansatz.num_parameters)])
    return ansatz.probabilities(torch.from_numpy(generic).to(dtype)).gt(0).any(dim=0).numpy()


def runs_a_batch(ansatz: Ansatz, recipe: Recipe, most: int = 4096, memory: int = 2**28) -> int:
    """Enough runs to hide Python's overhead, within a budget of bytes if that is possible."""
    if ansatz.trains_alone:
        return 1
    dtype = getattr(torch, recipe.precision)
    while most > RUNS_A_VECTOR and ansatz.bytes_needed(most, dtype) > memory:
        most //= 2
    return most


class Adam:
    """Take the steps of `torch.optim.Adam(fused=True)`, through the function that it calls.

    That class imports Torch's compiler, which costs every job a second.
    """

    def __init__(self, theta: Tensor, betas: tuple[float, float] = DEFAULT_BETAS) -> None:
        self.theta = theta.detach()  # the same memory
        beta1, beta2 = betas
        self._step = partial(
            adam,
            exp_avgs=[torch.zeros_like(self.theta)],
            exp_avg_sqs=[torch.zeros_like(self.theta)],
            max_exp_avg_sqs=[],
            state_steps=[torch.zeros((), dtype=torch.float32)],
            fused=True,
            amsgrad=False,
            beta1=beta1,
            beta2=beta2,
            weight_decay=0,
            eps=EPSILON,
            maximize=False,
        )

    def step(self, gradient: Tensor, learning_rate: float) -> None:
        """Move the angles in place."""
        self._step([self.theta], [gradient], lr=learning_rate)


class EarlyStop:
    """SpinQit's rule: a run ends after the first step whose loss is within `tolerance` of the last.

    That loss is in the unit of the lengths, and in the precision of the training.
    """

    def __init__(self, ansatz: Ansatz, lengths: NDArray, tolerance: float) -> None:
        self.units = torch.tensor(np.array([lengths.mean(axis=1), lengths.std(axis=1)]))
        if ansatz.leaves_the_tours:
            self.units = torch.tensor([0, longest_edge(ansatz.instance)])
        self.tolerance, self.last_loss = tolerance, torch.tensor(torch.inf)
        self.has_ended, self.last_angles = torch.tensor([False]), torch.tensor(0.0)

    def hold(self, theta: Tensor, scaled_loss: Tensor) -> None:
        """Take back the last step of the runs that had ended, and see which end now."""
        self.last_angles = torch.where(self.has_ended[:, None], self.last_angles, theta)
        theta.copy_(self.last_angles)
        offset, scale = self.units.to(scaled_loss)
        loss = offset + scale * scaled_loss
        self.has_ended = self.has_ended | ((loss - self.last_loss).abs() < self.tolerance)
        self.last_loss = loss
