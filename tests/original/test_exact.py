import numpy as np
import pandas as pd
import pytest
from scipy.stats import fisher_exact

from vqtsp.audit.verdicts.sets import Rates, pool_of
from vqtsp.original.compare import Sides, exact_p, pooled, side_by_side
from vqtsp.original.instances import optimum_verdict
from vqtsp.original.numbers import judge_numbers, tail_probability
from vqtsp.paper.claims import Claim


def rates(successes):
    cell = {"ansatz": "swap", "n": 5, "depth": 4, "instance": range(len(successes))}
    return pd.DataFrame(cell | {"runs": 100, "successes": successes})


@pytest.mark.parametrize("cell", [(100, 100, 100, 100), (100, 100, 94, 100), (3, 20, 40, 100)])
def test_one_cell_has_fishers_tails(cell):
    theirs, their_runs, ours, our_runs = cell
    table = [[theirs, their_runs - theirs], [ours, our_runs - ours]]
    tails = [fisher_exact(table, side).pvalue for side in ("less", "greater")]
    assert exact_p(Sides(*cell)) == pytest.approx(min(1, 2 * min(tails)))


def test_lone_failures_that_all_fall_on_one_side_are_coin_tosses():
    assert exact_p(*[Sides(100, 100, 99, 100)] * 8) == pytest.approx(2 / 2**8)
    assert exact_p(*[Sides(100, 100, 99, 100), Sides(99, 100, 100, 100)] * 4) == 1


def test_the_number_of_rows_is_corrected_for():
    alone = side_by_side(rates([100]), rates([93]))
    among_many = side_by_side(rates([100] * 50), rates([93] + [100] * 49))
    assert alone["verdict"].item() == "differs"
    assert set(among_many["verdict"]) == {"reproduced"}
    assert among_many["adjusted p"][0] == pytest.approx(50 * alone["p"].item())


def test_true_rates_seldom_differ_and_a_small_shift_shows_when_pooled():
    rng, alarms = np.random.default_rng(0), 0
    chances = rng.uniform(0.4, 1, 60)
    for _ in range(40):
        rows = side_by_side(*(rates(rng.binomial(100, chances)) for _ in "ab"))
        alarms += (rows["verdict"] == "differs").any()
    assert alarms <= 2
    shifted = side_by_side(*(rates(rng.binomial(100, chances - less)) for less in (0.04, 0)))
    (row,) = pooled(shifted).to_dict("records")
    assert row["verdict"] == "differs" and row["theirs, %"] < row["ours, %"]


def pool(ansatz, n, depths, percent):
    return {(ansatz, n): Rates(list(depths), np.full((10, len(depths)), float(percent)), {100})}


def verdict(ours, claim):
    return judge_numbers(ours, {}).set_index("claim").loc[claim]


@pytest.mark.parametrize(
    ("percent", "expected"), [(58, "reproduced"), (68, "differs"), (49, "differs")]
)
def test_a_number_is_judged_by_the_scatter_of_the_starts(percent, expected):
    row = verdict(pool("onehot", 6, [0], percent), "n = 6: mean one-hot success")
    assert (row["verdict"], row["ours"]) == (expected, percent)
    # Both sides' error: 1.96 * sqrt(2 * 0.25 / 1000) is 4.4 points, and each way adds half of one.
    assert row["high"] - row["low"] == pytest.approx(2 * 4.4 + 1, abs=0.8)


@pytest.mark.parametrize(("failures", "p"), [(0, 1), (3, 2 / 2**3)])
def test_a_hundred_of_a_hundred_is_exact(failures, p):
    ours = pool("swap", 4, range(3, 31), 100)
    ours["swap", 4].success[0, :failures] = 99
    row = verdict(ours, "n = 4: success at every depth, on every instance")
    assert row["p"] == pytest.approx(p, abs=0.04) and row["verdict"] == "reproduced"


def test_a_direction_differs_only_if_it_is_reversed():
    claim = "n = 6: lead of the swap ansatz over one-hot"
    swap = pool("swap", 6, range(5, 31), 60)
    assert verdict(swap | pool("onehot", 6, [0], 40), claim)["verdict"] == "reproduced"
    assert verdict(swap | pool("onehot", 6, [0], 80), claim)["verdict"] == "differs"
    bound = Claim(section="", claim="", paper="> 0", rule="lead")
    assert tail_probability(bound, np.zeros((1, 2000))) == 1 / 2001


def test_the_best_depth_needs_every_depth():
    row = verdict(pool("swap", 6, [5, 30], 95), "n = 6: mean success at the best depth")
    assert row["verdict"] == "not checkable" and "5 to 30" in row["note"]


@pytest.mark.parametrize(
    ("stated", "edge", "expected"),
    [(31, 10, "differs"), (30.8, 10.25, "reproduced"), (30.9, 10.25, "differs")],
)
def test_an_optimum_may_only_be_rounded(stated, edge, expected):
    assert optimum_verdict(stated, 3 * edge, (edge * (1 - np.eye(3))).tolist()) == expected


@pytest.mark.parametrize(("last", "verdict"), [(27, "reproduced"), (28, "differs")])
def test_their_rates_alone_must_add_up_to_the_papers_number(last, verdict):
    table = judge_numbers({}, pool_of(rates([*[100] * 9, last]))).set_index("claim")
    assert table["verdict"]["n = 5: mean success at L = 4"] == verdict  # the paper has 92.7
    assert table["note"]["n = 5: mean success at L = 9"] == "There are no runs at L = 9."
