"""The ledger's rows for the statistics over ten instances: each verdict, with its reason."""

from dataclasses import replace

import numpy as np

from vqtsp.audit.verdicts.base import (
    DIFFERS,
    INCONCLUSIVE,
    LEVEL,
    NOT_CHECKABLE,
    REPRODUCED,
    WITH_ANOTHER_SETTING,
    Judgement,
)
from vqtsp.audit.verdicts.joint import FAMILY_NAMES, family_of, published
from vqtsp.audit.verdicts.judge import DEFAULT, Judge, Pools, holds
from vqtsp.audit.verdicts.sets import (
    NoRuns,
    Pool,
    all_together,
    depths_for,
    has_runs,
    replications,
    statistic,
    terms,
)
from vqtsp.audit.verdicts.trial import smallest_error
from vqtsp.paper.claims import STATISTICS, Claim, papers_protocol

MIN_POOL = 300
# Our ten's mean may lie this far from the pool's, before a result counts as damaged.
DAMAGE_POINTS, DAMAGE_STANDARD_ERRORS = 2, 5


def fair_judge(claims: list[Claim], pools: Pools, sweep: Pool, departures: list[str]) -> Judge:
    """The judge of those distinct statistical claims that these pools can fairly test."""
    distinct = [claim for claim in claims if claim.rule in STATISTICS and not claim.repeats]
    usual = pools.full[pools.default]
    return Judge([each for each in distinct if not doubt(each, usual, sweep, departures)], pools)


def judge_statistics(
    claims: list[Claim], pools: Pools, sweep: Pool, departures: list[str]
) -> list[Judgement]:
    """Judge all the statistical claims together, since a family shares one setting."""
    judge = fair_judge(claims, pools, sweep, departures)
    standings = judge.decide(published(judge.numbers))
    found = {}
    for claim in (claim for claim in claims if not claim.repeats):
        if claim.claim in standings:
            (verdict,), (setting,) = standings[claim.claim]
            found[claim.claim] = _explained(judge, claim, str(verdict), setting)
        else:
            reason = doubt(claim, pools.full[pools.default], sweep, departures)
            found[claim.claim] = Judgement(NOT_CHECKABLE, reason)
    judgements = []
    for claim in claims:
        judgement = found[claim.repeats or claim.claim]
        if claim.repeats:
            judgement = replace(judgement, note=f"Repeats '{claim.repeats}', and is counted there.")
        if has_runs(claim, sweep):
            ours = round(statistic(claim, sweep, all_together).item(), 1)
            judgement = replace(judgement, ours=ours)
        judgements.append(judgement)
    return judgements


def _explained(judge: Judge, claim: Claim, verdict: str, place: int) -> Judgement:
    """`place` is that of the setting which the verdict rests on."""
    setting, default = judge.full.settings[place], judge.pools.default
    pool = judge.pools.full[setting]
    values = statistic(claim, pool, replications)
    low, high = np.quantile(values, [LEVEL / 2, 1 - LEVEL / 2], method="nearest").round(1).tolist()
    too_low = too_high = None
    if claim.is_direction:
        tail = holds(claim, values).mean()
        notes = [f"It holds in {tail:.1%} of sets."]
    else:
        tails = judge.full.tails(claim, float(claim.paper))
        tail = tails[place]
        notes = [_family_note(judge, family_of(claim), verdict, place)]
        if place != DEFAULT:
            notes.append(f"By itself, its tail probability under ours is {tails[DEFAULT]:.2g}.")
        if verdict in (REPRODUCED, WITH_ANOTHER_SETTING):
            too_low, too_high = (smallest_error(judge, setting, claim, sign) for sign in (-1, +1))
    return Judgement(
        verdict,
        " ".join(filter(None, [*notes, _stand_ins(claim, pool)])),
        low=low,
        high=high,
        tail_probability=float(f"{tail:.3g}"),
        setting=setting.name(default, with_wiring=family_of(claim) != "swap"),
        caught_if_lower_by=too_low,
        caught_if_higher_by=too_high,
    )


def _family_note(judge: Judge, family: str, verdict: str, place: int) -> str:
    numbers = f"the {len(judge.full.families[family])} numbers of {FAMILY_NAMES[family]}"
    with_ours = f"our default settings ({judge.evidence(family, DEFAULT)})"
    return {
        REPRODUCED: f"Together, {numbers} fit {with_ours}.",
        WITH_ANOTHER_SETTING: (
            f"Together, {numbers} fit this setting ({judge.evidence(family, place)}), "
            f"and not {with_ours}."
        ),
        INCONCLUSIVE: (
            f"Together, {numbers} fit neither {with_ours} nor a confirmed setting. They may fit "
            "one that was only screened."
        ),
        DIFFERS: f"Together, {numbers} fit neither {with_ours} nor any other plausible setting.",
    }[verdict]


def doubt(claim: Claim, pool: Pool, sweep: Pool, departures: list[str]) -> str:
    """Why the pool cannot judge this claim, or nothing if it can."""
    if departures:
        return f"This configuration is not the paper's: {'; '.join(departures)}."
    n, starts = claim.where["n"], papers_protocol().starts
    for ansatz, depth in terms(claim):
        try:
            depths = depths_for(claim, pool, ansatz, depth)
        except NoRuns as what:
            return f"The pool has no runs of {what}."
        rates, ours = pool[ansatz, n], sweep.get((ansatz, n))
        if len(rates.success) < MIN_POOL:
            return f"The pool has {len(rates.success)} instances, and the rule asks for {MIN_POOL}."
        if rates.starts != {starts}:
            return f"The pool does not have the paper's {starts} starts on each instance."
        for shared in depths:
            if ours and shared in ours.depths and _disagree(ours.at(shared), rates.at(shared)):
                return (
                    f"Our sweep and pool disagree for {ansatz} at n = {n}, L = {shared}: "
                    "a result is damaged, or the instances are of another kind."
                )
    return ""


def _disagree(sweep: np.ndarray, pool: np.ndarray) -> bool:
    error = pool.std(ddof=1) / len(sweep) ** 0.5
    return not abs(sweep.mean() - pool.mean()) <= DAMAGE_POINTS + DAMAGE_STANDARD_ERRORS * error


def _stand_ins(claim: Claim, pool: Pool) -> str:
    for ansatz, depth in terms(claim):
        if ansatz == "swap" and isinstance(depth, str):
            depths = ", ".join(map(str, depths_for(claim, pool, ansatz, depth)))
            return f"L = {depths} stand in for all depths."
    return ""
