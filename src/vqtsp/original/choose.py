"""The one setting that their data are judged by. No row and no number picks its own."""

import numpy as np
import pandas as pd

from vqtsp.audit.multiverse.pools import pools_by_setting
from vqtsp.audit.verdicts.base import DIFFERS
from vqtsp.audit.verdicts.sets import Pool, Rates
from vqtsp.original.compare import pooled, rates_of, side_by_side
from vqtsp.original.numbers import judge_numbers
from vqtsp.settings.multiverse import Setting


def our_pools(tables: list[pd.DataFrame]) -> dict[Setting, Pool]:
    """From the sweep's table for each size."""
    pools: dict[Setting, Pool] = {}
    for table in tables:
        for setting, pool in pools_by_setting(table).items():
            pools.setdefault(setting, {}).update(pool)
    return pools


def best_setting(pools: dict[Setting, Pool], theirs: pd.DataFrame | None) -> Setting:
    """The setting under which the least differs, and then the one that surprises least.

    So what differs under it leaves no setting that fits. Their rates decide, or else the paper's
    numbers.
    """

    def misfit(setting: Setting) -> tuple[int, float]:
        pool = pools[setting]
        if theirs is None:
            tests = judge_numbers({key: _unremembered(own) for key, own in pool.items()}, {})
        else:
            rows = side_by_side(theirs, rates_of(pool))
            tests = pd.concat([rows, pooled(rows)])
        return (tests["verdict"] == DIFFERS).sum(), -np.log(tests["p"]).sum()

    return min(pools, key=misfit)


def _unremembered(rates: Rates) -> Rates:
    """Rates keep the summaries of their draws, which for every setting would take a gigabyte."""
    return Rates(rates.depths, rates.success, rates.starts)
