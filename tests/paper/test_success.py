"""The sweep's tables and findings, from results that are small enough to work out on paper."""

import pandas as pd
import pytest

from vqtsp.paper.success import rates


@pytest.fixture
def sweep(make_rates):
    return make_rates(
        ("default", "swap", 6, 5, [40, 60]),
        ("default", "swap", 6, 6, [70, 90]),
        ("default", "swap", 6, 7, [80, 80]),
        ("default", "onehot", 6, 0, [10, 30]),
    )


def test_the_headline_takes_the_shallowest_of_the_best_depths(sweep, lines):
    assert lines(rates.headline(sweep)) == [
        "ansatz | n | best depth | success, % | paper, % | worst instance, % | paper's worst, % | "
        "P(optimal)",
        "swap | 6 | 6 | 80.0 | 95.5 | 70 | 70 | 0.40",
        f"onehot | 6 |  | 20.0 | 58.5 | 10 | {rates.paper_best('onehot', 6, 'min'):g} | 0.10",
    ]
    assert rates.by_depth(sweep)["max"].tolist() == [60, 90, 80, 30]


def test_the_lead_on_our_instances_and_on_the_papers():
    found = pd.DataFrame({"ansatz": ["swap", "onehot"] * 2, "n": [6, 6, 7, 7], "depth": [5, 0] * 2})
    found = found.assign(runs=10, successes=[9, 4, 2, 3], mean_p_optimal=0)
    assert rates.comparison_findings(found).endswith(
        "is 50.0 at n = 6 (the paper: 37.0), −10.0 at n = 7."
    )
    assert "does not compare" in rates.comparison_findings(found[:1])


def test_the_findings_of_the_sweep(sweep):
    assert rates.depth_findings(sweep) == (
        "- With swap at n = 6, mean success goes from 50.0% at L = 5 to 80.0% at L = 7, the worst "
        "instance from 40% to 80%, and P(optimal) from 0.25 to 0.40."
    )
    peaked = sweep.assign(mean_p_optimal=[0.1, 0.1, 0.7, 0.7, 0.5, 0.5, 0, 0])
    assert rates.widest_gap(peaked).endswith("L = 5: 50.0% success, with P(optimal) = 0.10.")


def test_the_published_rates_end_with_the_feasible_probability(sweep, lines):
    assert lines(rates.published_rates(sweep.head(1))) == [
        "ansatz | n | depth | instance | runs | successes | mean_p_optimal | mean_p_feasible",
        "swap | 6 | 5 | 0 | 200 | 80 | 0.2 | 0.666667",
    ]
