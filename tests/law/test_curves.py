"""From the tuned curves to the law's tables, its prediction and its costs."""

import numpy as np
import pandas as pd
import pytest
import torch

from vqtsp import SwapAnsatz, compare, find_ansatz, random_instances
from vqtsp.law.curves import train_curve
from vqtsp.law.report import control_table, law_table, plot_law, plot_overview
from vqtsp.settings.audit import DepthCurve
from vqtsp.settings.config import load_config
from vqtsp.studies.scaling.law import cost_table, prediction_table, variants_table

CONFIG = load_config()


def test_the_rate_that_wins_on_other_instances_is_trained_as_compare_does(tmp_path):
    curve = DepthCurve(
        ansatz="swap", n=5, depths=[12], starts=4, rate_factors=[1e-6, 1.5], longer=2
    )
    law = CONFIG.audit.law.but(first=0, count=3, tuning_count=2)
    train_curve(curve, law, CONFIG.instances.weights, 100, 0, tmp_path / "rates.csv")
    rates = pd.read_csv(tmp_path / "rates.csv")
    how = {"depth": 12, "starts": 4, "learning_rate": 1.5 / 6, "steps": 200, "schedule": "cosine"}
    runs = compare(random_instances(5, 3), **how).runs
    assert rates["learning_rate"].tolist() == [0.25] * 3
    expected = runs.groupby("instance")["p_optimal"].mean()
    assert rates["mean_p_optimal"].tolist() == pytest.approx(expected.tolist())
    assert rates["mean_p_likeliest"].between(0.49, 1).all()  # a tour shares with its reversal


def test_the_likeliest_tour_is_that_of_each_instances_own_circuit(tmp_path):
    curve = DepthCurve(ansatz="grover", n=5, depths=[2], starts=2, rate_factors=[0.2])
    law, instances = CONFIG.audit.law.but(first=0, count=3), random_instances(5, 3)
    train_curve(curve, law, CONFIG.instances.weights, 30, 0, tmp_path / "rates.csv")
    how = {"depth": 2, "starts": 2, "learning_rate": 0.1, "steps": 30, "schedule": "cosine"}
    angles = np.reshape(compare(instances, "grover", **how).angles, (3, 2, -1))
    expected = [
        find_ansatz("grover")(instance, 2).probabilities(torch.tensor(own)).amax(1).mean().item()
        for instance, own in zip(instances, angles, strict=True)
    ]
    found = pd.read_csv(tmp_path / "rates.csv")["mean_p_likeliest"]
    assert found.tolist() == pytest.approx(expected, abs=1e-3)


def test_the_lead_over_the_coins_is_paired_at_the_best_depths_within_the_papers():
    successes = {("swap", 5): [1, 2], ("swap", 30): [1, 3], ("swap", 42): [4, 4]}
    successes |= {("classical_swap", 5): [2, 4], ("classical_swap", 30): [0, 4]}
    rows = [(*circuit, *each) for circuit, both in successes.items() for each in enumerate(both)]
    rates = pd.DataFrame(rows, columns=["ansatz", "depth", "instance", "successes"])
    rates = rates.assign(n=7, variant="default", runs=4)
    assert control_table(rates).to_numpy().tolist() == [
        [7, "default", 30, 50, 5, 75, "−25.0 (−25.0 to −25.0)"]
    ]
    assert control_table(rates.query("ansatz == 'swap'")).empty


def table_of(*points, variant="default"):
    """A point is a size, a depth and a P(optimal), from which two instances lie 0.01 away."""
    rows = [(n, depth, p + away) for n, depth, p in points for away in (-0.01, 0.01)]
    rates = pd.DataFrame(rows, columns=["n", "depth", "mean_p_optimal"])
    same = {
        "runs": 4,
        "successes": 3,
        "mean_p_likeliest": 1,
        "learning_rate": 1,
        "start": "uniform",
    }
    return law_table(rates.assign(ansatz="swap", variant=variant, **same))


def test_the_laws_table_and_figure_by_hand():
    table = table_of((6, 30, 0.5))
    columns = ["parameters", "over_dimension", "success", "p_optimal_low", "p_optimal_high"]
    assert table[columns].to_numpy().tolist() == [[120, 0.719, 0.75, 0.49, 0.51]]
    p_optimal, success = plot_law(table).axes
    assert p_optimal.lines[0].get_xydata().tolist() == [[0.719, 0.5]]
    stars = [line.get_xydata().ravel() for line in success.lines[2:4]]
    assert np.array(stars) == pytest.approx(np.array([[20 / 167, 0.623], [120 / 167, 0.955]]))


def test_a_prediction_can_fail():
    said = [{"n": 8, "depth": depth, "mean": 0.4, "low": 0.3, "high": 0.5} for depth in (1, 2, 3)]
    table = prediction_table(table_of((8, 1, 0.29), (8, 2, 0.45), (8, 3, 0.51)), said)
    assert table["inside"].tolist() == ["no", "yes", "no"]


def test_a_variant_stands_beside_the_default_at_its_own_depths():
    both = pd.concat([table_of((6, 5, 0.5), (6, 8, 0.7)), table_of((6, 5, 0.6), variant="a")])
    assert variants_table(both).to_numpy().tolist() == [
        [6, 5, "0.50 (0.49 to 0.51)", "0.60 (0.59 to 0.61)"]
    ]


def test_the_costs_count_from_the_last_crossing_and_are_those_of_the_circuit():
    costs = cost_table(table_of((6, 5, 0.95), (6, 21, 0.82), (6, 42, 0.98))).set_index("n")
    assert costs["source"].tolist() == ["measured"] + ["extrapolated"] * 6
    assert costs.loc[6].tolist()[:6] == [16, 32, 128, 384, 120, 160]
    # Half way from 21 to 42 layers is 0.7545 of D, which is 1,042 at seven cities.
    circuit = SwapAnsatz(random_instances(7)[0], 158).build(np.zeros(790))
    assert costs.loc[7].tolist()[:4] == [circuit.num_qubits, 158, 790, circuit.count_ops()["cswap"]]


def test_the_overview_has_our_curve_the_papers_points_and_the_rivals_span():
    rival = pd.Series({(6, "default"): 40.0, (6, "best"): 60.0})
    (axes,) = plot_overview(table_of((6, 30, 0.5)), rival).axes
    ours, _, *stars, theirs, enough = (line.get_xydata().tolist() for line in axes.lines)
    assert (ours, stars) == ([[30, 75]], [[[5, 62.3]], [[30, 95.5]]])
    assert (theirs[0][1], enough[0][0]) == (58.5, 167 / 4)
    assert (axes.patches[0].get_y(), axes.patches[0].get_height()) == (40, 20)
