"""What a fair comparison of two circuits needs: the rival's best set-up, and equal budgets.

Each table holds rates with the column `success`, and with its circuit's counts in further columns.
"""

from collections.abc import Mapping

import pandas as pd

DEFAULT = "default"


def best_variant(variants: Mapping[str, pd.DataFrame]) -> str:
    """Name the variant with the highest mean success. The default wins a tie."""
    return max([DEFAULT, *variants], key=lambda name: variants[name]["success"].mean())


def matched_depths(
    layered: pd.DataFrame, rival: pd.DataFrame, budgets: Mapping[str, str]
) -> dict[str, int]:
    """Find the depths that meet the rival's budgets from below and above, as layers are whole.

    `budgets` gives each column of counts its name. A side that no depth lies on is left out.
    """
    depths = {}
    for column, name in budgets.items():
        spent, allowed = layered[column], rival[column].iloc[0]
        depths[f"at most equal {name}"] = layered.loc[spent <= allowed, "depth"].max()
        depths[f"at least equal {name}"] = layered.loc[spent >= allowed, "depth"].min()
    return {name: int(depth) for name, depth in depths.items() if pd.notna(depth)}
