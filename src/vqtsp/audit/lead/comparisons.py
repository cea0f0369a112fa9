"""The swap ansatz against its two rivals, paired by instance.

`runs` is a table of rates with its circuits' counts, as `with_gates` makes it. A lead is the swap
ansatz's mean success less its rival's on the same instances, in points. A rival is met in two
set-ups: the default, and the best of its variants, which is chosen on these same instances.
"""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from vqtsp.audit.lead.circuits import CONTROL, ONEHOT, SWAP
from vqtsp.paper.success.rates import best_depth_rows, matched_depths, set_ups, with_success
from vqtsp.publishing.intervals import paired_lead, standing

BUDGETS = {"parameters": "angles", "cx": "lean CX"}
BEST_DEPTH, EQUAL_DEPTH = "best depth", "equal depth"
CIRCUIT = ["variant", "ansatz", "n", "depth"]
PUBLISHED = [*CIRCUIT, *BUDGETS, "instance", "runs", "successes"]

Match = tuple[str, str, pd.DataFrame, pd.DataFrame]  # what is equal, the set-up, and both circuits


def with_gates(rates: pd.DataFrame, gates: pd.DataFrame) -> pd.DataFrame:
    """Add success in percent, and the columns `parameters` and `cx`, which the control lacks."""
    runs = with_success(rates).merge(gates[[*CIRCUIT, *BUDGETS]], how="left", on=CIRCUIT)
    return runs.sort_values(["n", "depth"], kind="stable")


def circuits_of(runs: pd.DataFrame) -> list[pd.DataFrame]:
    """Split one size's rows into those of the swap ansatz, of one-hot and of the control."""
    return [runs[runs["ansatz"] == ansatz] for ansatz in (SWAP, ONEHOT, CONTROL)]


def compare(runs: pd.DataFrame) -> pd.DataFrame:
    """Make a row for each size, rival and `comparison`, `against` each of the two set-ups."""
    return pd.DataFrame(
        {"n": n, "comparison": comparison, "against": set_up} | _outcome(swap, rival)
        for n, own in runs.groupby("n")
        for comparison, set_up, swap, rival in _matches(*circuits_of(own))
    )


def _matches(swap: pd.DataFrame, onehot: pd.DataFrame, control: pd.DataFrame) -> Iterator[Match]:
    at_depth, best = dict(list(swap.groupby("depth"))), best_depth_rows(swap)
    for set_up, rival in set_ups(onehot).items():
        yield BEST_DEPTH, set_up, best, rival
        for budget, depth in matched_depths(swap, rival, BUDGETS).items():
            yield budget, set_up, at_depth[depth], rival
    for set_up, rival in set_ups(control).items():
        yield BEST_DEPTH, set_up, best, rival
    for depth, rows in control.groupby("depth"):
        for set_up, rival in set_ups(rows).items():
            yield EQUAL_DEPTH, set_up, at_depth[depth], rival


def _outcome(swap: pd.DataFrame, rival: pd.DataFrame) -> dict[str, Any]:
    ours, theirs, lead = swap.iloc[0], rival.iloc[0], paired_lead(swap, rival, "success", scale=1)
    counts = ["depth", *BUDGETS]
    return {
        **{name: ours[name] for name in counts},
        "success": swap["success"].mean(),
        "rival": theirs["ansatz"],
        "variant": theirs["variant"],
        **{f"rival_{name}": theirs[name] for name in counts},
        "rival_success": rival["success"].mean(),
        "lead": lead.mean,
        "low": lead.low,
        "high": lead.high,
        "standing": standing(lead),
        "instances": len(swap),
    }
