"""Divide and conquer for many cities: a register in each subsystem, trained by annealing.

Annealing keeps a register from settling on a city too early. With P[i, a] the chance that register
i holds city a, the paper's penalties are, up to a constant,
(λ/2) Σ_a (Σ_i P[i, a] - 1)² - (λ/2) Σ P². The second part makes every tour a local minimum. Here
its weight, the spread, starts with the opposite sign and turns slowly. Lagrange multipliers help
the first part. Every term is a function of local measurements, and no tour is ever evaluated.
"""

from collections.abc import Callable, Sequence
from math import ceil, prod

import numpy as np
import torch
from numpy.typing import NDArray
from qiskit import QuantumCircuit
from torch import Tensor

from vqtsp.ansatz.local import local_circuit, num_angles
from vqtsp.encoding.base import default_penalty
from vqtsp.encoding.binary import BinaryEncoding
from vqtsp.encoding.factorised import FactorisedEnergy
from vqtsp.engines import local_kernel
from vqtsp.engines.divide_slopes import fill_slopes
from vqtsp.errors import InputError
from vqtsp.limits import MAX_DIVIDE_CITIES
from vqtsp.problem.instance import Instance
from vqtsp.problem.rescaling import centred_distances
from vqtsp.settings.solve import Annealing
from vqtsp.training.adam import Adam, one_thread

# Half as many angles again as a register has outcomes, so that all can be set freely.
ANGLES_AN_OUTCOME = 1.5
SETTLING = 0.05  # the last part of the steps, in which the learning rate falls to zero
ADAM_BETAS = 0.9, 0.99  # a shorter memory than the default, as the loss keeps changing


class RegisterProduct:
    """A local circuit for each register. Its outcome's index is the register's code.

    The angles of one run are flat, or of `shape`, which is (registers, angles of one).
    """

    def __init__(self, instance: Instance, depth: int | None = None) -> None:
        self.instance = instance
        self.encoding = BinaryEncoding(instance.n)
        self.width, registers = self.encoding.width, self.encoding.positions
        wanted = ANGLES_AN_OUTCOME * 2**self.width
        if instance.n > MAX_DIVIDE_CITIES:
            raise InputError(
                f"{instance.n} cities would need {registers} circuits of {self.width} qubits, with "
                f"about {int(wanted) * registers:,} angles. Divide and conquer takes "
                f"up to {MAX_DIVIDE_CITIES} cities: use a classical solver such as LKH or Concorde"
            )
        self.depth = ceil(wanted / self.width) - 1 if depth is None else depth
        self.shape = registers, num_angles(self.width, self.depth)
        self.num_parameters = prod(self.shape)
        partition = [register[::-1] for register in self.encoding.registers]
        penalty = default_penalty(instance)
        self.energy = FactorisedEnergy(instance, partition, penalty, penalty)

    def circuit(self, theta: Sequence[float], lean: bool = False) -> QuantumCircuit:
        """All the subsystems side by side. No gate joins two of them, and none can be spared."""
        whole = QuantumCircuit(self.encoding.num_qubits)
        rows = np.reshape(theta, self.shape).tolist()
        for part, angles in zip(self.energy.state.partition, rows, strict=True):
            whole.compose(local_circuit(angles, self.width), part, inplace=True)
        return whole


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
            fill_slopes(held, distances, weights, multipliers, slopes)
            gradient = local_kernel.gradient(angles, product.width, slopes)
            learning_rate = settings.learning_rate * min(1, (1 - progress) / SETTLING)
            optimiser.step(torch.from_numpy(gradient.reshape(starts.shape)), learning_rate)
        on_step(settings.steps, theta)
    return theta.numpy()
