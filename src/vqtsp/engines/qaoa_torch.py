"""Textbook QAOA in plain Torch: any precision and device, but a tape that grows with depth."""

from typing import Any

import numpy as np
import torch
from torch import Tensor

QUBITS_A_PRODUCT = 4  # the mixer acts on so many at once, as one matrix


def probabilities(theta: Tensor, energies: Tensor) -> Tensor:
    """Each bit string's probability (runs, strings), from the diagonal of the Hamiltonian."""
    runs, qubits = len(theta), len(energies).bit_length() - 1
    whole, rest = divmod(qubits, QUBITS_A_PRODUCT)
    groups = [QUBITS_A_PRODUCT] * whole + ([rest] if rest else [])
    mixers = {size: _mixers(theta.T[1::2], size) for size in set(groups)}
    state: Any = 2 ** (-qubits / 2)
    for layer, gamma in enumerate(theta.T[::2, :, None]):
        angle = -gamma * energies
        state = state * torch.complex(angle.cos(), angle.sin())
        for size in groups:  # the leading qubits are mixed and go last, until all have been
            state = state.reshape(runs, 2**size, -1).mT @ mixers[size][layer]
        state = state.reshape(runs, -1)
    return state.real**2 + state.imag**2


def _mixers(betas: Tensor, qubits: int) -> Tensor:
    """exp(-iβX) on each of some qubits, as (layers, runs, outcomes, outcomes)."""
    cos, sin = betas.cos(), betas.sin()
    by_flips = [
        (-1j) ** flips * cos ** (qubits - flips) * sin**flips for flips in range(qubits + 1)
    ]
    outcomes = np.arange(2**qubits)
    flips = np.bitwise_count(outcomes[:, None] ^ outcomes).astype(np.int64)
    return torch.stack(by_flips, dim=-1)[..., torch.from_numpy(flips)]
