"""Test the paper's means together, under each setting. docs/audit.md has the rules on one page.

A mean's *surprise* is minus the logarithm of its tail probability among our replications. Fisher's
statistic is the sum of the surprises. The means are not independent, so its null distribution comes
from the replications themselves: each is scored as if it were the paper.

An array `stated` has a row for each paper that is tested, and a column for each mean.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from vqtsp.audit.verdicts.base import LEVEL
from vqtsp.audit.verdicts.sets import Pool, statistic, terms
from vqtsp.paper.claims import Claim
from vqtsp.settings.multiverse import Setting

FAMILIES = {"swap": "the swap ansatz", "onehot": "the one-hot ansatz"}
# The paper quotes tenths of a point. A rate, or a difference of two, lies between -100 and 100.
STEP, LOWEST, HIGHEST = 0.1, -100, 100
TIE = 1e-9  # sums of surprises that differ by less are equal
NEARNESS = 2  # points. It is the width within which a replication counts as giving a number


class Pools(NamedTuple):
    """The rates under each setting, with our default first: on the pool, and on the fresh pool."""

    judged: dict[Setting, Pool]
    fresh: dict[Setting, Pool]

    @property
    def default(self) -> Setting:
        return next(iter(self.judged))

    @property
    def usual(self) -> Pool:
        return self.judged[self.default]


def family_of(claim: Claim) -> str:
    """The ansatz that a claim is about. A lead goes with the rival, which is the less certain."""
    *_, (ansatz, _) = terms(claim)
    return ansatz


def is_mean(claim: Claim) -> bool:
    """Whether it states a mean success rate that no other claim gives."""
    is_a_rate = claim.rule == "success" and not claim.is_direction
    return is_a_rate and claim.where.get("of", "mean") == "mean" and not claim.repeats


def published(numbers: list[Claim]) -> NDArray:
    """The paper itself, as an array `stated` with one row."""
    return np.array([[claim.paper for claim in numbers]], dtype=float)


def tail_probabilities(values: NDArray, stated: ArrayLike) -> NDArray:
    """Twice the share of the values that reach each stated one or go beyond, on its nearer side.

    No share is known more finely than to one value.
    """

    def in_tenths(numbers: ArrayLike) -> NDArray:
        return np.rint((np.clip(numbers, LOWEST, HIGHEST) - LOWEST) / STEP).astype(int)

    counts = np.bincount(in_tenths(values), minlength=in_tenths(HIGHEST) + 1)
    nearer = np.minimum(counts.cumsum(), counts[::-1].cumsum()[::-1])[in_tenths(stated)]
    return np.minimum(1, 2 * np.maximum(1, nearer) / len(values))


class JointTest:
    """The test of some means against the replications from one pool."""

    def __init__(self, means: list[Claim], pool: Pool) -> None:
        self.means, self._sets = means, np.array([statistic(claim, pool) for claim in means])
        self._null = np.sort(self.surprises(self._sets.T).sum(axis=1))

    def surprises(self, stated: NDArray) -> NDArray:
        """Of the same shape as `stated`."""
        return -np.log([*map(tail_probabilities, self._sets, stated.T)]).T

    def p(self, stated: NDArray | None = None) -> NDArray:
        """The share of replications as surprising as each paper, which counts as one of them."""
        totals = self.surprises(published(self.means) if stated is None else stated).sum(axis=1)
        as_surprising = len(self._null) - np.searchsorted(self._null, totals - TIE)
        return (1 + as_surprising) / (1 + len(self._null))


def likelihood(numbers: list[Claim], pool: Pool) -> float:
    """How often a replication comes near all these numbers, with a Gaussian weight for nearness.

    Each size has instances of its own, so the sizes multiply.
    """
    distances: dict[int, NDArray] = {}
    for claim in numbers:
        squared = ((statistic(claim, pool) - float(claim.paper)) / NEARNESS) ** 2
        distances[claim.where["n"]] = distances.get(claim.where["n"], 0) + squared
    return float(np.prod([np.exp(-own / 2).mean() for own in distances.values()]))


class Judge:
    """Judges each ansatz's means by themselves, so that neither depends on the other's setting.

    Attributes:
        tests: For each family that has means, its test under each setting that it can tell apart.
        settings: For each, our default if that fits or nothing does, and else one that fits.
        featured: The pool in which each ansatz has that setting.
    """

    def __init__(self, claims: list[Claim], pools: Pools) -> None:
        self.claims, self.pools = claims, pools
        self.means = list(filter(is_mean, claims))
        self.tests: dict[str, dict[Setting, JointTest]] = {}
        for family in FAMILIES:
            if means := [claim for claim in self.means if family_of(claim) == family]:
                own = (each for each in pools.judged if self.as_seen_by(family, each) == each)
                self.tests[family] = {each: JointTest(means, pools.judged[each]) for each in own}
        self.settings = {family: self._chosen(family) for family in FAMILIES}
        self.featured = self.under_own_settings(pools.judged)

    def under_own_settings(self, pools: dict[Setting, Pool]) -> Pool:
        """Each ansatz's rates under its setting, or under our default if `pools` lacks that."""
        own = {family: pools.get(setting, {}) for family, setting in self.settings.items()}
        return {
            (ansatz, n): own.get(ansatz, {}).get((ansatz, n), usual)
            for (ansatz, n), usual in pools[self.pools.default].items()
        }

    def as_seen_by(self, family: str, setting: Setting) -> Setting:
        """The swap ansatz has no wiring."""
        return setting._replace(wiring=self.pools.default.wiring) if family == "swap" else setting

    def p(self, family: str, setting: Setting) -> float:
        """The paper's own test."""
        return self.tests[family][self.as_seen_by(family, setting)].p().item()

    def numbers(self, family: str) -> list[Claim]:
        """Its means, minima and maxima."""
        rates = (claim for claim in self.claims if claim.rule == "success" and not claim.repeats)
        return [claim for claim in rates if family_of(claim) == family and not claim.is_direction]

    def _chosen(self, family: str) -> Setting:
        """Of several that fit, one with our own rate and steps, and then the likeliest."""
        default = self.pools.default
        fitting = [each for each in self.tests.get(family, []) if self.p(family, each) >= LEVEL]
        if default in fitting or not fitting:
            return default

        def merit(setting: Setting) -> tuple[bool, float]:
            chance = likelihood(self.numbers(family), self.pools.judged[setting])
            return setting.is_a_reading_of(default), chance

        return max(fitting, key=merit)
