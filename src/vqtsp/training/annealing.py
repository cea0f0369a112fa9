"""Train product states by annealing, so that no register settles on a city too early.

With P[i, a] the chance that register i holds city a, the paper's penalties are, up to a constant,
(λ/2) Σ_a (Σ_i P[i, a] - 1)² - (λ/2) Σ P². The second part makes every tour a local minimum. Here
its weight, the spread, starts with the opposite sign and turns slowly. Lagrange multipliers help
the first part. Every term is a function of local measurements, and no tour is ever evaluated.
"""

from collections.abc import Callable

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor

from vqtsp.ansatz.engines import local_kernel
from vqtsp.ansatz.product import RegisterProduct
from vqtsp.problem.instance import Instance
from vqtsp.settings.solve import Annealing
from vqtsp.training.adam import one_thread

SETTLING = 0.05  # the last part of the steps, in which the learning rate falls to zero
CENTRING_ROUNDS = 30


def centred_distances(instance: Instance) -> NDArray:
    """Subtracting a constant from a row or column changes every tour alike."""
    longest = instance.matrix[~instance.missing].max()
    # A missing road at its full cost would drown all other differences.
    distances = np.minimum(instance.matrix, 2 * longest) / longest if longest else instance.missing
    roads = ~np.eye(instance.n, dtype=bool)
    for axis in (0, 1) * CENTRING_ROUNDS:
        distances = (distances - distances.sum(axis, keepdims=True) / (instance.n - 1)) * roads
    return distances / max(distances[roads].std(), 1e-12)


def annealed_loss(
    held: Tensor, distances: Tensor, spread: float, balance: float, multipliers: Tensor
) -> tuple[Tensor, Tensor]:
    """The summed loss of `held` (runs, registers, cities), and each city's excess of visits."""
    excess = held.sum(dim=1) - 1
    length = (
        (held[:, 0] @ distances[0, 1:]).sum()
        + (held[:, -1] @ distances[1:, 0]).sum()
        + ((held @ distances[1:, 1:])[:, :-1] * held[:, 1:]).sum()
    )
    penalty = ((multipliers + balance / 2 * excess) * excess).sum()
    return length + penalty + spread / 2 * held.square().sum(), excess.detach()


def anneal(
    product: RegisterProduct,
    starts: NDArray,
    settings: Annealing,
    on_step: Callable[[int, Tensor], None],
) -> NDArray:
    """The final angles, as (runs, num_parameters) like `starts`."""
    distances = torch.from_numpy(centred_distances(product.instance)).float()
    theta = torch.tensor(starts, dtype=torch.float32, requires_grad=True)
    cities, rate = product.encoding.positions, settings.learning_rate
    multipliers = torch.zeros(len(starts), cities)
    with one_thread():
        optimiser = torch.optim.Adam([theta], lr=rate, betas=(0.9, 0.99), fused=True)
        for step in range(settings.steps):
            on_step(step, theta.detach())
            progress = step / settings.steps
            spread = np.interp(progress**2, [0, 1], [settings.first_spread, settings.last_spread])
            held = local_kernel.probabilities(theta.unflatten(1, product.shape), product.width)
            loss, excess = annealed_loss(
                held[..., :cities], distances, float(spread), settings.balance, multipliers
            )
            optimiser.param_groups[0]["lr"] = rate * min(1, (1 - progress) / SETTLING)
            optimiser.zero_grad()
            loss.backward()
            optimiser.step()
            multipliers += settings.multiplier_rate * excess
        on_step(settings.steps, theta.detach())
    return theta.detach().numpy()
