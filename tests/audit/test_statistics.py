"""The statistical judge, on pools whose answers can be worked out with a pencil."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import binom, chi2

from vqtsp.audit import trial
from vqtsp.audit.ledger import distribution_table, replicated
from vqtsp.audit.verdicts import base, sets
from vqtsp.audit.verdicts.judge import (
    JointTest,
    Judge,
    Pools,
    likelihood,
    published,
    tail_probabilities,
)
from vqtsp.audit.verdicts.sets import all_together, pool_of, replications, statistic
from vqtsp.audit.verdicts.statistical import fair_judge, judge_statistics, smallest_error
from vqtsp.paper.claims import Claim
from vqtsp.settings.multiverse import Setting

OURS = Setting(0.2, 500, 0, 0.999, "uniform", "integer", "usual")
SLOW, TURNED = OURS._replace(learning_rate=0.1), OURS._replace(wiring="transposed")
ELSEWHERE = "reproduced with another setting"


def rates(successes, ansatz="swap", depth=30, runs=100):
    table = pd.DataFrame({"instance": range(len(successes)), "successes": successes})
    return table.assign(ansatz=ansatz, n=6, depth=depth, runs=runs)


def claim(paper, rule="success", name="it", main="", repeats="", **where):
    usual = {"ansatz": "swap", "depth": 30, "of": "mean"} if rule == "success" else {}
    where = {"n": 6} | usual | where
    return Claim(
        section="3", claim=name, paper=paper, rule=rule, where=where, main=main, repeats=repeats
    )


def pools_of(pool, others=(), fresh=None):
    """Our default has the rates `pool`. The others are tables of rates by their setting."""
    judged = {setting: pool_of(own) for setting, own in ({OURS: pool} | dict(others)).items()}
    return Pools(judged, judged if fresh is None else {OURS: pool_of(fresh)})


def p_of(means, pool):
    return JointTest(means, pool).p().item()


def judged(claims, pool, sweep=None, departures=(), **more):
    ours = pool_of(pool if sweep is None else sweep)
    return judge_statistics(claims, pools_of(pool, **more), ours, list(departures))


def around(mean, seed=0, **circuit):
    """300 instances whose rates have a deviation of about 5, so a mean of ten has one of 1.55."""
    return rates(np.random.default_rng([seed, mean]).binomial(100, mean / 100, 300), **circuit)


def both(swap, onehot, seed=0):
    return pd.concat([around(swap, seed), around(onehot, seed + 1, ansatz="onehot", depth=0)])


def two_families(swap, onehot):
    return [claim(swap, name="swap"), claim(onehot, name="onehot", ansatz="onehot", depth="best")]


COIN = rates([0, 100] * 150)  # the mean of ten is binomial
NARROW = rates([78, 82] * 150)


def test_holm_by_hand():
    assert base.holm([0.04, 0.01, 0.03, 0.005]) == pytest.approx([0.06, 0.03, 0.06, 0.02])
    assert base.holm([[0.6, 0.7], [0.2, 0.01]]).tolist() == [[1, 1], [0.2, 0.02]]


def test_the_thresholds():
    tails, adjusted = [0.05, 0.049, 0.5, 0, 0], [1, 1, 1, 0.049, 0.05]
    found = map(base.number_verdict, tails, adjusted, [0.95, 1, 0.94, 1, 1])
    assert [verdict[0] for verdict in found] == list("riidi")
    found = map(base.direction_verdict, [0.95, 0.94, 0.06, 0.05])
    assert [verdict[0] for verdict in found] == list("riid")


BY_HAND = pd.concat(
    [
        rates([50, 70, 90], depth=5),
        rates([60, 100, 80], depth=10),
        rates([75, 78, 81], depth=30),
        rates([10, 30, 80], "onehot", 0),
    ]
)


@pytest.mark.parametrize(
    ("stated", "value"),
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
def test_each_statistic_by_hand(stated, value):
    assert statistic(stated, pool_of(BY_HAND), all_together).tolist() == [value]


def test_tails_by_hand():
    at = {-100: 2 / 8, 20: 4 / 8, 30: 1, 30.1: 6 / 8, 40: 4 / 8, 100: 2 / 8}
    tails = tail_probabilities(np.array([10, 20, 30, 40, 30, 30, 30.1, 50]), list(at))
    assert tails.tolist() == list(at.values())


def test_the_tail_is_binomial():
    (found,) = judged([claim(80.0)], COIN)
    assert found.tail_probability == pytest.approx(2 * binom.sf(7, 10, 0.5), rel=0.08)
    assert (found.low, found.high, found.ours) == (20, 80, 50)


def test_a_replication_has_ten_of_the_pools_instances_and_no_others():
    drawn = replications(np.array([[40.0, 1], [60.0, 2]] * 150), 6)
    assert drawn.shape == (10, sets.SETS, 2)
    assert np.unique(drawn.reshape(-1, 2), axis=0).tolist() == [[40, 1], [60, 2]]


def test_an_extreme_stands_beside_its_own_range_and_leaves_the_means_alone():
    claims = [claim(80.0), claim(78.0, name="min", of="min"), claim(90.0, name="max", of="max")]
    mean, least, most = judged(claims, NARROW)
    assert [each.verdict for each in (mean, least, most)] == ["reproduced", "reproduced", "differs"]
    assert most.note.startswith("It lies outside our default's range of 82 to 82")
    elsewhere = {TURNED: rates([70, 90] * 150)}
    assert judged(claims, NARROW, others=elsewhere)[-1].verdict == "inconclusive"
    with_fewer_starts = {SLOW: rates([7, 9] * 150, runs=10)}
    assert judged(claims, NARROW, others=with_fewer_starts)[-1].verdict == "differs"


def test_depths_are_paired_by_instance_whatever_the_order_of_the_rows():
    deep = rates([60, 100, 80], depth=10)[::-1].reset_index(drop=True)
    table = pool_of(pd.concat([rates([50, 70, 90], depth=5), deep]))["swap", 6]
    assert table.success.tolist() == [[50, 60], [70, 100], [90, 80]]


def three_depths(seeds):
    rngs = (np.random.default_rng(seed) for seed in seeds)
    return pool_of(pd.concat(rates(r.integers(101, size=300), depth=d) for d, r in enumerate(rngs)))


def test_independent_numbers_follow_fishers_chi_squared():
    pool, numbers = three_depths([1, 2, 3]), [claim(64.0, depth=depth) for depth in range(3)]
    total = JointTest(numbers, pool).surprises(published(numbers)).sum()
    assert 0.01 < p_of(numbers, pool) == pytest.approx(chi2.sf(2 * total, 6), rel=0.25)


def test_one_number_stated_three_times_counts_once():
    pool, numbers = three_depths([1, 1, 1]), [claim(64.0, depth=depth) for depth in range(3)]
    assert 0.05 < p_of(numbers, pool) == p_of(numbers[:1], pool)


def test_numbers_that_each_fit_alone_can_differ_together():
    pool, numbers = three_depths([1, 2, 3]), [claim(66.0, depth=depth) for depth in range(3)]
    assert min(p_of([each], pool) for each in numbers) > 0.05 > p_of(numbers, pool)


def test_the_likelihood_is_the_mean_gaussian_weight_and_sizes_multiply():
    fixed = pool_of(pd.concat([rates([80] * 300), rates([50] * 300).assign(n=5)]))
    assert likelihood([claim(82.0), claim(46.0, n=5)], fixed) == pytest.approx(np.exp(-0.5 - 2))
    assert likelihood([claim(50.0)], pool_of(COIN)) == pytest.approx(binom.pmf(5, 10, 0.5), 0.05)


def test_a_number_that_fits_is_reproduced_however_wide_the_scatter():
    (found,) = judged([claim(50.0)], COIN)
    assert (found.verdict, found.setting, found.high - found.low) == ("reproduced", "default", 60)
    # Two of ten or fewer have the tail 0.11, and one of ten or fewer 0.02.
    assert found.caught_if_lower_by == found.caught_if_higher_by == 31


def test_each_family_names_the_setting_that_it_needs():
    others = {SLOW: both(70, 40), TURNED: both(60, 20)}
    swap, onehot = judged(two_families(60.0, 20.0), both(60, 40), others=others)
    assert (swap.verdict, swap.setting) == ("reproduced", "default")
    assert (onehot.verdict, onehot.setting) == (ELSEWHERE, "transposed wiring")
    assert onehot.low < 20 < onehot.high < 30
    assert "and not our default" in onehot.note


def test_the_swap_ansatzs_verdict_does_not_depend_on_the_rivals_wiring():
    for onehot in (20, 40, 90):
        others = {SLOW: both(70, 40), SLOW._replace(wiring="reversed"): both(70, onehot)}
        swap, _ = judged(two_families(70.0, 20.0), both(50, 40), others=others)
        assert (swap.verdict, swap.setting) == (ELSEWHERE, "rate 0.1")


def test_of_the_settings_that_fit_a_reading_comes_first_and_then_the_likeliest():
    def chosen(others):
        return Judge(two_families(60.0, 20.0), pools_of(both(60, 40), others)).settings["onehot"]

    backwards = OURS._replace(wiring="reversed")
    assert chosen({SLOW: both(60, 20), TURNED: both(60, 22)}) == TURNED
    assert chosen({TURNED: both(60, 22), backwards: both(60, 20)}) == backwards


def test_no_claim_picks_a_setting_of_its_own():
    def at(shallow, deep):
        return pd.concat([around(shallow, depth=5), around(deep, 1)])

    claims = [claim(40.0, name="shallow", depth=5), claim(80.0, name="deep")]
    found = judged(claims, at(40, 60), others={SLOW: at(60, 80)})
    assert [(each.verdict, each.setting) for each in found] == [("differs", "default")] * 2
    assert found[0].caught_if_lower_by is None


@pytest.mark.parametrize(
    ("perfect", "verdict"),
    [(150, "reproduced"), (90, "reproduced"), (40, "inconclusive"), (0, "differs")],
)
def test_a_direction_must_hold_in_nearly_all_sets(perfect, verdict):
    (found,) = judged([claim("> 50", of="max")], rates([100] * perfect + [0] * (300 - perfect)))
    assert found.verdict == verdict
    assert found.tail_probability == pytest.approx(1 - (1 - perfect / 300) ** 10, abs=0.04)


def test_a_direction_is_judged_under_the_setting_of_its_family():
    claims = [claim(70.0), claim("> 60", name="needs"), claim("> 30", name="holds anyway")]
    _, needs, anyway, fails = judged(
        [*claims, claim("> 80", name="no")],
        around(50),
        others={SLOW: around(70), TURNED: around(90)},
    )
    assert (needs.verdict, needs.setting) == (ELSEWHERE, "rate 0.1")
    assert (anyway.verdict, anyway.setting, fails.verdict) == ("reproduced", "default", "differs")


def test_a_number_that_follows_from_another_is_tested_once():
    first, again = judged([claim(80.0), claim(10.0, name="again", repeats="it", of="min")], NARROW)
    assert "the 1 means" in first.note
    assert (again.verdict, again.low, again.ours) == ("reproduced", 78, 78)
    assert again.note == "It follows from 'it', and is counted there."


def test_the_note_names_the_depths_that_stand_in():
    best, rate = judged([claim(60.0, depth="best"), claim(60.0, name="x")], both(60, 40))
    assert best.note.endswith("the pool has L = 30.") and "the pool has" not in rate.note


def test_ours_is_given_to_a_tenth_and_the_tail_to_one_set():
    (found,) = judged([claim(0.0)], NARROW, sweep=rates([80, 80, 81]))
    assert (found.ours, found.tail_probability) == (80.3, 2 / sets.SETS)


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


def test_true_papers_pass_and_invented_ones_as_often_as_they_fall_in_the_range():
    judge = Judge([claim(60.0)], pools_of(around(60), {SLOW: around(66)}, fresh=around(60, seed=1)))
    shares = trial.errors_table(judge).query("family == 'all'").set_index("papers")
    assert shares[trial.AS_THE_PAPER]["true"] == pytest.approx(95, abs=3)
    # A mean passes within 1.96 deviations of 1.55, so in 6.1 of the 20 points. 66 adds 6 more.
    wide = shares.loc["invented, within 10"]
    assert (wide[trial.AS_THE_PAPER], wide[trial.ANYWHERE]) == pytest.approx((30, 60), abs=5)
    assert "uniform within 10 points" in wide["rule"]


def test_a_fresh_pool_that_disagrees_is_reported():
    judge = Judge([claim(60.0)], pools_of(around(60), fresh=around(80)))
    assert trial.errors_table(judge).query("papers == 'true'")[trial.ANYWHERE].max() == 0
    (again,) = trial.second_pool_table(judge).to_dict("records")
    assert again["p"] > 0.05 > again["p again"] and again["on instances"] == 300


def test_the_choice_of_a_setting_blunts_the_test():
    mean = claim(60.0)
    judge = Judge([mean], pools_of(around(60), {SLOW: around(66)}))
    # 1.96 deviations of 1.55 make 3 points.
    assert {smallest_error(judge, mean, sign) for sign in (-1, +1)} <= {3, 4}
    assert smallest_error(judge, mean, -1, anywhere=True) in (3, 4)
    assert smallest_error(judge, mean, +1, anywhere=True) in (9, 10)


def test_a_perfect_rate_cannot_be_caught_for_being_too_high():
    power = trial.power_table(Judge([claim(100.0)], pools_of(rates([100] * 300))))
    assert power.iloc[0].tolist() == ["it", "1", "never", "1", "never"]


@pytest.mark.parametrize(
    ("pool", "sweep", "departures"),
    [(NARROW[:5], NARROW, []), (NARROW, NARROW, ["other weights"]), (NARROW, rates([20] * 10), [])],
)
def test_a_configuration_that_can_judge_nothing(pool, sweep, departures):
    nothing = fair_judge([claim(80.0)], pools_of(pool), pool_of(sweep), departures)
    assert trial.errors_table(nothing).empty
    assert trial.power_table(nothing).empty and trial.second_pool_table(nothing).empty


def test_a_claims_distribution_is_under_the_setting_of_its_row():
    judge = Judge([claim(30.0)], pools_of(around(60), {SLOW: around(30)}))
    for verdict, mean in ((ELSEWHERE, 30), ("reproduced", 60)):
        ledger = pd.DataFrame({"claim": ["it"], "verdict": verdict, "setting": "rate 0.1"})
        table = distribution_table(replicated(ledger, judge))
        assert table["replications, %"].sum() == pytest.approx(100, abs=0.1)
        assert table["value"] @ table["replications, %"] / 100 == pytest.approx(mean, abs=1)
