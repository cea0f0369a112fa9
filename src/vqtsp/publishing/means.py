"""Means over instances, with 95% intervals from resampling the instances."""

from typing import Any

import numpy as np
import pandas as pd

from vqtsp.publishing.intervals import Interval, bootstrap, mean_with_interval


def outcome_cells(rows: pd.DataFrame) -> dict[str, str]:
    """Sum up one circuit's rates, which must have the column `success`, as cells of a table."""
    return {
        "instances x starts": f"{len(rows)} x {rows['runs'].iloc[0]}",
        "success, %": mean_with_interval(rows["success"]),
        "P(optimal)": mean_with_interval(rows["mean_p_optimal"], 3),
        "length / optimum": mean_with_interval(rows["mean_length_ratio"], 4),
    }


def paired_lead(
    first: pd.DataFrame, second: pd.DataFrame, column: str, scale: int = 100
) -> Interval:
    """The first's mean lead in a column, instance by instance. `scale` turns it into points."""
    own, other = (rows.set_index("instance")[column] for rows in (first, second))
    return bootstrap(scale * (own - other))


def draw_means(
    axes: Any, rows: pd.DataFrame, x: str, y: str, band: bool = False, **look: Any
) -> None:
    """Draw the mean of column y at each value of column x, with error bars or a band."""
    groups = rows.groupby(x)[y]
    places = list(groups.groups)
    mean, low, high = np.transpose([bootstrap(values) for _, values in groups])
    if band:
        (line,) = axes.plot(places, mean, **look)
        axes.fill_between(places, low, high, color=line.get_color(), alpha=0.15, linewidth=0)
    else:
        axes.errorbar(places, mean, [mean - low, high - mean], capsize=2, elinewidth=0.7, **look)
