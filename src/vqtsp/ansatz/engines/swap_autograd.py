"""The compiled swap kernel behind Torch's autograd."""

from math import factorial
from typing import Any

import torch
from numpy.typing import NDArray
from torch import Tensor
from torch.autograd.function import once_differentiable

from vqtsp.ansatz.engines.swap_kernel import expectation_kernel, probabilities_kernel, workspace
from vqtsp.ansatz.engines.swap_layers import Plan
from vqtsp.ansatz.engines.swap_schedule import layer_schedule


def probabilities(theta: Tensor, positions: int, rotate_first: bool) -> Tensor:
    return _Probabilities.apply(theta, _plan(positions, rotate_first))


def expectation(theta: Tensor, values: Tensor, positions: int, rotate_first: bool) -> Tensor:
    wants_gradient = theta.requires_grad and torch.is_grad_enabled()
    return _Expectation.apply(theta, values, _plan(positions, rotate_first), wants_gradient)


def _plan(positions: int, rotate_first: bool) -> Plan:
    return *layer_schedule(positions), positions - 1, rotate_first


def _array(tensor: Tensor) -> NDArray:
    return tensor.detach().contiguous().numpy()


def _run(theta: Tensor, values: Tensor, plan: Plan, wants_gradient: bool) -> tuple[Tensor, Tensor]:
    out = theta.new_empty(len(theta))
    gradient = theta.new_empty((len(theta) if wants_gradient else 0, theta.shape[1]))
    memory = workspace(values.shape[1], 2)
    expectation_kernel()(_array(theta), _array(values), plan, memory, out.numpy(), gradient.numpy())
    return out, gradient


class _Expectation(torch.autograd.Function):
    """The gradient is taken at once, while the state is still in cache."""

    @staticmethod
    def forward(ctx: Any, theta: Tensor, values: Tensor, plan: Plan, wanted: bool) -> Tensor:
        out, gradient = _run(theta, values, plan, wanted)
        ctx.save_for_backward(gradient)
        return out

    @staticmethod
    @once_differentiable
    def backward(ctx: Any, upstream: Tensor) -> tuple[Tensor, None, None, None]:
        return upstream[:, None] * ctx.saved_tensors[0], None, None, None


class _Probabilities(torch.autograd.Function):
    """The chain rule through the probabilities is the gradient of an expectation."""

    @staticmethod
    def forward(ctx: Any, theta: Tensor, plan: Plan) -> Tensor:
        out = theta.new_empty((len(theta), factorial(plan[2] + 1)))
        probabilities_kernel()(_array(theta), plan, workspace(out.shape[1], 1), out.numpy())
        ctx.save_for_backward(theta)
        ctx.plan = plan
        return out

    @staticmethod
    @once_differentiable
    def backward(ctx: Any, upstream: Tensor) -> tuple[Tensor, None]:
        return _run(ctx.saved_tensors[0], upstream, ctx.plan, True)[1], None
