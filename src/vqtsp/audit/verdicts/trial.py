"""The test of the judge, on "papers" that our own method writes from instances it has not seen."""

from bisect import bisect_left

import numpy as np
from numpy.typing import NDArray

from vqtsp.audit.verdicts.base import DIFFERS, INCONCLUSIVE
from vqtsp.audit.verdicts.joint import family_of
from vqtsp.audit.verdicts.judge import Judge, holds
from vqtsp.audit.verdicts.sets import PAPERS, papers, statistic
from vqtsp.paper.claims import Claim
from vqtsp.settings.multiverse import Setting

FALSE_PAPERS = 200  # for each claim and shift
CAUGHT = 0.8  # four times in five
SHIFTS = range(101)  # in points


def true_papers(judge: Judge, settings: list[Setting]) -> dict[str, NDArray]:
    """Each claim's statistic in about PAPERS papers, which are spread over these settings."""
    each = max(1, PAPERS // len(settings))
    return {
        claim.claim: np.concatenate(
            [
                np.roll(statistic(claim, judge.pools.unseen[setting], papers), -place * each)[:each]
                for place, setting in enumerate(settings)
            ]
        )
        for claim in judge.claims
    }


def as_stated(judge: Judge, values: dict[str, NDArray]) -> NDArray:
    """The numbers that those papers quote, as (papers, numbers)."""
    count = len(next(iter(values.values())))
    return np.array([values[claim.claim] for claim in judge.numbers]).reshape(-1, count).T


def error_rates(judge: Judge, settings: list[Setting]) -> tuple[float, float]:
    """The share of true papers with any `differs`, and of their claims that are left undecided."""
    values = true_papers(judge, settings)
    found = judge.decide(as_stated(judge, values))
    verdicts = np.array([found[claim.claim].verdict for claim in judge.claims])
    # A true paper states a direction only if its own instances show it.
    is_stated = np.array(
        [
            holds(claim, own) if claim.is_direction else np.ones(len(own), bool)
            for claim, own in zip(judge.claims, values.values(), strict=True)
        ]
    )
    false_alarms = ((verdicts == DIFFERS) & is_stated).any(axis=0).mean()
    return float(false_alarms), float((verdicts[is_stated] == INCONCLUSIVE).mean())


def smallest_error(
    judge: Judge, setting: Setting, claim: Claim, sign: int, verdict: str | None = None
) -> int | None:
    """By how many points a number must be raised (`sign` +1) or lowered (-1) to be caught, if any.

    The false papers are true ones under this setting, but for that number. One is caught if its
    family gets this `verdict`, or by default if it fits no confirmed setting.
    """
    true = as_stated(judge, true_papers(judge, [setting]))[:FALSE_PAPERS]
    column, family = judge.numbers.index(claim), family_of(claim)
    lowest = 0 if claim.rule == "success" else -100

    def is_caught(shift: int) -> bool:
        stated = true.copy()
        stated[:, column] = np.clip(true[:, column] + sign * shift, lowest, 100)
        if verdict:
            return (judge.family_verdict(family, stated) == verdict).mean() >= CAUGHT
        return (~judge.full.fits(family, stated).any(axis=1)).mean() >= CAUGHT

    return bisect_left(SHIFTS, True, key=is_caught) if is_caught(SHIFTS[-1]) else None
