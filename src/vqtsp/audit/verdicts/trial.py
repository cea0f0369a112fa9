"""The test of the judge, on "papers" that our own method writes from a second pool."""

from bisect import bisect_left

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from vqtsp.audit.verdicts.base import DIFFERS, REPRODUCED, ROUNDING
from vqtsp.audit.verdicts.sets import Sets, all_together, papers, replications
from vqtsp.audit.verdicts.statistical import Judge, doubt
from vqtsp.paper.claims import STATISTICS, Claim

FALSE_PAPERS = 250  # for each claim and shift
CAUGHT = 0.8  # four times in five
SHIFTS = range(101)  # in points


class Trial:
    """The judge of the ledger, from the `first` pool, and true papers from the `second`.

    The pools and the `sweep` are tables of rates. `claims` keeps those that both pools can judge.
    """

    def __init__(
        self,
        claims: list[Claim],
        first: pd.DataFrame,
        second: pd.DataFrame,
        sweep: pd.DataFrame,
        departures: list[str],
    ) -> None:
        pools = Sets(first, replications), Sets(second, replications)
        ours = Sets(sweep, all_together)
        distinct = [claim for claim in claims if claim.rule in STATISTICS and not claim.repeats]
        self.claims = [
            claim
            for claim in distinct
            if not any(doubt(claim, pool, ours, departures) for pool in pools)
        ]
        self.judge, self.second_judge = (Judge(self.claims, pool) for pool in pools)
        self.true_papers = self._statistics(second)
        self._papers_of_first_pool = self._statistics(first)

    def _statistics(self, rates: pd.DataFrame) -> NDArray:
        sets = Sets(rates, papers)
        return np.transpose([sets.statistic(claim) for claim in self.claims])

    def false_alarms(self, exchanged: bool = False) -> float:
        """The share of true papers that get any `differs`. The pools' roles can be `exchanged`."""
        judge = self.second_judge if exchanged else self.judge
        values = self._papers_of_first_pool if exchanged else self.true_papers
        # A true paper states a direction only if its own instances show it.
        is_stated = ~judge.is_direction | (values > judge.as_published + ROUNDING)
        verdicts = judge.decide(as_stated(judge, values)).verdict
        return float(((verdicts == DIFFERS) & is_stated).any(axis=1).mean())

    def smallest_shift(self, claim: Claim, sign: int) -> int | None:
        """By how many points a false paper must raise (+1) or lower (-1) a number to be caught.

        For a direction, it claims more than its own value plus the shift. None means never.
        """
        column, values = self.claims.index(claim), self.true_papers[:FALSE_PAPERS]
        lowest = 0 if claim.rule == "success" else -100

        def is_caught(shift: int) -> bool:
            stated = as_stated(self.judge, values)
            stated[:, column] = np.clip(values[:, column] + sign * shift, lowest, 100)
            return (self.judge.decide(stated).verdict[:, column] == DIFFERS).mean() >= CAUGHT

        if not is_caught(SHIFTS[-1]):
            return None
        return bisect_left(SHIFTS, True, key=is_caught)

    def on_both_pools(self) -> pd.DataFrame:
        """The paper's verdicts from each pool, and whether one is the other's opposite."""
        first, second = self.judge.judge_the_paper(), self.second_judge.judge_the_paper()
        rows = [
            (name, one.verdict, one.tail_probability, other.verdict, other.tail_probability)
            for (name, one), other in zip(first.items(), second.values(), strict=True)
        ]
        columns = ["claim", "first pool", "first tail", "second pool", "second tail"]
        table = pd.DataFrame(rows, columns=columns)
        verdicts = zip(table["first pool"], table["second pool"], strict=True)
        return table.assign(opposite=[{*pair} == {REPRODUCED, DIFFERS} for pair in verdicts])


def as_stated(judge: Judge, values: NDArray) -> NDArray:
    """Papers quote their numbers, and for a direction the published bound."""
    return np.where(judge.is_direction, judge.as_published, values)
