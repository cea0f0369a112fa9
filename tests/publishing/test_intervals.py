"""Intervals, against textbook values."""

import numpy as np
import pytest
from scipy.stats import binom, binomtest

from vqtsp.publishing import intervals
from vqtsp.publishing.intervals import Interval, bootstrap, wilson


@pytest.mark.parametrize(("ones", "count"), [(20, 100), (0, 7), (7, 7), (1, 3)])
def test_wilsons_interval_is_scipys(ones, count):
    expected = binomtest(ones, count).proportion_ci(method="wilson")
    found = wilson([1] * ones + [0] * (count - ones))
    assert found == pytest.approx((ones / count, *expected), abs=1e-7)


def test_resampling_ones_and_zeros_gives_binomial_quantiles():
    low, high = binom.ppf([0.025, 0.975], 400, 0.3) / 400
    assert bootstrap([1] * 120 + [0] * 280) == pytest.approx((0.3, low, high), abs=0.003)


def test_the_interval_of_many_values_spans_1_96_standard_errors():
    values = np.linspace(-1, 1, 100)
    standard_error = values.std() / 10
    assert bootstrap(values / standard_error) == pytest.approx((0, -1.96, 1.96), abs=0.08)


def test_resampling_is_repeatable():
    values = [number**0.5 for number in range(20)]
    assert bootstrap(values) == bootstrap(values)


def test_intervals_as_text():
    assert intervals.percent_with_interval([1] * 20 + [0] * 80) == "20.0 (13.3 to 28.9)"
    # A quarter of the resamples of two values are at each extreme.
    assert intervals.mean_with_interval([-3, 1]) == "−1.0 (−3.0 to 1.0)"
    assert intervals.mean_with_interval([1, 2], 2) == "1.50 (1.00 to 2.00)"
    lead = Interval(1, -0.01, 2)
    assert intervals.standing(lead) == "unresolved"
    assert intervals.interval_text(lead) == "1.0 (0.0 to 2.0)"


@pytest.mark.parametrize(
    ("low", "high", "word"),
    [
        (0.1, 5, "ahead"),
        (0.04, 5, "unresolved"),
        (0, 0, "unresolved"),
        (-5, -0.04, "unresolved"),
        (-5, -0.1, "behind"),
    ],
)
def test_a_lead_counts_only_if_its_printed_interval_excludes_zero(low, high, word):
    assert intervals.standing(Interval((low + high) / 2, low, high)) == word
