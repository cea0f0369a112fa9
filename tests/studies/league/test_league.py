"""The league's tuning, scoring and report, against answers known by other means."""

import json

import pandas as pd
import pytest

from vqtsp import InputError
from vqtsp.settings.config import load_config
from vqtsp.studies.league import report, score, tune
from vqtsp.studies.league.settings import League
from vqtsp.tasks import instances
from vqtsp.workflow.plan import Plan

CONFIG = load_config()
LEAGUE = CONFIG.extensions.section("league", League)


def test_every_entrant_has_as_many_trials_on_instances_of_their_own():
    entries = [LEAGUE.entry(name, 0) for name in LEAGUE.taking_part()]
    assert [len(each.settings) + len(each.depths) - 1 for each in entries] == [LEAGUE.trials] * 7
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
    with pytest.raises(InputError, match="the settings of bubble"):
        LEAGUE.but(settings=[{"learning_rate": -1}])


def test_the_tuning_picks_what_trains_and_a_frozen_circuit_scores_as_a_guess(tmp_path):
    table, trials, scores = (tmp_path / name for name in ("n4.csv", "trials.csv", "scores.csv"))
    instances.run(4, Plan(dict(CONFIG)).draw().but(count=2), [], table)
    frozen = {"learning_rate": 1e-9, "start": "near_zero"}
    moving = {"learning_rate": 0.1, "start": "ramp"}
    entry = LEAGUE.entry("grover", 0).but(depths=[1, 3], steps=40, tuning_count=2)
    tune.run(entry.but(settings=[frozen, moving]), [table], trials)
    tried = pd.read_csv(trials)
    assert tried["depth"].tolist() == [3, 3, 1]
    assert json.loads(tried["setting"][2]) == moving
    score.run(entry, trials, table, scores)
    deep = pd.read_csv(scores).query("tuned_depth")
    assert (deep["depth"] == 3).all() and (deep["p_optimal"] > 1.5 * deep["guess"]).all()
    tried[:1].to_csv(trials, index=False)
    score.run(entry, trials, table, scores)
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
    assert report.league_findings(scores) == (
        "- n = 5, by mean P(optimal): from 50 CX, swap at L = 2 (0.50); from 100 CX, a (0.90).\n"
        "  - Against the best rival, a, the paper's swap at L = 9 is behind, "
        "−10.0 (−10.0 to −10.0) points, with 4 times the CX gates."
    )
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
