"""The verdicts on any paper that makes the statistical claims. docs/audit.md gives the reasons."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from vqtsp.audit.verdicts.base import (
    DIFFERS,
    INCONCLUSIVE,
    LEVEL,
    REPRODUCED,
    ROUNDING,
    SURE,
    WITH_ANOTHER_SETTING,
    lower_bound,
)
from vqtsp.audit.verdicts.joint import JointTests, family_of, published
from vqtsp.audit.verdicts.sets import POOLS, Pool, replications, rough_replications, statistic
from vqtsp.paper.claims import Claim
from vqtsp.settings.multiverse import Setting

DEFAULT = 0  # the place of our own setting among the confirmed ones


@dataclass(frozen=True)
class Pools:
    """The rates under each setting. The first of `full` and of `unseen` is our default.

    Attributes:
        screened: Every plausible setting, on the small pool.
        full: The confirmed settings, on the pool that verdicts rest on.
        unseen: The same settings on further instances, which only test the judge.
    """

    screened: dict[Setting, Pool]
    full: dict[Setting, Pool]
    unseen: dict[Setting, Pool]

    @property
    def default(self) -> Setting:
        return next(iter(self.full))


class Standing(NamedTuple):
    """For each paper, a verdict and the place of the confirmed setting that it rests on."""

    verdict: NDArray
    setting: NDArray


class Judge:
    """Judges papers that state these claims, with the published bounds and any numbers."""

    def __init__(self, claims: list[Claim], pools: Pools) -> None:
        self.claims, self.pools = claims, pools
        self.numbers = [claim for claim in claims if not claim.is_direction]
        self.full = JointTests(self.numbers, pools.full, replications)
        self._only_screened = np.array([each not in pools.full for each in pools.screened], bool)
        self._directions = {
            claim.claim: np.array([direction_verdict(claim, pool) for pool in pools.full.values()])
            for claim in claims
            if claim.is_direction
        }

    @cached_property
    def screen(self) -> JointTests:
        """The tests of every setting. They take seconds, and a paper that fits needs none."""
        return JointTests(self.numbers, self.pools.screened, rough_replications)

    def family_verdict(self, family: str, stated: NDArray) -> NDArray:
        """A family fits if one setting gives its numbers together. A screen cannot settle that."""
        fits = self.full.fits(family, stated)
        may_fit = fits.any(axis=1)
        if not may_fit.all():
            may_fit = (self.screen.fits(family, stated) & self._only_screened).any(axis=1)
        cases = [fits[:, DEFAULT], fits.any(axis=1), may_fit]
        return np.select(cases, [REPRODUCED, WITH_ANOTHER_SETTING, INCONCLUSIVE], DIFFERS)

    def families(self, stated: NDArray) -> dict[str, Standing]:
        """Each family's verdict and setting.

        That is our default if it fits, or if nothing does. Else it is the one that was chosen for
        all the numbers, if that fits, and else the one that fits best.
        """
        found, papers = {}, np.arange(len(stated))
        for_all = np.full(len(stated), DEFAULT)
        for family in reversed(self.full.families):  # "all" first
            fits = self.full.fits(family, stated)
            best = np.where(fits, self.full.p(family, stated), 0).argmax(axis=1)
            stays = fits[:, DEFAULT] | ~fits.any(axis=1)
            setting = np.select([stays, fits[papers, for_all]], [DEFAULT, for_all], best)
            found[family] = Standing(self.family_verdict(family, stated), setting)
            if family == "all":
                for_all = setting
        return found

    def evidence(self, family: str, place: int) -> str:
        """The paper's own test under a confirmed setting, as in "p = 0.32"."""
        paper = published(self.numbers)
        (p,), (fits,) = self.full.p(family, paper), self.full.fits(family, paper)
        is_alone = p[place] >= LEVEL and not fits[place]
        return f"p = {p[place]:.2g}" + (", but one is far out by itself" if is_alone else "")

    def decide(self, stated: NDArray) -> dict[str, Standing]:
        """Each claim's standing, by its wording. No claim picks a setting of its own."""
        families = self.families(stated)
        no_numbers = Standing(np.full(len(stated), INCONCLUSIVE), np.full(len(stated), DEFAULT))
        found = {}
        for claim in self.claims:
            family = families.get(family_of(claim), no_numbers)
            found[claim.claim] = self._direction(claim, family) if claim.is_direction else family
        return found

    def _direction(self, claim: Claim, family: Standing) -> Standing:
        """A direction is judged under its family's setting, and may hold under ours as well."""
        by_setting = self._directions[claim.claim]
        verdict, as_usual = by_setting[family.setting], by_setting[DEFAULT]
        needs_it = (verdict == REPRODUCED) & (as_usual != REPRODUCED)
        setting = np.where(verdict == as_usual, DEFAULT, family.setting)
        return Standing(np.where(needs_it, WITH_ANOTHER_SETTING, verdict), setting)


def holds(claim: Claim, values: NDArray) -> NDArray:
    """Whether each value of a direction's statistic is above the bound that the paper states."""
    return values > lower_bound(claim.paper) + ROUNDING


def direction_verdict(claim: Claim, pool: Pool) -> str:
    """It is reproduced if most sets show it, and differs if hardly any does."""
    shares = holds(claim, statistic(claim, pool, replications)).reshape(POOLS, -1).mean(axis=1)
    if (shares > 1 / 2).mean() >= SURE:
        return REPRODUCED
    return DIFFERS if shares.mean() <= LEVEL else INCONCLUSIVE
