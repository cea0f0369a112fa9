"""The compiled swap kernels behind Torch's autograd."""

from math import factorial
from types import ModuleType
from typing import Any, NamedTuple

import torch
from numpy.typing import NDArray
from torch import Tensor
from torch.autograd.function import once_differentiable

from vqtsp.engines import paired_kernel, swap_kernel
from vqtsp.engines.lanes import WIDTH
from vqtsp.engines.paired_schedule import paired_schedule
from vqtsp.engines.swap_schedule import layer_schedule

# From ten cities on, a state in each lane overflows the cache. The size alone decides, and never
# the number of runs, so that a run's result does not depend on its batch.
FEWEST_PAIRED_POSITIONS = 9


class Layout(NamedTuple):
    """One of the two ways to fill the lanes, for one size."""

    kernels: ModuleType
    schedule: Any
    tours: int
    runs_at_once: int

    def workspace(self) -> NDArray:
        return swap_kernel.workspace(2 * self.tours * self.runs_at_once)


def layout(positions: int, rotate_first: bool, paired: bool | None = None) -> Layout:
    """The layout that suits M = `positions` registers, unless `paired` names one."""
    if paired is None:
        paired = positions >= FEWEST_PAIRED_POSITIONS
    if paired:
        return Layout(
            paired_kernel, paired_schedule(positions, rotate_first), factorial(positions), 1
        )
    return Layout(swap_kernel, layer_schedule(positions, rotate_first), factorial(positions), WIDTH)


def probabilities(theta: Tensor, work: Layout) -> Tensor:
    """Each tour's probability (runs, tours), for float32 angles on the CPU."""
    return _Probabilities.apply(theta, work)


def expectation(theta: Tensor, values: Tensor, work: Layout) -> Tensor:
    """Each run's mean of `values`, without ever storing the probabilities."""
    return _Expectation.apply(theta, values, work, theta.requires_grad and torch.is_grad_enabled())


def _array(tensor: Tensor) -> NDArray:
    return tensor.detach().contiguous().numpy()


def _run(theta: Tensor, values: Tensor, work: Layout, with_grad: bool) -> tuple[Tensor, Tensor]:
    out = theta.new_empty(len(theta))
    gradient = theta.new_empty((len(theta) if with_grad else 0, theta.shape[1]))
    kernel, results = work.kernels.expectation_kernel(), (out.numpy(), gradient.numpy())
    kernel(_array(theta), _array(values), work.schedule, work.workspace(), *results)
    return out, gradient


class _Expectation(torch.autograd.Function):
    """The gradient is taken at once, while the state is still in cache."""

    @staticmethod
    def forward(ctx: Any, theta: Tensor, values: Tensor, work: Layout, with_grad: bool) -> Tensor:
        out, gradient = _run(theta, values, work, with_grad)
        ctx.save_for_backward(gradient)
        return out

    @staticmethod
    @once_differentiable
    def backward(ctx: Any, upstream: Tensor) -> tuple[Tensor, None, None, None]:
        (gradient,) = ctx.saved_tensors
        return upstream[:, None] * gradient, None, None, None


class _Probabilities(torch.autograd.Function):
    """The chain rule through the probabilities is the gradient of an expectation."""

    @staticmethod
    def forward(ctx: Any, theta: Tensor, work: Layout) -> Tensor:
        out = theta.new_empty((len(theta), work.tours))
        kernel = work.kernels.probabilities_kernel()
        kernel(_array(theta), work.schedule, work.workspace(), out.numpy())
        ctx.save_for_backward(theta)
        ctx.work = work
        return out

    @staticmethod
    @once_differentiable
    def backward(ctx: Any, upstream: Tensor) -> tuple[Tensor, None]:
        (theta,) = ctx.saved_tensors
        _, gradient = _run(theta, upstream, ctx.work, with_grad=True)
        return gradient, None
