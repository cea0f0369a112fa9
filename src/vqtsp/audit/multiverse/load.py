"""Gather the pools that the judge needs."""

from typing import Any

from vqtsp.audit.multiverse.pools import instance_numbers, pools_by_setting
from vqtsp.audit.verdicts.judge import Pools
from vqtsp.audit.verdicts.sets import pool_of
from vqtsp.publishing.publisher import Publisher
from vqtsp.settings.multiverse import Setting


def load_pools(out: Publisher, default: list[Any]) -> Pools:
    """Our `default` setting has two pools of its own. The others come from the multiverse."""
    first, second = out.read("pool/rates.csv"), out.read("second_pool/rates.csv")
    confirmed, ours = out.read("multiverse/confirmed.csv"), Setting(*default)
    in_the_pool = set(first["instance"])
    full = pools_by_setting(confirmed, in_the_pool)
    unseen = pools_by_setting(confirmed, set(instance_numbers(confirmed)) - in_the_pool)
    others = [setting for setting in full if setting != ours]
    return Pools(
        screened=pools_by_setting(out.read("multiverse/screened.csv")),
        full={ours: pool_of(first)} | {setting: full[setting] for setting in others},
        unseen={ours: pool_of(second)} | {setting: unseen[setting] for setting in others},
    )
