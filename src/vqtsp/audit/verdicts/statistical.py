"""The ledger's rows for the statistics over ten instances: each verdict, with its reason."""

from dataclasses import replace

import numpy as np

from vqtsp.audit.verdicts.base import LEVEL, Judgement, Verdict, direction_verdict
from vqtsp.audit.verdicts.judge import (
    FAMILIES,
    Judge,
    Pools,
    family_of,
    is_mean,
    published,
    tail_probabilities,
)
from vqtsp.audit.verdicts.sets import (
    Pool,
    all_together,
    depths_for,
    has_runs,
    holds,
    range_of,
    statistic,
    terms,
)
from vqtsp.paper.claims import STATISTICS, Claim, papers_protocol

MIN_POOL = 300
# Our ten's mean may lie this far from the pool's, before a result counts as damaged.
DAMAGE_POINTS, DAMAGE_STANDARD_ERRORS = 2, 5


def fair_judge(claims: list[Claim], pools: Pools, sweep: Pool, departures: list[str]) -> Judge:
    """The judge of those statistical claims that these pools can fairly test."""
    stated = [claim for claim in claims if claim.rule in STATISTICS]
    return Judge([c for c in stated if not doubt(c, pools.usual, sweep, departures)], pools)


def judge_statistics(
    claims: list[Claim], pools: Pools, sweep: Pool, departures: list[str]
) -> list[Judgement]:
    """Judge all the statistical claims together, since a family shares one setting."""
    judge, by_name = fair_judge(claims, pools, sweep, departures), {c.claim: c for c in claims}
    judgements = []
    for claim in claims:
        counted, usual = by_name[claim.repeats or claim.claim], pools.usual
        if reason := doubt(claim, usual, sweep, departures) or doubt(counted, usual, sweep, []):
            judgement = Judgement(Verdict.NOT_CHECKABLE, reason)
        else:
            judgement = _with_range(judge, claim, _verdict(judge, counted))
        if has_runs(claim, sweep):
            ours = round(statistic(claim, sweep, all_together).item(), 1)
            judgement = replace(judgement, ours=ours)
        judgements.append(judgement)
    return judgements


def pool_behind(judge: Judge, verdict: str) -> Pool:
    """The pool that a row's range is from."""
    return judge.featured if verdict == Verdict.WITH_ANOTHER_SETTING else judge.pools.usual


def _verdict(judge: Judge, claim: Claim) -> Judgement:
    if is_mean(claim):
        return _of_a_mean(judge, claim)
    usual, own = statistic(claim, judge.pools.usual), statistic(claim, judge.featured)
    if claim.is_direction:
        share, otherwise = holds(claim, usual).mean(), holds(claim, own).mean()
        verdict, other = direction_verdict(share), direction_verdict(otherwise)
        note = f"It holds in {share:.1%} of sets under our default"
        if verdict == Verdict.REPRODUCED or share == otherwise:
            return Judgement(verdict, f"{note}.")
        note += f", and in {otherwise:.1%} under the setting that the means fit."
        if other == Verdict.REPRODUCED:
            return Judgement(Verdict.WITH_ANOTHER_SETTING, note)
        return Judgement(verdict if verdict == other else Verdict.INCONCLUSIVE, note)
    if _is_inside(claim, usual):
        return Judgement(Verdict.REPRODUCED, "It lies inside our range.")
    outside = "It lies outside our default's range of {:g} to {:g}".format(*range_of(usual))
    # With fewer starts than the paper's, the best and the worst instance would lie further out.
    circuit, starts = (family_of(claim), claim.where["n"]), {papers_protocol().starts}
    if judge.featured[circuit].starts == starts and _is_inside(claim, own):
        note = f"{outside}, and inside that of this setting."
        return Judgement(Verdict.WITH_ANOTHER_SETTING, note)
    comparable = (pool for pool in judge.pools.judged.values() if pool[circuit].starts == starts)
    if count := sum(_is_inside(claim, statistic(claim, pool)) for pool in comparable):
        note = f"{outside}, and inside those of {count} other settings."
        return Judgement(Verdict.INCONCLUSIVE, note)
    note = f"{outside}, and of every setting with the paper's number of starts."
    return Judgement(Verdict.DIFFERS, note)


