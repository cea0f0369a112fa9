"""From the tables of the multiverse to the pools that the judge needs."""

from typing import Any

import numpy as np
import pandas as pd

from vqtsp.audit.multiverse.surveys import NAMING_COLUMNS, NO_WIRING
from vqtsp.audit.verdicts.judge import Pools
from vqtsp.audit.verdicts.sets import Pool, Rates, pool_of
from vqtsp.publishing.publisher import Publisher
from vqtsp.settings.multiverse import Setting


def pools_by_setting(table: pd.DataFrame) -> dict[Setting, Pool]:
    """Each setting's rates. Wirings share the swap ansatz's."""
    depths, runs = table["depth"].to_numpy(), table["runs"].to_numpy()
    success = 100 * table.drop(columns=NAMING_COLUMNS).to_numpy(float) / runs[:, None]
    pools: dict[Setting, Pool] = {}
    circuits = table.groupby([*Setting._fields, "ansatz", "n"], sort=False).indices
    for (*choices, ansatz, n), rows in sorted(circuits.items(), key=lambda item: item[1][0]):
        rows = rows[depths[rows].argsort()]
        setting = Setting(*(np.asarray(choice).item() for choice in choices))
        rates = Rates(depths[rows].tolist(), success[rows].T, set(runs[rows].tolist()))
        pools.setdefault(setting, {})[ansatz, int(n)] = rates
    wired = {setting: pool for setting, pool in pools.items() if setting.wiring != NO_WIRING}
    if not wired:  # the pool has no one-hot circuit
        return {setting._replace(wiring="usual"): pool for setting, pool in pools.items()}
    return {
        setting: pools.get(setting._replace(wiring=NO_WIRING), {}) | pool  # type: ignore[arg-type]
        for setting, pool in wired.items()
    }


def load_pools(out: Publisher, default: list[Any]) -> Pools:
    """Our `default` setting has the paper's number of starts, in tables of its own."""
    ours, both = Setting(*default), []
    for own, others in (("pool", "screened"), ("second_pool", "confirmed")):
        usual = pool_of(out.read(f"{own}/rates.csv"))
        unwired = {circuit: rates for circuit, rates in usual.items() if "onehot" not in circuit}
        pools = {ours: usual}
        for setting, pool in pools_by_setting(out.read(f"multiverse/{others}.csv")).items():
            only_rewired = setting._replace(wiring=ours.wiring) == ours
            pools.setdefault(setting, pool | unwired if only_rewired else pool)
        both.append(pools)
    return Pools(*both)
