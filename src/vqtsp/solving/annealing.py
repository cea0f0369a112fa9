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

from vqtsp.engines import local_kernel
from vqtsp.engines.annealing_slopes import slopes_kernel
from vqtsp.settings.solve import Annealing
from vqtsp.solving.register_product import RegisterProduct
from vqtsp.training.adam import one_thread
from vqtsp.training.centring import centred_distances
from vqtsp.training.optimiser import Adam

SETTLING = 0.05  # the last part of the steps, in which the learning rate falls to zero
ADAM_BETAS = 0.9, 0.99  # a shorter memory than the default, as the loss keeps changing


def anneal(
    product: RegisterProduct,
    starts: NDArray,
    settings: Annealing,
    on_step: Callable[[int, Tensor], None],
) -> NDArray:
    """Train from `starts` (runs, num_parameters), and return the final angles in that shape."""
    distances = centred_distances(product.instance).astype(np.float32)
    theta = torch.tensor(starts, dtype=torch.float32)
    angles = theta.numpy().reshape(len(starts), *product.shape)  # the same memory
    multipliers = np.zeros((len(starts), product.encoding.positions), np.float32)
    with one_thread():
        optimiser = Adam(theta, ADAM_BETAS)
        for step in range(settings.steps):
            on_step(step, theta)
            progress = step / settings.steps
            spread = np.interp(progress**2, [0, 1], [settings.first_spread, settings.last_spread])
            weights = np.array([spread, settings.balance, settings.multiplier_rate], np.float32)
            held = local_kernel.probabilities(angles, product.width)
            slopes = np.empty_like(held)
            slopes_kernel()(held, distances, weights, multipliers, slopes)
            gradient = local_kernel.gradient(angles, product.width, slopes)
            learning_rate = settings.learning_rate * min(1, (1 - progress) / SETTLING)
            optimiser.step(torch.from_numpy(gradient.reshape(starts.shape)), learning_rate)
        on_step(settings.steps, theta)
    return theta.numpy()