def _is_inside(claim: Claim, values: np.ndarray) -> bool:
    low, high = range_of(values)
    return low <= float(claim.paper) <= high


def _of_a_mean(judge: Judge, claim: Claim) -> Judgement:
    family, default = family_of(claim), judge.pools.default
    setting = judge.settings[family]
    test, p = judge.tests[family][setting], judge.p(family, setting)
    means = f"Together, the {len(test.means)} means of {FAMILIES[family]}"
    ours = f"our default (p = {judge.p(family, default):.2g})"
    if p < LEVEL:
        return Judgement(Verdict.DIFFERS, f"{means} fit neither {ours} nor any other setting.")
    verdict, note = Verdict.REPRODUCED, f"{means} fit {ours}."
    if setting != default:
        verdict = Verdict.WITH_ANOTHER_SETTING
        note = f"{means} fit this setting (p = {p:.2g}), and not {ours}. Our default's range is "
        note += "{:g} to {:g}.".format(*range_of(statistic(claim, judge.pools.usual)))
    lower, higher = (smallest_error(judge, claim, sign) for sign in (-1, +1))
    return Judgement(verdict, note, caught_if_lower_by=lower, caught_if_higher_by=higher)


def smallest_error(judge: Judge, claim: Claim, sign: int, anywhere: bool = False) -> int | None:
    """By how many whole points the paper's mean could be higher (+1) or lower (-1) to be caught.

    It is caught if its family fits its setting no more, or with `anywhere` no setting at all.
    """
    tests = judge.tests[family_of(claim)]
    own, points = tests[judge.settings[family_of(claim)]], np.arange(101)
    stated = published(own.means).repeat(len(points), axis=0)
    stated[:, own.means.index(claim)] = np.clip(float(claim.paper) + sign * points, 0, 100)
    fits = np.any([test.p(stated) >= LEVEL for test in (tests.values() if anywhere else [own])], 0)
    return None if fits[-1] else int(points[fits].max(initial=-1)) + 1


def _with_range(judge: Judge, claim: Claim, found: Judgement) -> Judgement:
    pool, default = pool_behind(judge, found.verdict), judge.pools.default
    values, notes = statistic(claim, pool), [found.note]
    (low, high), setting = range_of(values), "default"
    if claim.repeats:
        found = Judgement(found.verdict, "")
        notes = [f"It follows from '{claim.repeats}', and is counted there."]
    if claim.is_direction:
        tail = holds(claim, values).mean()
    else:
        tail = tail_probabilities(values, claim.paper).item()
    if is_mean(claim) and not _is_inside(claim, values):
        notes.append("By itself, it lies outside the range.")
    if found.verdict == Verdict.WITH_ANOTHER_SETTING:
        names = [judge.settings[ansatz].name(default) for ansatz, _ in terms(claim)]
        setting = "; ".join(dict.fromkeys(name for name in names if name != "default"))
    for ansatz, depth in terms(claim):
        if ansatz == "swap" and isinstance(depth, str):
            depths = ", ".join(map(str, depths_for(claim, pool, ansatz, depth)))
            notes.append(f"Of the depths, the pool has L = {depths}.")
    spread = {"low": low, "high": high, "tail_probability": float(f"{tail:.3g}")}
    return replace(found, note=" ".join(notes), setting=setting, **spread)  # type: ignore[arg-type]


def doubt(claim: Claim, pool: Pool, sweep: Pool, departures: list[str]) -> str:
    """Why the pool cannot judge this claim, or nothing if it can."""
    if departures:
        return f"This configuration is not the paper's: {'; '.join(departures)}."
    n, starts = claim.where["n"], papers_protocol().starts
    for ansatz, depth in terms(claim):
        if not (depths := depths_for(claim, pool, ansatz, depth)):
            at_depth = f", L = {depth}" if isinstance(depth, int) else ""
            return f"The pool has no runs of {ansatz} at n = {n}{at_depth}."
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
