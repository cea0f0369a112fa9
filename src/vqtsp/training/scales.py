"""The scale of the energy and of Adam's steps, which Torch's trainer and the compiled one share."""

import math

import numpy as np
from numpy.typing import NDArray

from vqtsp.settings.training import Recipe

DEFAULT_BETAS, EPSILON = (0.9, 0.999), 1e-8  # as in `torch.optim.Adam`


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
