"""The league's tuning, scoring and report, against answers known by other means."""

import json

import pandas as pd
import pytest

from vqtsp import InputError
from vqtsp.settings.config import load_config
from vqtsp.studies.league import compete, report
from vqtsp.studies.league.plan import League
from vqtsp.tasks import instances
from vqtsp.tasks.storage import read_instances
from vqtsp.workflow.plan import Plan

CONFIG = load_config()
LEAGUE = CONFIG.extensions.section("league", League)


def test_every_entrant_has_as_many_trials_on_instances_of_their_own():
    entries = [LEAGUE.entry(name, 0) for name in LEAGUE.taking_part()]
    assert [len(each.settings) for each in entries] == [LEAGUE.trials] * 8
    scored, tuning = map(Plan(dict(CONFIG)).draw, ["league", "league-tuning"])
    assert scored.count >= 30 and scored.first + scored.count <= tuning.first
    close = CONFIG.but(extensions=CONFIG.extensions.but(tuning_first=2020))
    assert Plan(dict(close)).draw("league-tuning").first == 2030


def test_a_size_may_have_a_limit_on_depth():
    entry = LEAGUE.entry("qaoa_binary", 0)
    assert (entry.depths_at(7), entry.depths_at(8)) == ([2, 6, 18], [2, 6])
    with pytest.raises(InputError, match="below all of its depths"):
        LEAGUE.but(entrants={"swap": {"sizes": [4], "depths": [3], "deepest": {4: 2}}})


def test_a_faulty_setting_is_refused_before_any_job():
    with pytest.raises(InputError, match="the settings of classical_swap"):
        LEAGUE.but(settings=[{"learning_rate": -1}])


def test_the_tuning_picks_what_trains_and_a_frozen_circuit_scores_as_a_guess(tmp_path):
    table, trials, scores = (tmp_path / name for name in ("n4.csv", "trials.csv", "scores.csv"))
    instances.run(4, Plan(dict(CONFIG)).draw().but(count=2), [], table)
    frozen = {"learning_rate": 1e-9, "start": "near_zero"}
    moving = {"learning_rate": 0.1, "start": "ramp"}
    entry = LEAGUE.entry("grover", 0).but(depths=[1, 3], steps=40, tuning_count=2)
    compete.tune_entrant(entry.but(settings=[frozen, moving]), [table], trials)
    tried = pd.read_csv(trials)
    assert tried["depth"].tolist() == [1, 1, 3, 3]
    dear = entry.but(settings=[frozen, moving], economy={"size": 4, "steps": 40, "tuning_count": 2})
    few = compete.trials_on(dear, read_instances(table))
    assert few["depth"].tolist() == [3, 3, 1] and json.loads(few["setting"][2]) == moving
    compete.score_entrant(entry, trials, table, scores)
    deep = pd.read_csv(scores).query("tuned_depth")
    assert (deep["depth"] == 3).all() and (deep["p_optimal"] > 1.5 * deep["guess"]).all()
    tried[::2].to_csv(trials, index=False)
    compete.score_entrant(entry, trials, table, scores)
    still = pd.read_csv(scores)
    assert still["guess"].tolist() == pytest.approx([1 / 3] * 4)
    assert still["p_optimal"].tolist() == pytest.approx(still["guess"].tolist(), abs=0.02)
    assert still["ratio"].tolist() == pytest.approx(still["guess_ratio"].tolist(), abs=0.01)


def test_the_report_by_hand():
    circuits = [("swap", 2, 50, 0.5), ("swap", 9, 400, 0.8), ("a", 0, 100, 0.9), ("b", 0, 50, 0.2)]
    scores = pd.DataFrame(
        {"ansatz": ansatz, "depth": depth, "cx": cx, "p_optimal": chance, "instance": index}
        | {"tuned_depth": depth != 2, "n": 5, "success": 1, "p_feasible": 0.5, "ratio": 1.25}
        | {"guess": 0.1, "guess_ratio": 1.5, "qubits": 9, "parameters": 3}
        for ansatz, depth, cx, chance in circuits
        for index in range(3)
    )
    assert report.pareto_front(scores)[["ansatz", "cx"]].to_numpy().tolist() == [
        ["swap", 50],
        ["a", 100],
    ]
    table = report.league_table(scores)
    assert table["shots"].tolist() == ["22", "4", "2", "1", "11"]
    assert table["lead over tuned swap"].str[:5].tolist()[1:] == [
        "−30.0",
        "0.0 (",
        "10.0 ",
        "−60.0",
    ]
    assert table["lead over a guess"][1].startswith("40.0")
    assert table["depth"].tolist() == ["", "2", "9 (tuned)", "", ""]


