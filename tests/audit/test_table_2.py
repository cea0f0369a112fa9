"""What Table 2 suggests about the optimum and the penalty."""

import numpy as np
import pandas as pd
import pytest

from vqtsp.audit.device_checks import table_2
from vqtsp.audit.device_checks.table_2 import (
    LossLine,
    chance_near_whole,
    fit_line,
    fit_lines,
    papers_points,
)
from vqtsp.encoding.factorised import FactorisedEnergy
from vqtsp.problem.instance import Instance
from vqtsp.problem.tours import exhaustive_optimum

EQUAL_EDGES = 10 * (1 - np.eye(5))


def test_the_points_are_those_of_table_2():
    assert papers_points().to_numpy().tolist() == [
        ["Gemini Pro", "raw", 98.75, 0.829],
        ["Gemini Pro", "ibu", 98.35, 0.868],
        ["Gemini Pro", "inversion", 98.47, 0.857],
        ["Triangulum II", "raw", 111.32, 0.651],
        ["Triangulum II", "ibu", 98.17, 0.959],
        ["Triangulum II", "inversion", 112.68, 0.604],
    ]
    assert papers_points("start").to_numpy().tolist() == [["Gemini Pro", "raw", 101.81, 0.714]]


def test_a_fit_that_can_be_done_by_hand():
    """The points are 1, -2 and 1 off the line 90 + 20 (1 - P)."""
    line = fit_line([1, 0.5, 0], [91, 98, 111])
    gains = np.sqrt([5 / 6, 2])
    rounding = np.sqrt((0.005**2 + 0.01**2) / 3)
    assert line == pytest.approx([90, 20, *rounding * gains, *np.sqrt(6) * gains, 2, 0.015])
    assert line.intercept_error == pytest.approx(np.sqrt(5))


def test_the_error_from_rounding_is_the_spread_of_rounded_tables():
    rng, misses = np.random.default_rng(0), []
    for optimum in rng.uniform(90, 100, 1000):
        p = np.array([0.829, 0.868, 0.857]) + rng.uniform(-0.0005, 0.0005, 3)
        line = fit_line(p.round(3), (optimum + 10 * (1 - p)).round(2))
        misses.append(line.intercept - optimum)
    assert np.std(misses) == pytest.approx(line.intercept_rounding, rel=0.1)


def test_the_papers_lines_are_as_the_notebook_describes_them():
    gemini, triangulum = fit_lines(papers_points()).values()
    assert gemini[:3] == pytest.approx([97.006, 10.206, 0.022], abs=1e-3)
    assert gemini.largest_residual < gemini.largest_rounding
    assert triangulum[:2] == pytest.approx([96.5, 41.5], abs=0.1)
    assert triangulum.largest_residual > 10 * triangulum.largest_rounding


@pytest.mark.parametrize(("distance", "chance"), [(0, 0), (0.1, 0.2), (-0.1, 0.2), (0.7, 1)])
def test_the_chance_of_lying_near_a_whole_number(distance, chance):
    assert chance_near_whole(distance) == chance


def test_the_smallest_safe_penalty(pentagon):
    """A repeat saves one of the equal edges. On the ring, 0-1-2-2-1 saves 1 for two repeats."""
    lengths = table_2.distances(np.array([EQUAL_EDGES, pentagon.matrix]))
    assert table_2.smallest_safe_penalty(lengths).tolist() == [10, 0.5]


def test_a_rare_error_costs_one_penalty_and_saves_an_edge_half_of_the_time():
    (line,) = table_2.expected_lines(EQUAL_EDGES[None], 1 - np.array([1, 2, 3]) * 1e-6).to_numpy()
    assert line == pytest.approx([50, 10, -5, 1, 50, 0], abs=1e-4)


