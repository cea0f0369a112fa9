"""The study of the annealed optimiser against SPSA, from random starts."""

import numpy as np
import pandas as pd
import pytest

from vqtsp.audit.device_checks import starts
from vqtsp.audit.device_checks.starts import cold_start_table
from vqtsp.nmr import annealed
from vqtsp.nmr.annealed import distance_slopes
from vqtsp.nmr.experiment import Problem
from vqtsp.project import PROJECT
from vqtsp.settings.config import load_config
from vqtsp.settings.instances import Draw
from vqtsp.tasks import instances

CONFIG = load_config()
NOISE = CONFIG.nmr.noise_of("triangulum_log")


def test_the_studys_energy_and_its_slope_are_those_of_eq_23(make_instance):
    problem = Problem(make_instance(5, symmetric=False), CONFIG.nmr.method)
    distributions = np.random.default_rng(0).dirichlet([1] * 4, (4, 3))
    held, matrix = annealed.by_register(problem.state, distributions), problem.instance.matrix
    fast = starts.energies(held, matrix, problem.loss.repetition)
    assert fast == pytest.approx(problem.loss(distributions))
    steps = np.eye(16).reshape(16, 4, 4)
    above, below = (starts.energies(held[0] + h, matrix, 0) for h in (steps, -steps))
    assert distance_slopes(held[0], matrix).ravel() == pytest.approx((above - below) / 2)


@pytest.mark.slow
def test_the_study_follows_the_committed_one_and_meets_its_target(tmp_path):
    study = CONFIG.nmr.cold_starts
    draw = Draw(seed=0, weights=CONFIG.instances.weights, first=study.first, count=study.count)
    instances.run(5, draw, [], tmp_path / "n5.csv")
    starts.try_cold_starts(tmp_path / "n5.csv", CONFIG.nmr.method, NOISE, 0, tmp_path / "out.csv")
    share = pd.read_csv(tmp_path / "out.csv").groupby("method")["optimal"].mean()
    committed = pd.read_csv(PROJECT / "supplementary/nmr_cold_start.csv").set_index("method")
    published = committed["optimal, %"].str.split().str[0].astype(float) / 100
    assert share.to_dict() == pytest.approx(published.to_dict(), abs=0.05)
    assert share["annealed"] >= 0.9 > share["random tours"] >= 1 - (22 / 24) ** 8 > share["SPSA"]


def test_the_table_by_hand():
    many = "a random tour for each state measured"
    chances = {"annealed": [1, 1], "SPSA": [0, 0], "SPSA in short starts": [0, 1]}
    chances |= {"random tours": [0.2, 0.4], many: [0.9, 0.9]}
    outcomes = pd.DataFrame(
        {
            "method": name,
            "starts": 3,
            "jobs": 0 if "tour" in name else 9,
            "instance": i,
            "optimal": p,
        }
        for name, own in chances.items()
        for i, p in enumerate(own)
    )
    cells = cold_start_table(outcomes)["optimal, %"]
    assert [cell.split()[0] for cell in cells] == ["100.0", "0.0", "50.0", "30.0", "90.0"]