def test_each_size_takes_its_own_tuning_and_a_larger_one_the_largest():
    rows = [(4, 10, 0.1, 0.9), (4, 10, 0.2, 0.5), (4, 3, 0.1, 0.895), (4, 30, 0.1, 0.8)]
    rows += [
        (6, 10, 0.1, 0.2),
        (6, 10, 0.2, 0.4),
        (6, 3, 0.2, 0.3),
        (6, 30, 0.2, 0.1),
        (6, 30, 0.3, 0.6),
    ]
    trials = pd.DataFrame(
        {
            "n": n,
            "depth": depth,
            "setting": json.dumps({"learning_rate": rate}),
            "p_optimal": chance,
        }
        for n, depth, rate, chance in rows
    )
    entry = LEAGUE.entry("swap", 0).but(deepest={8: 10})
    choices = [compete.chosen(entry, trials, n) for n in (4, 6, 7, 8)]
    assert [(settings[depth]["learning_rate"], depth) for settings, depth in choices] == [
        (0.1, 3),  # ten layers gain too little
        (0.3, 30),
        (0.3, 30),
        (0.2, 10),
    ]


def test_only_dear_sizes_get_less_training():
    entry = LEAGUE.entry("qaoa_binary", 0)
    assert [entry.at_size(n).steps for n in (5, 6, 8)] == [LEAGUE.steps, 120, 120]
    assert entry.but(steps=3).at_size(6).steps == 3
    assert (
        LEAGUE.tuned_sizes("qaoa_binary") == LEAGUE.sizes_trained_longer("qaoa_binary") == [4, 5, 6]
    )
    assert LEAGUE.tuned_sizes("swap") == LEAGUE.sizes_trained_longer("swap") == [4, 5, 6, 7, 8]


@pytest.mark.parametrize(("rate", "spread", "chance"), [(1e-9, 6, 1 / 3), (0.1, 2, 1)])
def test_longer_training_of_a_frozen_and_of_a_converged_circuit(rate, spread, chance, tmp_path):
    """Grover's mixer starts even over six tours, and ends on the optimum and its reverse."""
    table, trials, result = (tmp_path / name for name in ("n4.csv", "trials.csv", "longer.csv"))
    instances.run(4, Plan(dict(CONFIG)).draw().but(count=1), [], table)
    setting = json.dumps({"learning_rate": rate, "start": "near_zero" if chance < 1 else "ramp"})
    pd.DataFrame([{"n": 4, "depth": 4, "setting": setting, "p_optimal": 1}]).to_csv(trials)
    compete.train_longer(
        LEAGUE.entry("grover", 0).but(steps=5, depths=[4]), 40, trials, table, result
    )
    (row,) = pd.read_csv(result).itertuples()
    assert row.steps == 200
    found = row.spread, row.p_likeliest, row.p_optimal
    assert found == pytest.approx((spread, 1 / spread, chance), rel=0.1)


def test_a_lead_that_longer_training_reverses_is_counted():
    def table(chances):
        return pd.DataFrame(
            {"n": 5, "ansatz": ansatz, "instance": index, "p_optimal": chance, "tuned_depth": True}
            for ansatz, chance in zip("abc", chances, strict=True)
            for index in range(3)
        )

    before, after = table([0.9, 0.5, 0.1]), table([0.9, 0.5, 0.7])
    assert report.leads_after_longer_training(before, after).to_numpy().tolist() == [
        [5, "a", "b", 40, 40, "ahead"],
        [5, "a", "c", 80, 20, "ahead"],
        [5, "b", "c", 40, -20, "behind"],
    ]
