"""The paper's statistics, over many sets of instances at once.

A way to draw takes the success rates in percent, as (instances, depths), and the number of cities.
It gives the sets as (members, sets, depths). Its random numbers depend on the size alone, so the
two ansätze meet on the same instances.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from vqtsp.audit.verdicts.base import LEVEL, ROUNDING
from vqtsp.paper.claims import Claim, papers_protocol
from vqtsp.paper.success.rates import with_success
from vqtsp.seeds import stream

SETS = 20_000
WayToDraw = Callable[[NDArray, int], NDArray]


@dataclass(frozen=True, eq=False)
class Rates:
    """One ansatz's success in percent at one size, as (instances, depths)."""

    depths: list[int]
    success: NDArray
    starts: set[int]  # the numbers of runs behind them
    _summaries: dict[WayToDraw, dict[str, NDArray]] = field(default_factory=dict, init=False)

    def at(self, depth: int) -> NDArray:
        """Each instance's success at one depth."""
        return self.success[:, self.depths.index(depth)]

    def summary(self, draw: WayToDraw, n: int) -> dict[str, NDArray]:
        """The mean, min, max and range over each set's members, each as (sets, depths)."""
        if draw not in self._summaries:
            sets = draw(self.success, n)
            least, most = sets.min(axis=0), sets.max(axis=0)
            mean = sets.mean(axis=0).round(9)  # so that equal means tie
            self._summaries[draw] = {"mean": mean, "min": least, "max": most, "range": most - least}
        return self._summaries[draw]


Pool = dict[tuple[str, int], Rates]  # by ansatz and size


def pool_of(rates: pd.DataFrame) -> Pool:
    """From a table of rates, as `vqtsp.paper.success.rates` describes it."""
    pool = {}
    for circuit, rows in with_success(rates).groupby(["ansatz", "n"]):
        table = rows.pivot(index="instance", columns="depth", values="success")
        pool[circuit] = Rates(list(table), table.to_numpy(dtype=float), set(rows["runs"]))
    return pool


def all_together(success: NDArray, n: int) -> NDArray:
    """One set, of every instance."""
    return success[:, None, :]


def replications(success: NDArray, n: int) -> NDArray:
    """SETS sets as large as the paper's, drawn from the pool with replacement."""
    return success[_members(n, len(success))]


@cache
def _members(n: int, count: int) -> NDArray:
    return stream("replications", n).integers(count, size=(papers_protocol().instances, SETS))


def range_of(values: NDArray) -> tuple[float, float]:
    """The central 95% of the sets."""
    low, high = np.quantile(values, [LEVEL / 2, 1 - LEVEL / 2], method="nearest").round(1).tolist()
    return low, high


def holds(claim: Claim, values: NDArray) -> NDArray:
    """Whether each value of a direction's statistic is above the bound that the paper states."""
    return values > claim.bound + ROUNDING


def statistic(claim: Claim, pool: Pool, draw: WayToDraw = replications) -> NDArray:
    """What the claim is about, for each set that is drawn from the pool."""
    return combined(claim, [success_of(claim, pool, draw, *term) for term in terms(claim)])


def combined(claim: Claim, values: list[NDArray]) -> NDArray:
    """From the values of the claim's `terms` to its own."""
    if claim.rule == "success":
        return values[0]
    first, second = values
    return claim.where.get("sign", 1) * (first - second)


def success_of(claim: Claim, pool: Pool, draw: WayToDraw, ansatz: str, depth: int | str) -> NDArray:
    """One of the claim's `terms`, for each set."""
    depths, n = depths_for(claim, pool, ansatz, depth), claim.where["n"]
    columns = [pool[ansatz, n].depths.index(each) for each in depths]
    summary = pool[ansatz, n].summary(draw, n)
    values = summary[claim.where.get("of", "mean")][:, columns]
    if depth == "best":  # by the mean; the shallowest wins a tie
        return values[np.arange(len(values)), summary["mean"][:, columns].argmax(axis=1)]
    return values.min(axis=1) if depth == "worst" else values.max(axis=1)


def depths_for(claim: Claim, pool: Pool, ansatz: str, depth: int | str) -> list[int]:
    """The pool's depths that stand for `depth`, which is a number, "best", "worst" or "highest"."""
    n = claim.where["n"]
    present = pool[ansatz, n].depths if (ansatz, n) in pool else []
    if isinstance(depth, int):
        return [depth] if depth in present else []
    return [each for each in present if each >= claim.where.get("since", 0)]


def has_runs(claim: Claim, pool: Pool) -> bool:
    """Whether the pool holds every circuit that the claim is about."""
    return all(depths_for(claim, pool, ansatz, depth) for ansatz, depth in terms(claim))


def terms(claim: Claim) -> list[tuple[str, int | str]]:
    """The ansatz and depth of the claim's rate, or of the two rates whose difference it states."""
    where = claim.where
    if claim.rule == "lead":
        return [("swap", "best"), ("onehot", "best")]
    if claim.rule == "gain":
        return [("swap", where["deep"]), ("swap", where["shallow"])]
    return [(where["ansatz"], where["depth"])]
