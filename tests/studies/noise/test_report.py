"""The tables and figure, from shots that are few enough to work out on paper."""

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


def test_the_leads_tell_the_best_start_from_one_run(shots, lines):
    assert lines(report.leads_table(shots))[1:] == [
        "x | 4 | best of 16 starts | emulated | 2 | 2 | 0.60 | onehot | 20.0 (20.0 to 20.0) | "
        "−25.0 (−25.0 to −25.0)",
        "x | 4 | best of 16 starts | emulated | 2 | 2 | 0.60 | grover | 30.0 (30.0 to 30.0) | "
        "0.0 (0.0 to 0.0)",
        "x | 4 | one run | emulated | 3 | 3 | 0.32 | onehot | −4.0 (−4.0 to −4.0) | "
        "−50.0 (−50.0 to −50.0)",
    ]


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
        drawn[axes.get_title()] = series["Register swap"].get_ydata().tolist()
    assert drawn == {
        "IBM X, $n$ = 4, best of 16 starts": pytest.approx([0.2, 0.6, 0.4, 0.5]),
        "IBM X, $n$ = 4, one run": pytest.approx([0.1, 0.2, 0.32, 0.3]),
    }


def test_how_far_the_errors_must_fall():
    deep = pd.DataFrame({"n": 5, "depth": 10, "cx": 1, "faults": -np.log([0.81, 0.9**5])})
    assert report.gates_table(deep)["faultless shots, %"].tolist() == [81, 59]
    assert report.gates_table(deep)["errors must fall by"].tolist() == [2, 5]
