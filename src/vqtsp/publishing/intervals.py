"""95% intervals."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

Z = 1.959964  # 95% of a normal distribution lies within this many standard deviations
RESAMPLES = 10_000
AHEAD, BEHIND, UNRESOLVED = "ahead", "behind", "unresolved"


class Interval(NamedTuple):
    """A mean, and the two ends of its 95% interval."""

    mean: float
    low: float
    high: float


def wilson(outcomes: ArrayLike) -> Interval:
    """Give the fraction of ones among independent outcomes, with Wilson's interval."""
    count, rate = np.size(outcomes), float(np.mean(np.asarray(outcomes)))
    centre = rate + Z**2 / (2 * count)
    half = Z * (rate * (1 - rate) / count + (Z / (2 * count)) ** 2) ** 0.5
    low, high = np.array([centre - half, centre + half]) / (1 + Z**2 / count)
    # Rounding must not put an end below zero, or on the wrong side of the rate.
    return Interval(rate, min(rate, max(0, low)), max(rate, high))


def percent_with_interval(outcomes: ArrayLike) -> str:
    """Write the percentage of ones with Wilson's interval, as in "20.0 (13.3 to 28.9)"."""
    return interval_text(Interval(*(100 * value for value in wilson(outcomes))))


def bootstrap(values: ArrayLike) -> Interval:
    """Average one value for each instance, with an interval from resampling the instances."""
    sample = np.asarray(values, dtype=float)
    means = np.random.default_rng(0).choice(sample, (RESAMPLES, len(sample))).mean(axis=1)
    mean = float(sample.mean())
    low, high = np.percentile(means, [2.5, 97.5])
    return Interval(mean, min(mean, low), max(mean, high))


def mean_with_interval(values: ArrayLike, digits: int = 1) -> str:
    """Write the mean with its bootstrap interval, as in "81.2 (75.0 to 86.9)"."""
    return interval_text(bootstrap(values), digits)


def interval_text(interval: tuple[float, float, float], digits: int = 1) -> str:
    """Write a mean and its interval, as in "81.2 (75.0 to 86.9)"."""
    mean, low, high = interval
    # A true minus sign, since a spreadsheet takes text that starts with "-" for a formula.
    return f"{mean:z.{digits}f} ({low:z.{digits}f} to {high:z.{digits}f})".replace("-", "−")


def standing(lead: Interval) -> str:
    """Say what a lead in points shows. Its interval must exclude zero as printed, to one digit."""
    if round(lead.low, 1) > 0:
        return AHEAD
    return BEHIND if round(lead.high, 1) < 0 else UNRESOLVED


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
