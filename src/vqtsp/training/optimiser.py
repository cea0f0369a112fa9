"""Torch's Adam for one tensor of angles."""

import torch
from torch import Tensor
from torch.optim.adam import adam

from vqtsp.training.scales import DEFAULT_BETAS, EPSILON


class Adam:
    """Take the steps of `torch.optim.Adam(fused=True)`, through the function that it calls.

    That class imports Torch's compiler, which costs every job a second.
    """

    def __init__(self, theta: Tensor, betas: tuple[float, float] = DEFAULT_BETAS) -> None:
        self.theta = theta.detach()  # the same memory
        self.betas = betas
        self.mean_gradient = torch.zeros_like(self.theta)
        self.mean_square = torch.zeros_like(self.theta)
        self.steps_taken = torch.zeros((), dtype=torch.float32)

    def step(self, gradient: Tensor, learning_rate: float) -> None:
        """Move the angles in place."""
        beta1, beta2 = self.betas
        adam(
            params=[self.theta],
            grads=[gradient],
            exp_avgs=[self.mean_gradient],
            exp_avg_sqs=[self.mean_square],
            max_exp_avg_sqs=[],
            state_steps=[self.steps_taken],
            fused=True,
            amsgrad=False,
            beta1=beta1,
            beta2=beta2,
            lr=learning_rate,
            weight_decay=0,
            eps=EPSILON,
            maximize=False,
        )
