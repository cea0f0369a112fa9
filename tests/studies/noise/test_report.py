"""The tables, figure and findings, from shots that are few enough to work out on paper."""

import numpy as np
import pandas as pd
import pytest

from vqtsp.studies.noise import report

# P(optimal) of the best start and of one run. The fourth layer beats the third, but not the second.
OPTIMAL = {
    ("swap", 1): (0.2, 0.1),
    ("swap", 2): (0.6, 0.2),
    ("swap", 3): (0.4, 0.32),
    ("swap", 4): (0.5, 0.3),
    ("onehot", 0): (0.4, 0.36),
    ("grover", 1): (0.1, np.nan),
    ("grover", 2): (0.3, np.nan),
}


@pytest.fixture
def shots():
    best, ordinary = [], []
    for (ansatz, depth), (of_best, of_one) in OPTIMAL.items():
        for instance in range(3):
            row = {"snapshot": "x", "n": 4, "ansatz": ansatz, "depth": depth, "instance": instance}
            row["valid"] = 0.8 if ansatz == "swap" else 0.4
            ordinary.append(row | {"starts": 16, "optimal": of_one, "noise_free": 0.5})
            row |= {"date": "d", "guess": 0.25, "noise_free": 1}
            best.append(row | {"form": "lean", "cx": 10 + depth, "optimal": of_best})
            best.append(row | {"form": "stock", "cx": 50 + depth, "optimal": 0.05})
    return report.both_runs(pd.DataFrame(best), pd.DataFrame(ordinary))


def test_the_findings_tell_the_best_start_from_one_run(shots):
    assert report.noise_findings(shots).splitlines() == [
        "- x, n = 4, emulated, **best of 16 starts**: the lean swap ansatz gains up to L = 2, and "
        "none deeper is shown to pay. Its best P(optimal) is 0.60, at L = 2, where a guess has "
        "0.25.",
        "  - Against onehot it is ahead, 20.0 (20.0 to 20.0) points. Among the valid shots it is "
        "behind, −25.0 (−25.0 to −25.0).",
        "  - Against grover it is ahead, 30.0 (30.0 to 30.0) points. Among the valid shots it is "
        "unresolved, 0.0 (0.0 to 0.0).",
        "- x, n = 4, emulated, **one run**: the lean swap ansatz gains up to L = 3, and none "
        "deeper is shown to pay. Its best P(optimal) is 0.32, at L = 3, where a guess has 0.25.",
        "  - Against onehot it is behind, −4.0 (−4.0 to −4.0) points. Among the valid shots it is "
        "behind, −50.0 (−50.0 to −50.0).",
    ]
    assert "L = 2, and no deeper circuit was" in report.noise_findings(shots.query("depth <= 2"))


def test_the_table_has_one_run_under_the_best_start(shots):
    table = report.noise_table(shots).query("ansatz == 'swap' and depth == 2")
    means = ["valid", "P(optimal)", "among the valid", "without noise"]
    table[means] = table[means].map(lambda cell: float(cell.split()[0]))
    assert table[["form", "run", "routed CX", *means]].to_numpy().tolist() == [
        ["lean", "best of 16 starts", 12, 0.8, 0.6, 0.75, 1],
        ["lean", "one run", 12, 0.8, 0.2, 0.25, 0.5],
        ["stock", "best of 16 starts", 52, 0.8, 0.05, 0.06, 1],
    ]
    assert set(table["data"]) == {"emulated"}


def test_the_figure_has_a_panel_for_each_run(shots):
    drawn = {}
    for axes in report.plot_noise(shots).axes:
        series = {each.get_label(): each.lines[0] for each in axes.containers}
        drawn[axes.get_title()] = series["Register swap, lean"].get_ydata().tolist()
    assert drawn == {
        "$n$ = 4, best of 16 starts\nx, d": pytest.approx([0.2, 0.6, 0.4, 0.5]),
        "$n$ = 4, one run\nx, d": pytest.approx([0.1, 0.2, 0.32, 0.3]),
    }


def test_how_far_the_errors_must_fall():
    deep = pd.DataFrame({"n": 5, "depth": 10, "cx": 1, "faults": -np.log([0.81, 0.9**5])})
    assert report.gates_table(deep)["faultless shots, %"].tolist() == [81, 59]
    assert report.gates_findings(deep).endswith("a factor of 2 to 5 at n = 5 and L = 10.")
