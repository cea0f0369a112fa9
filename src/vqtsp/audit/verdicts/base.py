"""What the rules read, what they give, and the thresholds that docs/audit.md explains."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

REPRODUCED, DIFFERS, INCONCLUSIVE = "reproduced", "differs", "inconclusive"
BY_CONSTRUCTION, NOT_CHECKABLE = "by construction", "not checkable"
VERDICTS = [REPRODUCED, DIFFERS, INCONCLUSIVE, BY_CONSTRUCTION, NOT_CHECKABLE]
LEVEL = 0.05  # of every test
SURE = 0.95  # the share of replications that a verdict must rest on
MARGIN = 10  # percentage points within which a replication agrees with a number
ROUNDING = 1e-9


@dataclass(frozen=True)
class Evidence:
    """The raw results that the claims are judged by.

    Attributes:
        sweep: Success rates on the instances of Tables S1 to S3.
        pool: Success rates on the pool.
        counts: The qubits and gates of built circuits.
        exact: The quantities behind the exact statements, by name.
        devices: Each NMR device's trajectories, by its name.
        conventions: The one-hot ansatz's rates on the pool, under each other convention.
        departures: How the configuration departs from the paper's protocol, if it does.
    """

    sweep: pd.DataFrame
    pool: pd.DataFrame
    counts: pd.DataFrame
    exact: dict[str, float]
    devices: dict[str, dict[str, Any]]
    conventions: dict[str, pd.DataFrame] = field(default_factory=dict)
    departures: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Judgement:
    """A verdict with its reason, our own value, and the range of our replications."""

    verdict: str
    note: str
    ours: float | str | None = None
    low: float | None = None
    high: float | None = None
    tail_probability: float | None = None


def lower_bound(paper: float | str) -> float:
    """Read the bound of a direction such as "> 0"."""
    return float(str(paper).removeprefix(">"))


def holm(tails: ArrayLike) -> NDArray:
    """Adjust tail probabilities for their number, along the last axis, by Holm's method.

    Among true claims, the chance that any adjusted value is below LEVEL is at most LEVEL.
    """
    values = np.asarray(tails, dtype=float)
    order = values.argsort(axis=-1)
    still_open = np.arange(values.shape[-1], 0, -1)
    adjusted = np.maximum.accumulate(np.sort(values, axis=-1) * still_open, axis=-1)
    return np.minimum(1, np.take_along_axis(adjusted, order.argsort(axis=-1), axis=-1))


def agrees(tail: ArrayLike, near: ArrayLike) -> NDArray:
    """Whether a number is usual for us, and nearly all replications are `near` it."""
    return (np.asarray(tail) >= LEVEL) & (np.asarray(near) >= SURE)


def number_verdict(tail: ArrayLike, adjusted_tail: ArrayLike, near: ArrayLike) -> NDArray:
    """Judge numbers. `near` is the share of replications within the margin of each."""
    differs = np.less(adjusted_tail, LEVEL)
    return np.select([differs, agrees(tail, near)], [DIFFERS, REPRODUCED], INCONCLUSIVE)


def direction_verdict(holds: ArrayLike) -> NDArray:
    """Judge directions, from the share of replications in which each holds."""
    share = np.asarray(holds)
    return np.select([share <= LEVEL, share >= SURE], [DIFFERS, REPRODUCED], INCONCLUSIVE)
