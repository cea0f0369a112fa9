"""What both trainers give a run: its starting angles, its scaled costs and its learning rate."""

import math
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from vqtsp.seeds import stream
from vqtsp.settings.training import Recipe

DEFAULT_BETAS, EPSILON = (0.9, 0.999), 1e-8  # as in `torch.optim.Adam`
# "unit" and "normal" are what `torch.rand` and `torch.randn` give. SpinQ's genome-assembly code
# starts its own chain of W-like rotations in the range "w_chain".
UNIFORM_RANGES = {"uniform": (0, 2 * np.pi), "unit": (0, 1), "w_chain": (0.3 * np.pi, 0.5 * np.pi)}
# The centre and the standard deviation, in radians.
NORMAL_SHAPES = {"normal": (0, 1), "near_zero": (0, 0.1), "near_even": (np.pi / 4, 0.1)}
# The ranges from which a ramp draws the heights of γ and of β.
RAMP_HEIGHTS = {"ramp": (0.3, 1.0), "steep_ramp": (1.0, 3.0)}


def starting_angles(
    distribution: str, size: int, identities: Iterable[tuple[int | str, ...]]
) -> NDArray:
    """Each run draws its row from its identity. At π/4 a block swaps with probability one half."""
    return np.array([_drawn(distribution, size, stream("start", *each)) for each in identities])


def _drawn(distribution: str, size: int, rng: np.random.Generator) -> NDArray:
    if distribution in UNIFORM_RANGES:
        return rng.uniform(*UNIFORM_RANGES[distribution], size)
    if distribution in NORMAL_SHAPES:
        return rng.normal(*NORMAL_SHAPES[distribution], size)
    if distribution == "even":
        return np.full(size, np.pi / 4)
    # For QAOA's γ₁, β₁, γ₂, β₂, ...: γ rises and β falls, as in an annealing. β is negative, since
    # the first state is the mixer's highest, and the cost's lowest is wanted.
    heights, layers = rng.uniform(*RAMP_HEIGHTS[distribution], 2), (size + 1) // 2
    done = (np.arange(layers) + 0.5) / layers  # the share of the annealing, at each layer's middle
    return (np.column_stack([done, done - 1]) * heights).ravel()[:size]


def standardised(lengths: NDArray) -> NDArray:
    """Shift and scale each row to mean 0 and standard deviation 1.

    Adam ignores the scale and offset of the energy, but its ε and float32 do not.
    """
    centred = lengths - lengths.mean(axis=-1, keepdims=True)
    size = np.abs(centred).max(axis=-1, keepdims=True)
    centred /= np.where(size > 0, size, 1)
    return centred / np.where(size > 0, centred.std(axis=-1, keepdims=True), 1)


def learning_rate(recipe: Recipe, progress: float) -> float:
    """The rate once the fraction `progress` of training is done."""
    if recipe.schedule == "cosine":
        return recipe.learning_rate * ((1 + math.cos(math.pi * progress)) / 2)
    return recipe.learning_rate
