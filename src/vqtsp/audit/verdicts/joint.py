"""Test a family of the paper's numbers together, under each of many settings.

A number's *surprise* is minus the logarithm of its tail probability among our replications.
Fisher's statistic is the sum of the surprises in a family. The numbers are not independent, so its
null distribution comes from the replications themselves: each is scored as if it were the paper.

An array `stated` has a row for each paper that is tested, and a column for each number.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from vqtsp.audit.verdicts.base import LEVEL, LONE_LEVEL
from vqtsp.audit.verdicts.sets import Pool, WayToDraw, has_runs, replications, statistic, terms
from vqtsp.paper.claims import STATISTICS, Claim

FAMILY_NAMES = {"swap": "the swap ansatz", "onehot": "the one-hot ansatz", "all": "both ansätze"}
FAMILIES = tuple(FAMILY_NAMES)
# The paper quotes tenths of a point. A rate, or a difference of two, lies between -100 and 100.
STEP, LOWEST, HIGHEST = 0.1, -100, 100
TIE = 1e-4  # sums of surprises in float32 that differ by less are equal


def family_of(claim: Claim) -> str:
    """The narrowest family that holds a claim. A lead is about both ansätze."""
    first, *others = {ansatz for ansatz, _ in terms(claim)}
    return "all" if others else first


def testable_numbers(claims: list[Claim], pool: Pool) -> list[Claim]:
    """The distinct statistical numbers for which the pool has runs."""
    distinct = [claim for claim in claims if claim.rule in STATISTICS and not claim.repeats]
    return [claim for claim in distinct if not claim.is_direction and has_runs(claim, pool)]


def published(numbers: list[Claim]) -> NDArray:
    """The paper itself, as an array `stated` with one row."""
    return np.array([[claim.paper for claim in numbers]], dtype=float)


def _place(values: ArrayLike) -> NDArray:
    """The index of each value on the grid of tenths."""
    return np.rint((np.clip(values, LOWEST, HIGHEST) - LOWEST) / STEP).astype(int)


def tail_probabilities(values: NDArray) -> NDArray:
    """For each tenth, twice the share of the values that reach it or go beyond, on its nearer side.

    No share is known more finely than to one value.
    """
    counts = np.bincount(_place(values), minlength=_place(HIGHEST) + 1)
    at_most, at_least = counts.cumsum(), counts[::-1].cumsum()[::-1]
    return np.minimum(1, 2 * np.maximum(1, np.minimum(at_most, at_least)) / len(values))


class NumberSpread(NamedTuple):
    """One number over our sets: its median, the surprise of each tenth, and that of each set."""

    median: float
    surprise: NDArray
    of_sets: NDArray

    @classmethod
    def of(cls, values: NDArray) -> "NumberSpread":
        surprise = -np.log(tail_probabilities(values))
        return cls(float(np.median(values)), surprise, surprise[_place(values)])


class JointTests:
    """The tests of these `numbers`, against sets that are drawn from each setting's pool.

    Attributes:
        settings: In the order of the last axis of every result.
        families: The columns of each family that has any numbers.
        medians: Each number's median over the sets, as (numbers, settings).
    """

    def __init__(self, numbers: list[Claim], pools: Mapping[Any, Pool], draw: WayToDraw) -> None:
        self.numbers, self.settings = numbers, list(pools)
        members = {
            family: [i for i, claim in enumerate(numbers) if family in ("all", family_of(claim))]
            for family in FAMILIES
        }
        self.families = {family: columns for family, columns in members.items() if columns}
        self.medians = np.empty((len(numbers), len(pools)))
        self._surprise = np.empty((len(numbers), _place(HIGHEST) + 1, len(pools)), np.float32)
        nulls: dict[str, list[NDArray]] = {family: [] for family in self.families}
        spreads: dict[tuple, NumberSpread] = {}  # the wirings share those of the swap ansatz
        for setting, pool in enumerate(pools.values()):
            of_sets = []
            for column, claim in enumerate(numbers):
                key = column, *(pool[ansatz, claim.where["n"]] for ansatz, _ in terms(claim))
                if key not in spreads:
                    spreads[key] = NumberSpread.of(statistic(claim, pool, draw))
                self._surprise[column, :, setting] = spreads[key].surprise
                self.medians[column, setting] = spreads[key].median
                of_sets.append(spreads[key].of_sets)
            for family, columns in self.families.items():
                nulls[family].append(np.sort(sum(of_sets[column] for column in columns)))
        self._nulls = nulls
        self._limits = {
            family: np.array([_largest_that_fits(null) for null in own])
            for family, own in nulls.items()
        }

    def surprises(self, family: str, stated: NDArray) -> NDArray:
        """The surprise of each of the family's numbers, as (numbers, papers, settings)."""
        columns = np.array(self.families[family])
        return self._surprise[columns[:, None], _place(stated[:, columns].T)]

    def tails(self, claim: Claim, value: float) -> NDArray:
        """The tail probability that this value of one number has under each setting."""
        return np.exp(-self._surprise[self.numbers.index(claim), _place(value)])

    def p(self, family: str, stated: NDArray) -> NDArray:
        """The share of sets that are as surprising as each paper, as (papers, settings).

        The paper counts as one more set, so that no share is 0.
        """
        totals = self.surprises(family, stated).sum(axis=0)
        shares = np.empty(totals.shape)
        for setting, null in enumerate(self._nulls[family]):
            as_surprising = len(null) - np.searchsorted(null, totals[:, setting] - TIE)
            shares[:, setting] = (1 + as_surprising) / (1 + len(null))
        return shares

    def fits(self, family: str, stated: NDArray) -> NDArray:
        """Whether p is at least LEVEL, and no number is beyond chance by itself."""
        surprises = self.surprises(family, stated)
        together = surprises.sum(axis=0) - TIE <= self._limits[family]
        return together & (surprises.max(axis=0) <= -np.log(LONE_LEVEL / len(surprises)))


def p_of(numbers: list[Claim], pool: Pool) -> float:
    """The joint p of just these of the paper's numbers, on one pool."""
    return JointTests(numbers, {None: pool}, replications).p("all", published(numbers)).item()


def _largest_that_fits(null: NDArray) -> float:
    """The largest total whose p is at least LEVEL, from the sorted totals of the sets."""
    needed = int(np.ceil(LEVEL * (1 + len(null)))) - 1
    return null[-needed] if needed else np.inf
