"""The slope of the loss that solving/divide.py explains, compiled."""

from numba import types
from numpy.typing import NDArray

from vqtsp.engines.compilation import compiled
from vqtsp.engines.lanes import MATRIX, VECTOR

CUBE = types.float32[:, :, ::1]


@compiled(CUBE, MATRIX, VECTOR, MATRIX, CUBE)
def fill_slopes(
    held: NDArray, distances: NDArray, weights: NDArray, multipliers: NDArray, out: NDArray
) -> None:
    """Fill `out` with the loss's slope in each of `held` (runs, registers, codes).

    This also takes the multipliers' step. It is compiled, because threads that run many small
    Torch operations mostly wait for each other.
    """
    spread, balance, multiplier_rate = weights
    cities = len(distances) - 1
    inward = distances.T.copy()
    out[:] = 0
    for run in range(len(held)):
        own, slope = held[run], out[run]
        for a in range(cities):
            excess = own[:, a].sum() - 1
            for i in range(cities):
                slope[i, a] = multipliers[run, a] + balance * excess + spread * own[i, a]
            multipliers[run, a] += multiplier_rate * excess
            slope[0, a] += distances[0, a + 1]
            slope[cities - 1, a] += distances[a + 1, 0]
        for i in range(cities - 1):
            for b in range(cities):
                here, following = own[i, b], own[i + 1, b]
                for a in range(cities):
                    slope[i + 1, a] += here * distances[b + 1, a + 1]
                for a in range(cities):
                    slope[i, a] += following * inward[b + 1, a + 1]
