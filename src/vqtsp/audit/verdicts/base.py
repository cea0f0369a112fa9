"""What the rules give, and the thresholds that docs/audit.md explains."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np
from numpy.typing import ArrayLike, NDArray

LEVEL = 0.05  # of every test
SURE = 0.95  # the share of replications that a verdict must rest on
ROUNDING = 1e-9


class Verdict(StrEnum):
    REPRODUCED = "reproduced"
    WITH_ANOTHER_SETTING = "reproduced with another setting"
    DIFFERS = "differs"
    INCONCLUSIVE = "inconclusive"
    BY_CONSTRUCTION = "by construction"
    NOT_CHECKABLE = "not checkable"
    NOT_CLAIMED = "not claimed"  # a question of ours, which explains a claim of the paper


@dataclass(frozen=True)
class Judgement:
    """A verdict with its reason, our own value, and the range of our replications.

    A statistic's range and tail are under the `setting` that it names. The last two are the
    smallest errors, in points, that would have cost a mean its verdict.
    """

    verdict: Verdict
    note: str
    ours: float | str | None = None
    low: float | None = None
    high: float | None = None
    tail_probability: float | None = None
    setting: str | None = None
    caught_if_lower_by: int | None = None
    caught_if_higher_by: int | None = None


def holm(tails: ArrayLike) -> NDArray:
    """Adjust tail probabilities for their number, along the last axis, by Holm's method.

    Among true claims, the chance that any adjusted value is below LEVEL is at most LEVEL.
    """
    values = np.asarray(tails, dtype=float)
    order = values.argsort(axis=-1)
    still_open = np.arange(values.shape[-1], 0, -1)
    adjusted = np.maximum.accumulate(np.sort(values, axis=-1) * still_open, axis=-1)
    return np.minimum(1, np.take_along_axis(adjusted, order.argsort(axis=-1), axis=-1))


def number_verdict(tail: float, adjusted_tail: float, near: float) -> Verdict:
    """A number agrees if it is usual for us, and nearly all replications are `near` it."""
    if adjusted_tail < LEVEL:
        return Verdict.DIFFERS
    return Verdict.REPRODUCED if tail >= LEVEL and near >= SURE else Verdict.INCONCLUSIVE


def direction_verdict(share: float) -> Verdict:
    """Judge a direction, from the share of replications in which it holds."""
    if share <= LEVEL:
        return Verdict.DIFFERS
    return Verdict.REPRODUCED if share >= SURE else Verdict.INCONCLUSIVE
