"""The paper's statistics, over many sets of instances at once.

A way to draw takes the success rates in percent, as (instances, depths), and the number of cities.
It gives the sets as (members, sets, depths). Its random numbers depend on the size alone, so the
two ansätze meet on the same instances.
"""

from collections.abc import Callable

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from vqtsp.paper.claims import Claim, papers_protocol
from vqtsp.paper.success.rates import with_success
from vqtsp.seeds import stream

POOLS, SETS_A_POOL, PAPERS = 200, 1000, 2000
WayToDraw = Callable[[NDArray, int], NDArray]


class NoRuns(Exception):
    """The results lack a size or a depth that the statistic needs."""


def all_together(success: NDArray, n: int) -> NDArray:
    """One set, of every instance."""
    return success[:, None, :]


def replications(success: NDArray, n: int) -> NDArray:
    """SETS_A_POOL sets from each of POOLS resampled pools, one pool after the other.

    Each pool has an unseen instance below the worst and another above the best.
    """
    rng, count = stream("replications", n), len(success)
    below, above = count, count + 1
    resampled = rng.integers(count, size=(POOLS, count))
    pools = np.hstack([resampled, np.tile([below, above], (POOLS, 1))])
    picks = rng.integers(count + 2, size=(papers_protocol().instances, POOLS, SETS_A_POOL))
    members = pools[np.arange(POOLS)[:, None], picks].reshape(len(picks), -1)
    worst, best = success.min(axis=0), success.max(axis=0)
    sets = np.vstack([success, worst, best])[members]
    for unseen, outwards, room in ((below, np.floor, -worst), (above, np.ceil, 100 - best)):
        drawn = members == unseen
        sets[drawn] = outwards(sets[drawn] + rng.random((drawn.sum(), 1)) * room)
    return sets


def papers(success: NDArray, n: int) -> NDArray:
    """PAPERS sets, each of different instances, as true papers would have."""
    shuffled = stream("papers", n).random((len(success), PAPERS)).argsort(axis=0)
    return success[shuffled[: papers_protocol().instances]]


class Sets:
    """Sets of the instances in a table of `rates`, as `vqtsp.paper.success.rates` describes it."""

    def __init__(self, rates: pd.DataFrame, draw: WayToDraw) -> None:
        self._draw = draw
        self.tables, self.starts = {}, {}  # by ansatz and size
        for circuit, rows in with_success(rates).groupby(["ansatz", "n"]):
            self.tables[circuit] = rows.pivot(index="instance", columns="depth", values="success")
            self.starts[circuit] = set(rows["runs"])
        self._summaries: dict[tuple[str, int], dict[str, NDArray]] = {}

    def statistic(self, claim: Claim, onehot: str = "onehot") -> NDArray:
        """What the claim is about, for each set. `onehot` names the rates to take for one-hot."""
        where = claim.where
        values = [
            self._success(onehot if ansatz == "onehot" else ansatz, where, depth)
            for ansatz, depth in terms(claim)
        ]
        if claim.rule == "success":
            return values[0]
        first, second = values
        return where.get("sign", 1) * (first - second)

    def depths(self, ansatz: str, where: dict, depth: int | str) -> list[int]:
        """The depths that stand for `depth`, which is a number, "best", "worst" or "highest"."""
        present = list(self.tables.get((ansatz, where["n"]), []))
        if isinstance(depth, int):
            chosen, wanted = [depth] if depth in present else [], f", L = {depth}"
        else:
            chosen, wanted = [each for each in present if each >= where.get("since", 0)], ""
        if not chosen:
            raise NoRuns(f"{ansatz} at n = {where['n']}{wanted}")
        return chosen

    def _success(self, ansatz: str, where: dict, depth: int | str) -> NDArray:
        depths = self.depths(ansatz, where, depth)
        columns = self.tables[ansatz, where["n"]].columns.get_indexer(depths)
        summary = self._summary(ansatz, where["n"])
        values = summary[where.get("of", "mean")][:, columns]
        if depth == "best":  # by the mean; the shallowest wins a tie
            return values[np.arange(len(values)), summary["mean"][:, columns].argmax(axis=1)]
        return values.min(axis=1) if depth == "worst" else values.max(axis=1)

    def _summary(self, ansatz: str, n: int) -> dict[str, NDArray]:
        """The mean, min, max and range over each set's members, each as (sets, depths)."""
        if (ansatz, n) not in self._summaries:
            sets = self._draw(self.tables[ansatz, n].to_numpy(dtype=float), n)
            least, most = sets.min(axis=0), sets.max(axis=0)
            mean = sets.mean(axis=0).round(9)  # so that equal means tie
            summary = {"mean": mean, "min": least, "max": most, "range": most - least}
            self._summaries[ansatz, n] = summary
        return self._summaries[ansatz, n]


def terms(claim: Claim) -> list[tuple[str, int | str]]:
    """The ansatz and depth of the claim's rate, or of the two rates whose difference it states."""
    where = claim.where
    if claim.rule == "lead":
        return [("swap", "best"), ("onehot", "best")]
    if claim.rule == "gain":
        return [("swap", where["deep"]), ("swap", where["shallow"])]
    return [(where["ansatz"], where["depth"])]
