"""The statistical judge, on pools whose answers can be worked out with a pencil."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import binom

from vqtsp.audit import judge
from vqtsp.audit.verdicts import base, sets
from vqtsp.audit.verdicts.base import Evidence
from vqtsp.audit.verdicts.sets import Sets, all_together, papers, replications
from vqtsp.audit.verdicts.spread import Spread, decide
from vqtsp.audit.verdicts.statistical import judge_statistics
from vqtsp.audit.verdicts.trial import Trial
from vqtsp.paper.claims import Claim


def rates(successes, ansatz="swap", depth=30, runs=100):
    table = pd.DataFrame({"instance": range(len(successes)), "successes": successes})
    return table.assign(ansatz=ansatz, n=6, depth=depth, runs=runs)


def claim(paper, rule="success", name="it", main="", repeats="", **where):
    usual = {"ansatz": "swap", "depth": 30, "of": "mean"} if rule == "success" else {}
    where = {"n": 6} | usual | where
    return Claim(
        section="3", claim=name, paper=paper, rule=rule, where=where, main=main, repeats=repeats
    )


def judged(claims, pool, sweep=None, **more):
    evidence = Evidence(pool if sweep is None else sweep, pool, pd.DataFrame(), {}, {}, **more)
    return judge_statistics(claims, evidence)


COIN = rates([0, 100] * 150)  # the mean of ten is binomial
NARROW = rates([78, 82] * 150)


def test_holm_by_hand():
    assert base.holm([0.04, 0.01, 0.03, 0.005]) == pytest.approx([0.06, 0.03, 0.06, 0.02])
    assert base.holm([[0.6, 0.7], [0.2, 0.01]]).tolist() == [[1, 1], [0.2, 0.02]]


def test_the_thresholds():
    found = base.number_verdict(
        [0.05, 0.049, 0.5, 0, 0], [1, 1, 1, 0.049, 0.05], [0.95, 1, 0.94, 1, 1]
    )
    assert [verdict[0] for verdict in found] == list("riidi")
    assert [verdict[0] for verdict in base.direction_verdict([0.95, 0.94, 0.06, 0.05])] == list(
        "riid"
    )


BY_HAND = pd.concat(
    [
        rates([50, 70, 90], depth=5),
        rates([60, 100, 80], depth=10),
        rates([75, 78, 81], depth=30),
        rates([10, 30, 80], "onehot", 0),
    ]
)


@pytest.mark.parametrize(
    ("statistic", "value"),
    [
        (claim(0, depth=5), 70),
        (claim(0, depth="best"), 80),
        (claim(0, depth="best", of="min"), 60),  # the minimum where the mean is best
        (claim(0, depth="worst", of="min"), 50),
        (claim(0, depth="worst", since=10), 78),
        (claim(0, depth="highest", of="max"), 100),
        (claim(0, ansatz="onehot", depth="best"), 40),
        (claim(0, "lead"), 40),
        (claim(0, "lead", of="range", sign=-1), 30),
        (claim(0, "gain", shallow=5, deep=30, of="mean"), 8),
        (claim(0, "gain", shallow=5, deep=30, of="range", sign=-1), 34),
    ],
)
def test_each_statistic_by_hand(statistic, value):
    assert Sets(BY_HAND, all_together).statistic(statistic).tolist() == [value]


def test_a_spread_by_hand():
    spread = Spread(np.array([[10, 20, 30, 40], [30, 30, 30.1, 50]]))
    assert spread.above(np.array(30)).tolist() == [3 / 8, 1 / 4, 2 / 4]
    assert spread.tail(np.array(20)).tolist() == [4 / 8, 1, 0]
    assert spread.tail(np.array(40)).tolist() == [4 / 8, 2 / 4, 2 / 4]
    assert spread.tail(np.array(30)).tolist() == [1, 1, 1]
    assert spread.near(np.array(20)).tolist() == [5 / 8, 3 / 4, 2 / 4]
    assert spread.near(np.array(40.1)).tolist() == [3 / 8, 1 / 4, 2 / 4]
    steps = Spread(np.arange(-1000, 1001)[None] / 10)
    assert (steps.low, steps.high) == (-95, 95)


def test_the_tail_is_binomial_and_widened_by_the_pools_own_error():
    (found,) = judged([claim(90.0)], COIN)
    chances = np.arange(301) / 300  # of a success, in a resampled pool
    expected = 2 * binom.pmf(np.arange(301), 300, 0.5) @ binom.sf(8, 10, chances)
    assert found.tail_probability == pytest.approx(expected, rel=0.06)
    pool_means = Sets(COIN, replications).statistic(claim(0)).reshape(sets.POOLS, -1).mean(axis=1)
    assert pool_means.std() == pytest.approx(50 / 300**0.5, rel=0.15)
    assert (found.low, found.high, found.ours, found.verdict) == (20, 80, 50, "inconclusive")
    found, *_ = judged([claim(90.0, name=name) for name in "abc"], COIN)
    assert found.note == "It is unusual for us, but not beyond chance among 3 numbers."


def test_an_unseen_instance_lies_uniformly_beyond_the_pool():
    drawn = replications(np.array([[40.0], [60.0]] * 149), 6).ravel()
    below, above = drawn[drawn < 40], drawn[drawn > 60]
    assert (len(below), len(above)) == pytest.approx([len(drawn) / 300] * 2, rel=0.05)
    assert (below.min(), below.max(), above.min(), above.max()) == (0, 39, 61, 100)
    assert (below.mean(), above.mean()) == pytest.approx((19.5, 80.5), abs=0.5)


def test_one_instance_beyond_the_pool_does_not_convict_a_paper():
    (found,) = judged([claim(77.0, of="min")], NARROW)
    assert found.tail_probability == pytest.approx(2 * (1 - (301 / 302) ** 10), rel=0.05)
    assert found.verdict != "differs"


def test_a_paper_has_ten_different_instances():
    members = papers(np.arange(12.0)[:, None], 6)[..., 0]
    assert members.shape == (10, sets.PAPERS)
    assert {len(set(paper)) for paper in members.T} == {10}
    assert set(members.ravel()) == set(range(12))


@pytest.mark.parametrize(
    ("paper", "pool", "verdict", "note"),
    [
        (80.0, NARROW, "reproduced", "It fits our sets, of which 100.0% lie within 10 points"),
        (60.0, NARROW, "differs", "It is beyond chance, even among 1 numbers."),
        (50.0, COIN, "inconclusive", "It fits our sets, of which 6"),  # 4, 5 or 6 heads: 66%
        ("> 70", NARROW, "reproduced", "It holds in 100.0% of sets."),
        ("> 50", COIN, "inconclusive", "It holds in 3"),  # 38%
        ("> 90", NARROW, "differs", "It holds in 0.0% of sets."),
    ],
)
def test_each_verdict(paper, pool, verdict, note):
    (found,) = judged([claim(paper)], pool)
    assert (found.verdict, found.note[: len(note)]) == (verdict, note)
    assert found.tail_probability >= 5e-6


def spread_with(shares):
    """In each pool, that share of the sets is at 1 and the rest at 0."""
    return Spread(np.array([np.arange(1000) < 1000 * share for share in shares], dtype=float))


def test_the_number_of_claims_raises_the_bar_but_directions_do_not():
    rare = spread_with([0.015] * 20)  # a tail of 0.03
    stated = np.array([[1.0, 0]])
    assert decide([rare], np.array([False]), stated[:, :1]).verdict.tolist() == [["differs"]]
    both = decide([rare, rare], np.array([False, False]), stated)
    assert both.verdict.tolist() == [["inconclusive", "reproduced"]]
    assert both.tail.tolist() == [[0.03, 1]]
    assert set(decide([rare, rare], np.array([False, True]), stated).verdict[0]) == {"differs"}


@pytest.mark.parametrize(
    ("shares", "verdict"),
    [
        ([0.95] * 19 + [0.95], "reproduced"),
        ([0.99] * 19 + [0.9], "reproduced"),
        ([0.99] * 18 + [0.9] * 2, "inconclusive"),
        ([0.05] * 20, "differs"),
        ([0.01] * 19 + [0.1], "differs"),
        ([0.01] * 18 + [0.1] * 2, "inconclusive"),
        ([1] * 19 + [-1], "reproduced"),
        ([0.95] * 19 + [0], "inconclusive"),
    ],
)
def test_a_verdict_must_hold_overall_and_in_95_percent_of_the_pools(shares, verdict):
    assert decide([spread_with(shares)], np.array([True]), np.zeros((1, 1))).verdict == verdict


def test_a_verdict_that_another_pool_would_change_says_so():
    (found,) = judged([claim("> 0", of="max")], rates([100] * 84 + [0] * 216))  # 1 - 0.72^10 = 96%
    assert found.verdict == "inconclusive"
    assert found.note.endswith("% of resampled pools say 'reproduced'.")
    assert found.note.startswith("It holds in 9")


def test_a_repeated_number_is_tested_once():
    first, again = judged([claim(60.0), claim(60.0, name="again", repeats="it", of="min")], NARROW)
    assert "among 1 numbers" in first.note
    assert (again.verdict, again.low, again.ours) == ("differs", first.low, 78)
    assert again.note == "Repeats 'it', and is counted there."


def test_a_verdict_that_turns_on_a_convention_says_so():
    pool = pd.concat([NARROW, rates([20] * 300, "onehot", 0)])
    others = {"mirrored": rates([50] * 300, "onehot", 0), "same": rates([20] * 300, "onehot", 0)}
    lead, rate = judged([claim(30.0, "lead"), claim(80.0, name="x")], pool, conventions=others)
    assert (lead.verdict, lead.ours) == ("differs", 60)
    assert "L = 30 stand in for all depths." in lead.note
    assert "mirrored suits it best, with the range 2" in lead.note
    assert lead.note.endswith("ability 1. The verdict turns on them: 'reproduced' with mirrored.")
    assert "convention" not in rate.note and "stand in" not in rate.note


@pytest.mark.parametrize(
    ("pool", "more", "reason"),
    [
        (NARROW[:299], {}, "The pool has 299 instances, and the rule asks for 300."),
        (NARROW.assign(depth=5), {}, "The pool has no runs of swap at n = 6, L = 30."),
        (NARROW.assign(runs=101), {}, "The pool does not have the paper's 100 starts"),
        (NARROW, {"departures": ["a", "b"]}, "This configuration is not the paper's: a; b."),
        # The deviation is 2, so four instances may be off by 2 + 5 * 1 points.
        (NARROW, {"sweep": rates([87.1] * 4)}, "Our sweep and pool disagree for swap at n = 6"),
        (NARROW, {"sweep": rates([72.9] * 4)}, "Our sweep and pool disagree"),
    ],
)
def test_no_verdict_without_a_fair_pool(pool, more, reason):
    (found,) = judged([claim(80.0)], pool, **more)
    assert (found.verdict, found.note[: len(reason)]) == ("not checkable", reason)


def test_a_sweep_within_its_error_is_accepted():
    assert judged([claim(80.0)], NARROW, sweep=rates([87] * 4))[0].verdict == "reproduced"


def trial(first, second, claims):
    return Trial(claims, first, second, first[:0], [])


def test_true_papers_are_spared_and_a_shifted_pool_is_convicted():
    rng = np.random.default_rng(0)
    first, second = (rates(rng.binomial(100, 0.6, 300)) for _ in range(2))
    claims = [claim(60.0, main="Mean"), claim(52.0, name="min", of="min"), claim("> 0", name="up")]
    fair = trial(first, second, [*claims, claim(60.0, name="again", repeats="it")])
    errors = judge.error_rates(fair)
    assert errors["value"][0] == 3 and errors["value"][1:3].max() <= 5
    assert "passes" in judge.judge_findings(errors)
    # The mean of ten has a deviation of 1.55, and an unseen instance adds up to 6 below or 4 above.
    ((title, low, high),) = judge.power(fair).to_numpy()
    assert (title, 6 <= int(low) <= 10, 5 <= int(high) <= 8) == ("Mean", True, True)
    errors = judge.error_rates(trial(first, rates(second["successes"] + 20), claims))
    assert errors["value"].tolist() == [3, 100, 100, 2, 1]
    assert judge.judge_findings(errors) == (
        "The judge fails its test. Of true papers, 100% get any verdict 'differs', or 100% "
        "with the pools' roles exchanged, against a limit of 5%. On the second pool, 2 of 3 "
        "verdicts change, and 1 go from 'reproduced' to 'differs' or back."
    )


def test_a_true_paper_states_only_the_directions_that_it_sees():
    never, half = rates([0] * 300), rates([100] * 20 + [0] * 280)
    one_way = trial(never, half, [claim("> 10")])
    two_of_ten = 1 - binom.cdf(1, 10, 20 / 300)
    assert one_way.false_alarms() == pytest.approx(two_of_ten, abs=0.02)
    assert one_way.false_alarms(exchanged=True) == 0


def test_the_smallest_shift_at_a_ceiling_and_for_a_direction():
    perfect = rates([100] * 300)
    number, direction = claim(100.0, main="Number"), claim("> 0", name="x", main="Direction")
    power = judge.power(trial(perfect, perfect, [number, direction])).fillna("")
    # One unseen instance can cost a mean 10 points. Two-sided, 2.5% of sets may lie beyond.
    assert power.to_numpy().tolist() == [["Number", "5", "never"], ["Direction", "", "0"]]


def test_a_configuration_that_can_judge_nothing():
    nothing = trial(NARROW[:5], NARROW[:5], [claim(80.0, main="Mean")])
    assert "not tested" in judge.judge_findings(judge.error_rates(nothing))
    assert judge.power(nothing).empty and nothing.on_both_pools().empty


def test_the_table_of_errors_keeps_the_pools_roles_apart():
    never, rarely = rates([0] * 300), rates([100] * 20 + [0] * 280)
    errors = judge.error_rates(trial(never, rarely, [claim("> 10")])).set_index("measure")["value"]
    assert errors[judge.TRUE_PAPERS] == pytest.approx(100 - 100 * binom.cdf(1, 10, 1 / 15), abs=2)
    assert errors[judge.EXCHANGED] == 0


@pytest.mark.parametrize(
    ("alarms", "exchanged", "opposite", "word"),
    [(5, 5, 0, "passes"), (5.02, 0, 0, "fails"), (0, 5.02, 0, "fails"), (0, 0, 1, "fails")],
)
def test_the_judge_must_pass_every_part_of_its_test(alarms, exchanged, opposite, word):
    measures = [
        judge.TESTED,
        judge.TRUE_PAPERS,
        judge.EXCHANGED,
        judge.CHANGED,
        judge.OPPOSITE,
    ]
    errors = pd.DataFrame({"measure": measures, "value": [9, alarms, exchanged, 1, opposite]})
    assert judge.judge_findings(errors).startswith(f"The judge {word} its test.")


def test_a_configuration_that_departs_from_the_paper_puts_no_claim_on_trial():
    assert Trial([claim(80.0)], NARROW, NARROW, NARROW[:0], ["other weights"]).claims == []
    assert Trial([claim(80.0)], NARROW, NARROW, rates([20] * 10), []).claims == []


def test_a_false_rate_stops_at_zero_but_a_false_lead_does_not():
    pool = pd.concat([rates([0] * 300), rates([0] * 300, "onehot", 0)])
    rate, lead = claim(0.0, main="Rate"), claim(0.0, "lead", name="x", main="Lead")
    power = judge.power(trial(pool, pool, [rate, lead])).set_index("claim")
    assert power["if too low by"]["Rate"] == "never"
    assert 1 <= int(power["if too low by"]["Lead"]) <= 10


def test_a_true_papers_direction_is_judged_at_the_published_bound():
    # Judged at its own value of 100, "more than" would fail in every set.
    perfect = rates([100] * 300)
    assert trial(perfect, perfect, [claim("> 50")]).false_alarms() == 0


def test_ours_is_given_to_a_tenth_and_the_tail_to_one_set():
    (found,) = judged([claim(0.0)], NARROW, sweep=rates([80, 80, 81]))
    sets_drawn = Sets(NARROW, replications).statistic(claim(0)).size
    assert (found.ours, found.tail_probability) == (80.3, 1 / sets_drawn)


def test_the_note_names_the_convention_that_suits_the_claim_best():
    pool = pd.concat([NARROW, rates([20] * 300, "onehot", 0)])
    others = {"far": rates([60] * 300, "onehot", 0), "near": rates([20] * 300, "onehot", 0)}
    (lead,) = judged([claim("> 50", "lead")], pool, conventions=others)
    assert "near suits it best" in lead.note
    (lead,) = judged([claim("> 0", "lead")], pool, conventions=others)
    assert "turns on them" not in lead.note


def test_each_depth_has_its_own_unseen_instances():
    low, high = replications(np.array([[10.0, 70], [30, 90]] * 150), 6).reshape(-1, 2).T
    assert (low[low < 10].mean(), low[low > 30].mean()) == pytest.approx((4.5, 65.5), abs=1)
    assert (high[high < 70].mean(), high[high > 90].mean()) == pytest.approx((34.5, 95.5), abs=1)


def test_depths_are_paired_by_instance_whatever_the_order_of_the_rows():
    deep = rates([60, 100, 80], depth=10)[::-1].reset_index(drop=True)
    table = Sets(pd.concat([rates([50, 70, 90], depth=5), deep]), all_together).tables["swap", 6]
    assert table.to_numpy().tolist() == [[50, 60], [70, 100], [90, 80]]
