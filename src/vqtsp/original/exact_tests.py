"""Whether two counts of successes differ by more than the luck of the starts.

Both sides are samples. If they share one chance of success, then their k successes fall on the
two sides as in a draw without replacement. That is Fisher's test, and it is exact at 100 of 100.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.stats import hypergeom

NEGLIGIBLE = 1e-18  # a probability that is dropped from the ends of a distribution


class Sides(NamedTuple):
    """One cell's successes and runs on both sides."""

    theirs: int
    their_runs: int
    ours: int
    our_runs: int


@cache
def _chances(successes: int, their_runs: int, our_runs: int) -> NDArray:
    """For each k, the chance that k of all the successes are theirs."""
    return hypergeom.pmf(range(their_runs + 1), their_runs + our_runs, successes, their_runs)


def exact_p(cells: list[Sides]) -> float:
    """Test the sum of their successes, where each cell has a chance of success of its own.

    The two-sided p is twice the smaller tail.
    """
    chances, least = np.ones(1), 0  # of the sums from `least` on
    for cell in cells:
        own = _chances(cell.theirs + cell.ours, cell.their_runs, cell.our_runs)
        chances = np.convolve(chances, own)
        first, last = np.flatnonzero(chances > NEGLIGIBLE)[[0, -1]]
        chances, least = chances[first : last + 1], least + first
    excess = np.arange(least, least + len(chances)) - sum(cell.theirs for cell in cells)
    tail = min(chances[excess <= 0].sum(), chances[excess >= 0].sum())
    return float(np.clip(2 * tail, NEGLIGIBLE, 1))


@cache
def cell_p(cell: Sides) -> float:
    return exact_p([cell])
