"""What training for longer shows: whether a ranking rests on too few steps, and why Grover falls.

`longer` has a row for each ansatz, size and instance, at the tuned depth.
"""

from itertools import permutations

import pandas as pd

from vqtsp.publishing.intervals import AHEAD, interval_text, standing
from vqtsp.publishing.means import paired_lead


def _before_and_after(
    scores: pd.DataFrame, longer: pd.DataFrame
) -> dict[tuple[int, str], tuple[pd.DataFrame, pd.DataFrame]]:
    """For each size and ansatz, its rows as it was scored and after the longer training."""
    before = dict(list(scores[scores["tuned_depth"]].groupby(["n", "ansatz"])))
    return {key: (before[key], after) for key, after in longer.groupby(["n", "ansatz"])}


def longer_table(scores: pd.DataFrame, longer: pd.DataFrame) -> pd.DataFrame:
    """Each tuned circuit's gain from the longer training, and how peaked it ends."""
    return pd.DataFrame(
        {
            "n": n,
            "ansatz": ansatz,
            "steps": after["steps"].iloc[0],
            "P(optimal)": f"{after['p_optimal'].mean():.3f}",
            "gain, points": interval_text(paired_lead(after, before, "p_optimal")),
            "success, %": f"{100 * after['success'].mean():.0f}",
            "P(likeliest tour)": f"{after['p_likeliest'].mean():.3f}",
            "spread, tours": f"{after['spread'].median():.1f}",
        }
        for (n, ansatz), (before, after) in _before_and_after(scores, longer).items()
    )


def leads_after_longer_training(scores: pd.DataFrame, longer: pd.DataFrame) -> pd.DataFrame:
    """Each lead of one tuned circuit over another that excludes zero, and what becomes of it."""
    both, rows = _before_and_after(scores, longer), []
    for (n, leader), (other_n, trailer) in permutations(both, 2):
        if n == other_n:
            pairs = zip(both[n, leader], both[n, trailer], strict=True)
            before, after = (paired_lead(first, second, "p_optimal") for first, second in pairs)
            if standing(before) == AHEAD:
                rows.append((n, leader, trailer, before.mean, after.mean, standing(after)))
    return pd.DataFrame(
        rows, columns=["n", "leader", "trailer", "before", "after", "standing"]
    ).round(1)
