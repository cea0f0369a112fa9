"""Statistics over ten instances, judged against our replications of them."""

from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from vqtsp.audit.verdicts.base import (
    DIFFERS,
    INCONCLUSIVE,
    LEVEL,
    MARGIN,
    NOT_CHECKABLE,
    Evidence,
    Judgement,
    lower_bound,
)
from vqtsp.audit.verdicts.sets import POOLS, NoRuns, Sets, all_together, replications, terms
from vqtsp.audit.verdicts.spread import OVERALL, Decision, Spread, decide
from vqtsp.paper.claims import Claim, papers_protocol

MIN_POOL = 300
# Our ten's mean may lie this far from the pool's, before a result counts as damaged.
DAMAGE_POINTS, DAMAGE_STANDARD_ERRORS = 2, 5


class Judge:
    """The replications of a pool, ready to judge any paper that makes these claims."""

    def __init__(self, claims: list[Claim], pool: Sets, onehot: str = "onehot") -> None:
        self.claims = claims
        self.spreads = [Spread(pool.statistic(c, onehot).reshape(POOLS, -1)) for c in claims]
        self.is_direction = np.array([claim.is_direction for claim in claims], dtype=bool)
        self.as_published = np.array([lower_bound(claim.paper) for claim in claims])

    def decide(self, stated: NDArray) -> Decision:
        """Judge papers that state these numbers and bounds, as (papers, claims)."""
        return decide(self.spreads, self.is_direction, stated)

    def judge_the_paper(self) -> dict[str, Judgement]:
        """The verdict on each claim as it was published, by its wording."""
        if not self.claims:
            return {}
        by_claim = zip(*(row for (row,) in self.decide(self.as_published[None])), strict=True)
        return {
            claim.claim: self._explained(claim, spread, Decision(*decision))
            for claim, spread, decision in zip(self.claims, self.spreads, by_claim, strict=True)
        }

    def _explained(self, claim: Claim, spread: Spread, decision: Decision) -> Judgement:
        numbers = int((~self.is_direction).sum())
        if claim.is_direction:
            note = f"It holds in {decision.tail:.1%} of sets."
        elif decision.unchecked == DIFFERS:
            note = f"It is beyond chance, even among {numbers} numbers."
        elif decision.tail < LEVEL:
            note = f"It is unusual for us, but not beyond chance among {numbers} numbers."
        else:
            near = spread.near(np.array(claim.paper))[OVERALL]
            note = f"It fits our sets, of which {near:.1%} lie within {MARGIN} points of it."
        if decision.verdict == INCONCLUSIVE != decision.unchecked:
            note += f" Only {decision.support:.0%} of resampled pools say '{decision.unchecked}'."
        # No share is known more finely than to one set.
        tail = float(f"{max(float(decision.tail), 1 / spread.sets):.3g}")
        return Judgement(str(decision.verdict), note, None, spread.low, spread.high, tail)


def judge_statistics(claims: list[Claim], evidence: Evidence) -> list[Judgement]:
    """Judge all the statistical claims together, since each verdict allows for their number."""
    conventions = [rates.assign(ansatz=name) for name, rates in evidence.conventions.items()]
    pool = Sets(pd.concat([evidence.pool, *conventions]), replications)
    sweep = Sets(evidence.sweep, all_together)
    doubts = {claim.claim: doubt(claim, pool, sweep, evidence.departures) for claim in claims}
    tested = [claim for claim in claims if not claim.repeats and not doubts[claim.claim]]
    found = Judge(tested, pool).judge_the_paper()
    otherwise = {name: Judge(tested, pool, name).judge_the_paper() for name in evidence.conventions}
    judgements = []
    for claim in claims:
        original = claim.repeats or claim.claim
        if reason := doubts[original]:
            judgement = Judgement(NOT_CHECKABLE, reason)
        else:
            judgement = found[original]
            others = {name: each[original] for name, each in otherwise.items()}
            notes = [
                judgement.note,
                _stand_ins(claim, pool),
                _conventions(claim, judgement, others),
            ]
            judgement = replace(judgement, note=" ".join(filter(None, notes)))
        if claim.repeats:
            judgement = replace(judgement, note=f"Repeats '{original}', and is counted there.")
        with suppress(NoRuns):
            judgement = replace(judgement, ours=round(sweep.statistic(claim).item(), 1))
        judgements.append(judgement)
    return judgements


def doubt(claim: Claim, pool: Sets, sweep: Sets, departures: list[str]) -> str:
    """Why the pool cannot judge this claim, or nothing if it can."""
    if departures:
        return f"This configuration is not the paper's: {'; '.join(departures)}."
    n, starts = claim.where["n"], papers_protocol().starts
    for ansatz, depth in terms(claim):
        try:
            depths = pool.depths(ansatz, claim.where, depth)
        except NoRuns as what:
            return f"The pool has no runs of {what}."
        table, ours = pool.tables[ansatz, n], sweep.tables.get((ansatz, n), pd.DataFrame())
        if len(table) < MIN_POOL:
            return f"The pool has {len(table)} instances, and the rule asks for {MIN_POOL}."
        if pool.starts[ansatz, n] != {starts}:
            return f"The pool does not have the paper's {starts} starts on each instance."
        for shared in sorted(set(depths) & set(ours)):
            error = table[shared].std() / len(ours) ** 0.5
            gap = abs(ours[shared].mean() - table[shared].mean())
            if not gap <= DAMAGE_POINTS + DAMAGE_STANDARD_ERRORS * error:
                return (
                    f"Our sweep and pool disagree for {ansatz} at n = {n}, L = {shared}: "
                    "a result is damaged, or the instances are of another kind."
                )
    return ""


def _stand_ins(claim: Claim, pool: Sets) -> str:
    for ansatz, depth in terms(claim):
        if ansatz == "swap" and isinstance(depth, str):
            depths = ", ".join(map(str, pool.depths(ansatz, claim.where, depth)))
            return f"L = {depths} stand in for all depths."
    return ""


def _conventions(claim: Claim, usual: Judgement, others: dict[str, Judgement]) -> str:
    """Say what the other readings of the one-hot circuit do to a claim about it."""
    if not others or "onehot" not in dict(terms(claim)):
        return ""
    name = max(others, key=lambda name: others[name].tail_probability or 0)
    note = (
        f"Of the one-hot circuit's other conventions, {name} suits it best, with the range "
        f"{others[name].low:g} to {others[name].high:g} and the tail probability "
        f"{others[name].tail_probability:.2g}."
    )
    changes = [
        f"'{each.verdict}' with {other}"
        for other, each in others.items()
        if each.verdict != usual.verdict
    ]
    return f"{note} The verdict turns on them: {'; '.join(changes)}." if changes else note
