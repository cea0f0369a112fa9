"""95% intervals."""

import numpy as np
from numpy.typing import ArrayLike

Z = 1.959964
RESAMPLES = 10_000


def wilson(outcomes: ArrayLike) -> tuple[float, float, float]:
    """The fraction of ones among independent outcomes, with Wilson's interval."""
    count, rate = np.size(outcomes), float(np.mean(np.asarray(outcomes)))
    centre, scale = rate + Z**2 / (2 * count), 1 + Z**2 / count
    half = Z * (rate * (1 - rate) / count + (Z / (2 * count)) ** 2) ** 0.5
    return rate, min(rate, max(0, (centre - half) / scale)), max(rate, (centre + half) / scale)


def percent_with_interval(outcomes: ArrayLike) -> str:
    rate, low, high = (100 * value for value in wilson(outcomes))
    return f"{rate:.1f} ({low:.1f} to {high:.1f})"


def bootstrap(values: ArrayLike) -> tuple[float, float, float]:
    """The mean of one value for each instance, with an interval from resampling the instances."""
    sample = np.asarray(values, dtype=float)
    means = np.random.default_rng(0).choice(sample, (RESAMPLES, len(sample))).mean(axis=1)
    mean, (low, high) = float(sample.mean()), np.percentile(means, [2.5, 97.5])
    return mean, min(mean, low), max(mean, high)


def mean_with_interval(values: ArrayLike, digits: int = 1) -> str:
    mean, low, high = bootstrap(values)
    # A true minus sign, since a spreadsheet takes text that starts with "-" for a formula.
    return f"{mean:.{digits}f} ({low:.{digits}f} to {high:.{digits}f})".replace("-", "−")
