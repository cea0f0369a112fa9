"""Compiled kernels behind Torch's autograd."""

import threading
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor

from vqtsp.engines.lanes import WIDTH

# From a loss's slope in each number of a result, to its slope in each angle.
Pullback = Callable[[NDArray], NDArray]
Twin = Callable[[Tensor], Tensor]  # from the angles to the same result, in plain Torch
_kept = threading.local()


class Layout(NamedTuple):
    """One circuit, with the two kernels that simulate it.

    The first takes (theta, schedule, workspace, out), and fills out[run, outcome]. The second takes
    (theta, values, schedule, workspace, out, grad). It fills out[run] with the mean of `values`,
    and grad[run, angle] with its gradient, unless `grad` has no rows.
    """

    probabilities_kernel: Callable[..., None]
    expectation_kernel: Callable[..., None]
    schedule: Any  # what the kernels need to know of the circuit
    outcomes: int  # of a run
    amplitudes: int  # how many real numbers the state has, in all lanes together
    twin: Twin  # gives the probabilities

    def workspace(self) -> NDArray:
        """Room for the state and its adjoint, and a row for alignment.

        Fresh pages are slow to touch, so each thread keeps its last. NumPy asks for huge ones.
        """
        size = 2 * self.amplitudes + WIDTH
        if len(getattr(_kept, "memory", ())) != size:
            _kept.memory = np.empty(size, np.float32)
        return _kept.memory


def differentiable(
    simulate: Callable[[NDArray], tuple[NDArray, Pullback]], theta: Tensor, twin: Twin
) -> Tensor:
    """What a kernel gives for float32 angles on the CPU, as a tensor that Torch can differentiate.

    `simulate` takes the angles, and returns its result with the pullback of that result. Kernels
    have no second derivatives, so a gradient that keeps its graph is taken through the `twin`.
    """
    return _InAKernel.apply(theta, simulate, twin)


class _InAKernel(torch.autograd.Function):
    @staticmethod
    def forward(ctx: Any, theta: Tensor, simulate: Any, twin: Twin) -> Tensor:
        ctx.twin = twin
        result, ctx.pullback = simulate(_array(theta))
        ctx.save_for_backward(theta)
        return torch.from_numpy(result)

    @staticmethod
    def backward(ctx: Any, upstream: Tensor) -> tuple[Tensor, None, None]:
        (theta,) = ctx.saved_tensors  # which raises if the angles were changed in the meantime
        if torch.is_grad_enabled():  # as it is under create_graph=True
            (gradient,) = torch.autograd.grad(ctx.twin(theta), theta, upstream, create_graph=True)
            return gradient, None, None
        return torch.from_numpy(ctx.pullback(_array(upstream))), None, None


def probabilities(theta: Tensor, work: Layout) -> Tensor:
    """Each outcome's probability (runs, outcomes)."""

    def simulate(angles: NDArray) -> tuple[NDArray, Pullback]:
        def pullback(upstream: NDArray) -> NDArray:
            # The chain rule through the probabilities is the gradient of an expectation.
            _, gradient = _mean_and_gradient(angles, upstream, work, with_gradient=True)
            return gradient

        out = np.empty((len(angles), work.outcomes), np.float32)
        work.probabilities_kernel(angles, work.schedule, work.workspace(), out)
        return out, pullback

    return differentiable(simulate, theta, work.twin)


def expectation(theta: Tensor, values: Tensor, work: Layout) -> Tensor:
    """Each run's mean of `values`, which has one row for all runs or one for each.

    The gradient is taken at once, while the state is in cache.
    """
    fits_kernel = values.shape in ((1, work.outcomes), (len(theta), work.outcomes))
    if values.requires_grad or not fits_kernel:
        return (probabilities(theta, work) * values).sum(dim=1)
    values = values.to(theta)
    with_gradient = theta.requires_grad and torch.is_grad_enabled()

    def simulate(angles: NDArray) -> tuple[NDArray, Pullback]:
        mean, gradient = _mean_and_gradient(angles, _array(values), work, with_gradient)
        return mean, lambda upstream: upstream[:, None] * gradient

    return differentiable(simulate, theta, lambda angles: (work.twin(angles) * values).sum(dim=1))


def _mean_and_gradient(
    angles: NDArray, values: NDArray, work: Layout, with_gradient: bool
) -> tuple[NDArray, NDArray]:
    mean = np.empty(len(angles), np.float32)
    gradient = np.empty_like(angles if with_gradient else angles[:0])
    work.expectation_kernel(angles, values, work.schedule, work.workspace(), mean, gradient)
    return mean, gradient


def _array(tensor: Tensor) -> NDArray:
    return tensor.detach().contiguous().numpy()
