"""How a statistic spreads over our replications, and the verdicts that follow for any paper."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from vqtsp.audit.verdicts.base import (
    DIFFERS,
    INCONCLUSIVE,
    LEVEL,
    MARGIN,
    REPRODUCED,
    SURE,
    agrees,
    holm,
)

# The paper quotes tenths of a point. A rate, or a difference of two, lies between -100 and 100.
STEP, LOWEST, HIGHEST = 0.1, -101, 101
OVERALL, RESAMPLED = 0, slice(1, None)


def _place(values: ArrayLike) -> NDArray:
    """The index of each value on the grid of tenths."""
    return np.rint((np.clip(values, LOWEST, HIGHEST) - LOWEST) / STEP).astype(int)


class Spread:
    """The distribution of a statistic, from its values as (resampled pools, sets).

    A share has a last axis of pools: at OVERALL all of them together, and at RESAMPLED each alone.
    """

    def __init__(self, values: NDArray) -> None:
        size = _place(HIGHEST) + 1
        counts = [np.bincount(pool, minlength=size) for pool in _place(values)]
        cumulative = np.cumsum([np.sum(counts, axis=0), *counts], axis=1).T
        self._at_most = cumulative / cumulative[-1]
        self.sets = values.size
        ends = np.quantile(values, [LEVEL / 2, 1 - LEVEL / 2], method="nearest")
        self.low, self.high = ends.round(1).tolist()

    def above(self, bound: NDArray) -> NDArray:
        """The share of sets whose statistic exceeds the bound."""
        return 1 - self._at_most[_place(bound)]

    def tail(self, number: NDArray) -> NDArray:
        """Twice the share of sets that reach the number or go beyond it, on its nearer side."""
        return np.minimum(1, 2 * np.minimum(1 - self.above(number), self.above(number - STEP)))

    def near(self, number: NDArray) -> NDArray:
        """The share of sets within MARGIN of the number, both ends included."""
        return self.above(number - MARGIN - STEP) - self.above(number + MARGIN)


class Decision(NamedTuple):
    """Arrays of (papers, claims): each verdict, and what it rests on."""

    verdict: NDArray
    tail: NDArray  # for a direction, the share of sets in which it holds
    unchecked: NDArray  # the verdict before the resampled pools are asked
    support: NDArray  # the share of the resampled pools that give that verdict


def decide(spreads: list[Spread], is_direction: NDArray, stated: NDArray) -> Decision:
    """Judge papers, which state a number or a bound for each claim, as (papers, claims)."""
    tails, nears = [], []
    for spread, direction, values in zip(spreads, is_direction, stated.T, strict=True):
        tails.append(spread.above(values) if direction else spread.tail(values))
        nears.append(spread.near(values))
    tail, near = np.stack(tails, axis=-1).round(12), np.stack(nears, axis=-1).round(12)
    reproduced = np.where(is_direction, tail >= SURE, agrees(tail, near))
    differs = tail <= LEVEL
    differs[..., ~is_direction] = holm(tail[..., ~is_direction]) < LEVEL
    unchecked = np.select(
        [differs[:, OVERALL], reproduced[:, OVERALL]], [DIFFERS, REPRODUCED], INCONCLUSIVE
    )
    alike = np.where(differs[:, [OVERALL]], differs, reproduced)
    support = alike[:, RESAMPLED].mean(axis=1)
    verdict = np.where(support >= SURE, unchecked, INCONCLUSIVE)
    return Decision(verdict, tail[:, OVERALL], unchecked, support)
