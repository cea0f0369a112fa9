"""Their rate beside ours on each instance, and whether the luck of the starts explains the gap.

Both sides are samples. If they share one chance of success, then their k successes fall on the two
sides as in a draw without replacement. That is Fisher's test, and it is exact at 100 of 100.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.stats import hypergeom

from vqtsp.audit.verdicts.base import LEVEL, Verdict, holm
from vqtsp.audit.verdicts.sets import Pool
from vqtsp.original.rates import CELL

NEGLIGIBLE = 1e-18  # a probability that is dropped from the ends of a distribution
COUNTS = ["their successes", "their runs", "our successes", "our runs"]  # as in `Sides`


class Sides(NamedTuple):
    """One cell's successes and runs on both sides."""

    theirs: int
    their_runs: int
    ours: int
    our_runs: int


@cache
def _chances(successes: int, their_runs: int, our_runs: int) -> NDArray:
    """For each k, the chance that k of all the successes are theirs."""
    return hypergeom.pmf(range(their_runs + 1), their_runs + our_runs, successes, their_runs)


@cache
def exact_p(*cells: Sides) -> float:
    """Test the sum of their successes, where each cell has a chance of success of its own.

    The two-sided p is twice the smaller tail.
    """
    chances, least = np.ones(1), 0  # of the sums from `least` on
    for cell in cells:
        own = _chances(cell.theirs + cell.ours, cell.their_runs, cell.our_runs)
        chances = np.convolve(chances, own)
        first, last = np.flatnonzero(chances > NEGLIGIBLE)[[0, -1]]
        chances, least = chances[first : last + 1], least + first
    excess = np.arange(least, least + len(chances)) - sum(cell.theirs for cell in cells)
    tail = min(chances[excess <= 0].sum(), chances[excess >= 0].sum())
    return float(np.clip(2 * tail, NEGLIGIBLE, 1))


def rates_of(pool: Pool) -> pd.DataFrame:
    """A row for each circuit and instance, as `vqtsp.paper.success.rates` describes them."""
    tables = []
    for (ansatz, n), rates in pool.items():
        (runs,) = rates.starts
        wide = pd.DataFrame((rates.success * runs / 100).round(), columns=rates.depths, dtype=int)
        table = wide.rename_axis(index="instance", columns="depth").stack().rename("successes")
        tables.append(table.reset_index().assign(ansatz=ansatz, n=n, runs=runs))
    return pd.concat(tables)[[*CELL, "runs", "successes"]].sort_values(CELL, ignore_index=True)


def with_verdicts(table: pd.DataFrame) -> pd.DataFrame:
    """Correct the column `p` for the number of rows that have one, and judge each."""
    tested = table["p"].dropna()
    adjusted = pd.Series(holm(tested), tested.index, float).reindex(table.index)
    verdict = adjusted.lt(LEVEL).map({True: Verdict.DIFFERS, False: Verdict.REPRODUCED})
    verdict = verdict.where(adjusted.notna(), Verdict.NOT_CHECKABLE)
    return table.assign(**{"adjusted p": adjusted, "verdict": verdict})


def side_by_side(theirs: pd.DataFrame | None, ours: pd.DataFrame | None) -> pd.DataFrame:
    """Each row that either side has. One that only one side has cannot be checked."""
    nothing = pd.DataFrame(columns=[*CELL, "runs", "successes"])
    sides = [
        (nothing if rates is None else rates).set_index(CELL).add_prefix(f"{whose} ")
        for whose, rates in (("their", theirs), ("our", ours))
    ]
    table = pd.concat(sides, axis=1).sort_index()[COUNTS].astype(float).reset_index()
    both = table[COUNTS].dropna().astype(int)
    tails = [exact_p(Sides(*counts)) for counts in both.to_numpy().tolist()]
    return _judged(table, pd.Series(tails, both.index, float))


def pooled(rows: pd.DataFrame) -> pd.DataFrame:
    """Add up the rows of each ansatz and size. That shows a shift too small for any one row."""
    groups = rows.dropna(subset=COUNTS).astype(dict.fromkeys(COUNTS, int)).groupby(["ansatz", "n"])
    tails = [exact_p(*map(Sides._make, own[COUNTS].to_numpy().tolist())) for _, own in groups]
    return _judged(groups[COUNTS].sum().reset_index(), pd.Series(tails, dtype=float))


def _judged(table: pd.DataFrame, tails: pd.Series) -> pd.DataFrame:
    table["theirs, %"] = (100 * table["their successes"] / table["their runs"]).round(2)
    table["ours, %"] = (100 * table["our successes"] / table["our runs"]).round(2)
    return with_verdicts(table.assign(p=tails))
