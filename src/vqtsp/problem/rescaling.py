"""Other distances that rank the tours alike, on a scale that suits training.

A huge number for "no road", a far-off city, distant clusters and a large offset all leave the
differences that matter in the last digits. Only the matrix is looked at here, and never a tour.
"""

import numpy as np
from numpy.typing import NDArray

from vqtsp.problem.instance import Instance

WIDE_GAP = 8  # a distance so many times the next shorter one begins a tier of its own
WORTHWHILE = 4  # offsets are removed if that makes the longest distance so many times shorter
CENTRING_ROUNDS = 30  # of subtracting the means of columns and rows in turn


def tempered(instance: Instance, ratio: float | None = None) -> Instance:
    """The instance with its offsets removed and its wide gaps narrowed, or itself if it has none.

    A tier of long distances is brought down to `ratio` times the tier below. The default is what a
    missing road costs, which is more than a whole tour of the shorter roads.
    """
    roads = ~instance.missing & ~np.eye(instance.n, dtype=bool)
    if not roads.any():
        return instance
    given, ratio = instance.matrix[roads], ratio or instance.n + 1
    distances = _narrowed(given, instance.n, ratio)
    matrix = np.zeros_like(instance.matrix)
    matrix[roads] = distances  # narrowed first, for a float cannot take a small offset from 1e18
    reduced = _narrowed(_without_offsets(matrix, roads)[roads], instance.n, ratio)
    if 0 < WORTHWHILE * reduced.max() < distances.max():
        distances = reduced
    if np.array_equal(distances, given):
        return instance
    matrix[roads] = distances
    return Instance(matrix, missing=instance.missing)


def _without_offsets(matrix: NDArray, roads: NDArray) -> NDArray:
    """Every tour leaves and enters each city once, so this shortens them all alike."""
    for axis in (1, 0):
        shortest = matrix.min(axis, where=roads, initial=matrix.max(), keepdims=True)
        matrix = matrix - shortest
    return matrix


def _narrowed(distances: NDArray, n: int, ratio: float) -> NDArray:
    """Move each tier down as a whole, so that the differences within it stay."""
    order = np.argsort(distances)
    ascending = distances[order]
    gaps = np.flatnonzero(ascending[1:] > WIDE_GAP * ascending[:-1]) + 1
    # Fewer than n roads make no tour, so they are only a few near neighbours and set no scale.
    tiers = np.split(ascending, [gap for gap in gaps if gap >= n and ascending[gap - 1] > 0])
    moved = [tiers[0]]
    for tier in tiers[1:]:
        excess = tier - tier.min()
        start = ratio * (moved[-1].max() + excess.max())
        moved.append(start + excess if start < tier.min() else tier)
    narrowed = np.empty_like(distances)
    narrowed[order] = np.concatenate(moved)
    return narrowed


def centred_distances(instance: Instance) -> NDArray:
    """The distances with the means of rows and columns removed, and a standard deviation of 1.

    Subtracting a constant from a row or column changes every tour alike. Both annealings use this.
    """
    longest = instance.matrix[~instance.missing].max()
    # A missing road at its full cost would drown all other differences.
    distances = np.minimum(instance.matrix, 2 * longest) / longest if longest else instance.missing
    roads = ~np.eye(instance.n, dtype=bool)
    for axis in (0, 1) * CENTRING_ROUNDS:
        distances = (distances - distances.sum(axis, keepdims=True) / (instance.n - 1)) * roads
    return distances / max(distances[roads].std(), 1e-12)  # all tours may be equally long
