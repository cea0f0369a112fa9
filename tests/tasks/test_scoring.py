"""Scores and rates, on states that are small enough to work out on paper."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from vqtsp.settings.config import load_config
from vqtsp.settings.training import Task
from vqtsp.tasks import collect, compare
from vqtsp.tasks.compare import build_ansatz
from vqtsp.tasks.scoring import score
from vqtsp.tasks.storage import read_csv, write_csv
from vqtsp.verify.rerun import rerun

TOURS = np.array([[0, 1, 2, 3], [0, 1, 3, 2], [0, 2, 1, 3]])


def test_each_run_is_scored_by_its_own_lengths():
    lengths = np.array([[10.0, 20, 10], [30, 20, 40]])
    final = np.array([[0.25, 0.5, 0.125], [0.125, 0.25, 0.125]], dtype=np.float32)
    assert score(TOURS, lengths, final).to_dict("list") == {
        "energy": pytest.approx([110 / 7, 27.5]),
        "tour": ["[0, 1, 3, 2]"] * 2,
        "length": [20, 20],
        "optimal_length": [10, 20],
        "p_optimal": [0.375, 0.25],
        "success": [0, 1],
        "p_feasible": [0.875, 0.5],
    }


def test_float32_probabilities_are_summed_in_float64_and_success_is_a_whole_number():
    final = np.array([[0.5, 2**-30, 0]], dtype=np.float32)
    scores = score(TOURS, np.array([[1.0, 1, 3]]), final)
    assert scores["p_optimal"].tolist() == scores["p_feasible"].tolist() == [0.5 + 2**-30]
    assert scores["success"].dtype == int


def test_only_rounding_above_one_is_trimmed():
    final = np.array([[0.99999, 0, 0], [1.00001, 0, 0], [1.5, 0, 0]])
    scores = score(TOURS, np.array([[1.0, 2, 3]]), final)
    assert scores["p_optimal"].tolist() == scores["p_feasible"].tolist() == [0.99999, 1, 1.5]


@pytest.mark.filterwarnings("error")
def test_a_state_without_any_tour_fails():
    (row,) = score(TOURS, np.array([[1.0, 2, 3]]), np.zeros((1, 3))).itertuples()
    assert (row.success, row.p_optimal, row.p_feasible, np.isnan(row.energy)) == (0, 0, 0, True)


@pytest.fixture
def leaky_task(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parent)
    circuit = {"variant": "default", "ansatz": "leaky", "n": 4, "depth": 0}
    recipe = load_config().training.but(steps=150)
    return Task(**circuit, table="unread.csv", first=0, count=1, starts=3, seed=0, recipe=recipe)


def test_a_leak_is_not_hidden(leaky_task, make_instance, tmp_path):
    rows, _ = compare.run_task(leaky_task, {0: make_instance(4)})
    assert rows["p_feasible"].tolist() == pytest.approx([0.25] * 3)
    assert rows["p_optimal"].tolist() == pytest.approx([0.25] * 3, abs=1e-3)
    assert rows["energy"].tolist() == pytest.approx(rows["optimal_length"], rel=1e-3)
    again = rerun(leaky_task, make_instance(4), 1, tmp_path, tmp_path)
    assert (again["matches_circuit"], again["p_optimal"]) == (True, rows["p_optimal"][1])


def test_rerun_notices_a_leak_that_the_simulation_omits(
    leaky_task, make_instance, tmp_path, monkeypatch
):
    family = type(build_ansatz(leaky_task, make_instance(4)))
    honest = family.simulate
    monkeypatch.setattr(family, "simulate", lambda self, theta: 4 * honest(self, theta))
    # As if the fault showed only at a size that the checks around training do not reach.
    monkeypatch.setattr("vqtsp.tasks.compare.check_trained", lambda *given, always: None)
    monkeypatch.setattr("vqtsp.tasks.compare.check_against_gates", lambda *given: None)
    again = rerun(leaky_task, make_instance(4), 1, tmp_path, tmp_path)
    assert (again["matches_circuit"], again["circuit_error"]) == (False, pytest.approx(0.75))


def test_rates_average_the_runs_of_each_instance():
    circuit = {"variant": "default", "ansatz": "swap", "n": 4, "depth": 3}
    outcomes = {
        "instance": [7, 7, 7, 2],
        "length": [10, 15, 10, 0],
        "optimal_length": [10, 10, 10, 0],
        "p_optimal": [0.6, 0, 0.3, 1],
        "success": [1, 0, 1, 1],
        "p_feasible": [0.9, 0.3, 0.3, 1],
    }
    rates = collect.success_rates(pd.DataFrame(circuit | outcomes))
    assert rates.drop(columns=list(circuit)).to_dict("list") == {
        "instance": [7, 2],
        "runs": [3, 1],
        "successes": [2, 1],
        "mean_p_optimal": pytest.approx([0.3, 1]),
        "mean_length_ratio": pytest.approx([3.5 / 3, 1]),
        "mean_p_feasible": pytest.approx([0.5, 1]),
    }


def test_a_study_without_jobs_has_the_usual_headers(leaky_task, make_instance, tmp_path):
    rows, _ = compare.run_task(leaky_task, {0: make_instance(4)})
    write_csv(tmp_path / "job.csv", rows)
    files = [tmp_path / name for name in ("runs.csv", "angles.npz", "rates.csv")]
    all_runs, angles, rates = files
    collect.collect_runs([tmp_path / "job.csv"], [], *files)
    usual = [read_csv(all_runs), read_csv(rates)]
    assert [(len(table), table.columns[-1]) for table in usual] == [
        (3, "p_feasible"),
        (1, "mean_p_feasible"),
    ]
    collect.collect_runs([], [], *files)
    for path, table in zip((all_runs, rates), usual, strict=True):
        assert path.read_text() == ",".join(table) + "\n"
    with np.load(angles) as archive:
        assert list(archive) == []
