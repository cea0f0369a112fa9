"""The paper's numbers, against the scatter of the starts alone.

On their own matrices, only the luck of the starts separates their numbers from ours. So each cell
is run again in thought: its chance of success is drawn given our count, and then their successes.
Drawn as if we had seen one more success, or one more failure, a single cell has exactly the two
tails of Fisher's test (Altham, J. R. Stat. Soc. B 31, 261, 1969). A number is unusual only if it
is so both ways.
"""

from dataclasses import replace
from functools import cache, partial
from itertools import product

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.stats import betabinom

from vqtsp.audit.multiverse.pools import pools_by_setting
from vqtsp.audit.verdicts.base import LEVEL, Verdict
from vqtsp.audit.verdicts.judge import STEP
from vqtsp.audit.verdicts.sets import (
    Pool,
    WayToDraw,
    all_together,
    combined,
    holds,
    statistic,
    success_of,
    terms,
)
from vqtsp.original.compare import pooled, rates_of, side_by_side, with_verdicts
from vqtsp.paper.claims import STATISTICS, Claim, load_claims, papers_protocol
from vqtsp.seeds import stream
from vqtsp.settings.multiverse import Setting

DRAWS = 2000  # enough for a corrected p below the level, with some 25 numbers


@cache
def _quantiles(our_runs: int, hopeful: bool) -> NDArray:
    """For each count of ours, DRAWS evenly spread values of their success in percent."""
    their_runs, levels = papers_protocol().starts, (np.arange(DRAWS) + 0.5) / DRAWS
    rows = []
    for count in range(our_runs + 1):
        successes, failures = count + hopeful, our_runs - count + (not hopeful)
        if successes and failures:
            below = betabinom.pmf(range(their_runs + 1), their_runs, successes, failures).cumsum()
            rows.append(100 * np.searchsorted(below, levels) / their_runs)
        else:
            rows.append(np.full(DRAWS, 100.0 if successes else 0))
    return np.array(rows)


@cache
def _luck(n: int, instances: int, depths: int) -> NDArray:
    return stream("original", n, depths).integers(DRAWS, size=(instances, DRAWS, depths))


def _run_again(our_runs: int, hopeful: bool, success: NDArray, n: int) -> NDArray:
    counts = np.rint(success * our_runs / 100).astype(int)
    return _quantiles(our_runs, hopeful)[counts[:, None, :], _luck(n, *success.shape)]


@cache
def _both_ways(our_runs: int) -> list[WayToDraw]:
    return [partial(_run_again, our_runs, hopeful) for hopeful in (False, True)]


def scatter(claim: Claim, pool: Pool) -> NDArray:
    """The claim's statistic as (ways, DRAWS), with each of its terms drawn in both ways."""
    each_term = []
    for ansatz, depth in terms(claim):
        (runs,) = pool[ansatz, claim.where["n"]].starts
        each_term.append([success_of(claim, pool, way, ansatz, depth) for way in _both_ways(runs)])
    return np.array([combined(claim, list(values)) for values in product(*each_term)])


def tail_probability(claim: Claim, values: NDArray) -> float:
    """The paper counts as one more draw. A direction has one tail, and a number has two."""

    def share(hits: NDArray) -> float:
        return (1 + hits.sum(axis=1).max()) / (1 + DRAWS)

    if claim.is_direction:
        return share(holds(claim, values))
    excess = values - float(claim.paper)
    return min(1, 2 * min(share(excess <= STEP / 2), share(excess >= -STEP / 2)))


def obstacle(claim: Claim, pool: Pool) -> str:
    """Why these runs cannot give the claim's number, or nothing if they can."""
    paper, n = papers_protocol(), claim.where["n"]
    for ansatz, depth in terms(claim):
        if (ansatz, n) not in pool:
            return f"There are no runs of {ansatz} at n = {n}."
        rates, swept = pool[ansatz, n], range(n - 1, paper.deepest + 1)
        if len(rates.success) != paper.instances:
            return f"It is about {paper.instances} instances, and there are {len(rates.success)}."
        if isinstance(depth, int) and depth not in rates.depths:
            return f"There are no runs at L = {depth}."
        if ansatz == "swap" and isinstance(depth, str) and rates.depths != list(swept):
            return f"It needs runs at every depth from {n - 1} to {paper.deepest}, and no other."
    return ""


def _value(claim: Claim, pool: Pool) -> float | None:
    return None if obstacle(claim, pool) else round(statistic(claim, pool, all_together).item(), 1)


def judge_numbers(ours: Pool, theirs: Pool) -> pd.DataFrame:
    """A row for each distinct statistical claim, with what their rates and ours give for it."""
    claims = [each for each in load_claims() if each.rule in STATISTICS and not each.repeats]
    table = with_verdicts(pd.DataFrame(_against_ours(claim, ours, theirs) for claim in claims))
    table["note"] = [obstacle(claim, ours or theirs) for claim in claims]
    for row, claim in enumerate(claims):
        if (value := _value(claim, theirs)) is None:
            continue
        adds_up = holds(claim, np.array(value)) if claim.is_direction else value == claim.paper
        if not adds_up:
            note = "Their own rates do not give this."
            table.loc[row, ["verdict", "note"]] = Verdict.DIFFERS, note
        elif not ours:
            table.loc[row, ["verdict", "note"]] = Verdict.REPRODUCED, "By their own rates alone."
    return table


def _against_ours(claim: Claim, ours: Pool, theirs: Pool) -> dict[str, object]:
    low = high = tail = np.nan
    if not obstacle(claim, ours):
        values = scatter(claim, ours)
        lows, highs = np.quantile(values, [LEVEL / 2, 1 - LEVEL / 2], axis=1).round(1)
        low, high, tail = lows.min(), highs.max(), tail_probability(claim, values)
    stated = {"claim": claim.claim, "paper": claim.paper, "from their rates": _value(claim, theirs)}
    return stated | {"ours": _value(claim, ours), "low": low, "high": high, "p": tail}


def our_pools(tables: list[pd.DataFrame]) -> dict[Setting, Pool]:
    """From the sweep's table for each size."""
    pools: dict[Setting, Pool] = {}
    for table in tables:
        for setting, pool in pools_by_setting(table).items():
            pools.setdefault(setting, {}).update(pool)
    return pools


def best_setting(pools: dict[Setting, Pool], theirs: pd.DataFrame | None) -> Setting:
    """The setting under which the least differs, and then the one that surprises least.

    No row and no number picks its own. So what differs under it leaves no setting that fits. Their
    rates decide, or else the paper's numbers.
    """

    def misfit(setting: Setting) -> tuple[int, float]:
        pool = pools[setting]
        if theirs is None:
            # On copies, since the summaries that rates keep would take a gigabyte for all settings.
            tests = judge_numbers({key: replace(own) for key, own in pool.items()}, {})
        else:
            rows = side_by_side(theirs, rates_of(pool))
            tests = pd.concat([rows, pooled(rows)])
        return (tests["verdict"] == Verdict.DIFFERS).sum(), -np.log(tests["p"]).sum()

    return min(pools, key=misfit)
