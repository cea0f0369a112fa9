"""Statements that must hold exactly, and those that nothing public can test."""

import pandas as pd

from vqtsp.audit.verdicts.base import (
    BY_CONSTRUCTION,
    DIFFERS,
    NOT_CHECKABLE,
    REPRODUCED,
    ROUNDING,
    Judgement,
)
from vqtsp.paper.claims import Claim
from vqtsp.paper.resources.report import agreement


def formula(claim: Claim, counts: pd.DataFrame) -> Judgement:
    """A formula of Table 1 must give the count of every built circuit."""
    agrees, sizes = agreement(claim, counts), counts["n"]
    note = f"Counted on built circuits of {sizes.min()} to {sizes.max()} cities."
    holds = len(agrees) > 0 and bool(agrees.all())
    return _judgement(claim, holds, note, f"{agrees.sum()} of {len(agrees)} agree")


def exact(claim: Claim, quantities: dict[str, float]) -> Judgement:
    """A computed quantity must equal the paper's."""
    ours = quantities[claim.where["check"]]
    holds = abs(ours - float(claim.paper)) <= ROUNDING
    return _judgement(claim, holds, "Exact, but for rounding below 1e-9.", round(ours, 9))


def unavailable(claim: Claim) -> Judgement:
    """The claim itself says why it cannot be checked."""
    return Judgement(NOT_CHECKABLE, claim.where["reason"])


def _judgement(claim: Claim, holds: bool, note: str, ours: float | str) -> Judgement:
    if holds and claim.by_construction:
        return Judgement(BY_CONSTRUCTION, "We built our one-hot circuit to have this.", ours)
    return Judgement(REPRODUCED if holds else DIFFERS, note, ours)
