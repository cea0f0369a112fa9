"""The sweep's tables, from results that are small enough to work out on paper."""

import pytest

from vqtsp.paper.success import rates
from vqtsp.paper.success.plots import plot_comparison, plot_depth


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


def test_the_points_of_fig_2(sweep, lines):
    assert lines(rates.depth_table(sweep))[:2] == [
        "ansatz | n | depth | mean success, % | min success, % | max success, % | P(optimal)",
        "swap | 6 | 5 | 50 | 40 | 60 | 0.25",
    ]


def test_the_papers_values_stand_apart_from_our_curves_and_bars(sweep):
    together, alone = plot_depth(sweep).axes
    assert [list(line.get_ydata()) for line in together.lines] == [[50, 80, 80], [], []]
    assert [line.get_ydata()[0] for line in alone.lines] == [50, 62.3, 40]
    heights = [[bar.get_height() for bar in axes.patches] for axes in plot_comparison(sweep).axes]
    assert heights == [[80, 20], [95.5, 58.5]]


def test_the_published_rates_end_with_the_feasible_probability(sweep, lines):
    assert lines(rates.published_rates(sweep.head(1))) == [
        "ansatz | n | depth | instance | runs | successes | mean_p_optimal | mean_p_feasible",
        "swap | 6 | 5 | 0 | 200 | 80 | 0.2 | 0.666667",
    ]
