"""What the rules read, and what they give."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

REPRODUCED, DIFFERS, NOT_CHECKABLE = "reproduced", "differs", "not checkable"
ROUNDING = 1e-9


@dataclass(frozen=True)
class Evidence:
    sweep: pd.DataFrame
    pool: pd.DataFrame
    counts: pd.DataFrame
    exact: dict[str, float]
    devices: dict[str, dict[str, Any]]


@dataclass(frozen=True)
class Judgement:
    verdict: str
    note: str
    ours: float | str | None = None
    low: float | None = None
    high: float | None = None


def verdict(holds: object) -> str:
    return REPRODUCED if holds else DIFFERS


def lower_bound(paper: float | str) -> float:
    """Of a statement such as "> 0"."""
    return float(str(paper).removeprefix(">"))


def within(paper: float | str, low: float, high: float) -> bool:
    """Whether the paper's number lies in the range, or some of the range meets its bound."""
    if isinstance(paper, str):
        return high > lower_bound(paper) + ROUNDING
    return low - ROUNDING <= paper <= high + ROUNDING