@pytest.mark.parametrize("seed", range(3))
def test_the_lines_are_those_of_the_experiments_own_loss(make_instance, seed):
    instance, probabilities = make_instance(5, seed), np.array([0.6, 0.7, 0.95])
    energy = FactorisedEnergy(instance, [[0, 1], [2, 3], [4, 5], [6, 7]], 30, 0)
    optimum = exhaustive_optimum(instance)
    target = np.eye(4)[energy.state.outcomes(optimum.tours[0])]
    losses = [energy(np.where(target, q, (1 - q) / 3)) for q in probabilities**0.25]
    line = fit_line(probabilities, losses)
    found = table_2.expected_lines(instance.matrix[None], probabilities)
    assert table_2.slope_at(found, 30).item() == pytest.approx(line.slope)
    assert table_2.implied_penalty(found, line.slope).item() == pytest.approx(30)
    bias = table_2.intercept_bias(found, line.slope).item()
    assert bias == pytest.approx(line.intercept - optimum.length)


def test_the_instances_follow_the_papers_rule_and_the_seed():
    matrices = table_2.instances_near(96.75, seed=0)
    assert {exhaustive_optimum(Instance(m)).length for m in matrices[:100]} == {95, 96, 97, 98}
    assert set(matrices.ravel()) == {0, *range(10, 51)}
    assert np.array_equal(matrices, matrices.transpose(0, 2, 1))
    assert np.array_equal(matrices, table_2.instances_near(96.75, seed=0))
    assert not np.array_equal(matrices[0], table_2.instances_near(96.75, seed=1)[0])


def test_the_stage_takes_each_device_at_its_own_probabilities(tmp_path):
    table_2.run(0, 2.0, tmp_path / "instances.csv")
    written = pd.read_csv(tmp_path / "instances.csv")
    matrices = table_2.instances_near(96.75, seed=0)
    for device, own in papers_points().groupby("device"):
        rows = written[written["device"] == device]
        expected = table_2.expected_lines(matrices, own["P"].to_numpy())
        assert np.allclose(rows[expected.columns], expected, atol=1e-6)
        assert rows["our_lambda"].tolist() == [2 * matrix.max() for matrix in matrices]


@pytest.fixture
def made_up():
    """Two lines, and three instances on which the slope is 2 λ plus 0, 4 or 8."""
    lines = {
        "Bent": LossLine(50.4, 44, 0.01, 0.2, 0.4, 2, 0.3, 0.027),
        "Straight": LossLine(49.99, 12, 0.02, 0.1, 0.01, 0.05, 0.002, 0.011),
    }
    instances = pd.DataFrame(
        {"optimum": 50, "safe_lambda": [5, 10, 20], "our_lambda": [40, 30, 50]}
        | {"slope_at_0": [0, 4, 8], "slope_per_lambda": 2}
        | {"intercept_at_0": 49.9, "intercept_per_lambda": -0.05}
    )
    return lines, pd.concat([instances.assign(device=device) for device in lines])


def test_every_number_of_the_table(made_up):
    table = table_2.inference_table(*made_up)
    assert table.columns.tolist() == ["quantity", "Bent", "Straight"]
    assert table.to_numpy().tolist() == [
        ["intercept", 50.4, 49.99],
        ["standard error of the intercept, from rounding", 0.01, 0.02],
        ["standard error of the intercept, from scatter", 0.4, 0.01],
        ["slope", 44, 12],
        ["standard error of the slope, from rounding", 0.2, 0.1],
        ["standard error of the slope, from scatter", 2, 0.05],
        ["furthest point from the line", 0.3, 0.002],
        ["furthest that rounding can move a point", 0.027, 0.011],
        ["intercept less optimum under even errors, median", -1.1, -0.3],
        ["real optima as near a whole number as the intercept, %", 80, 2],
        ["real optima within two standard errors of a whole number, %", 100, 8],
        ["random instances", 3, 3],
        ["smallest safe λ, median", 10, 10],
        ["slope at that λ, lowest", 10, 10],
        ["slope at that λ, median", 24, 24],
        ["our λ, median", 40, 40],
        ["slope at our λ, lowest", 64, 64],
        ["slope at our λ, median", 80, 80],
        ["λ that gives the paper's slope, 2.5th percentile", 18.1, 2.1],
        ["λ that gives the paper's slope, median", 20, 4],
        ["λ that gives the paper's slope, 97.5th percentile", 21.9, 5.9],
        ["instances on which that λ is safe, %", 66.7, 33.3],
    ]
