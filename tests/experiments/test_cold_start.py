"""The annealed optimiser, its study, and a lab's own instance."""

import json
import re

import numpy as np
import pandas as pd
import pytest
from typer.testing import CliRunner

from vqtsp import InputError, Instance
from vqtsp.audit.nmr import cold_starts as cold_start_study
from vqtsp.audit.nmr.cold_start_report import cold_start_findings, cold_start_table
from vqtsp.cli.main import app
from vqtsp.devices.emulator.noise import Emulator
from vqtsp.devices.trajectory import job_count, noise_free, record, replay
from vqtsp.nmr import annealed as cold_start, problem as nmr_setup
from vqtsp.nmr.probe_annealing import distance_slopes
from vqtsp.nmr.problem import Problem, make_experiment
from vqtsp.paper.nmr import repeats as nmr_repeats
from vqtsp.problem.tours import Optimum
from vqtsp.project import PROJECT
from vqtsp.settings.config import load_config
from vqtsp.settings.instances import Draw
from vqtsp.tasks import instances

CONFIG = load_config()
NOISE = CONFIG.nmr.noise_of("triangulum_log")
ANNEALED = CONFIG.nmr.method.but(optimiser="annealed", start="random")


def test_it_keeps_within_the_jobs_of_spsa():
    assert (ANNEALED.starts, job_count(ANNEALED, True)) == (8, 936)
    assert job_count(CONFIG.nmr.method, True) == 976
    for iterations in range(1, 200):
        assert 0 < ANNEALED.but(iterations=iterations).states <= 2 * iterations + 2


def test_the_studys_energy_and_its_slope_are_those_of_eq_23(make_instance):
    problem = Problem(make_instance(5, symmetric=False), CONFIG.nmr.method)
    distributions = np.random.default_rng(0).dirichlet([1] * 4, (4, 3))
    held, matrix = cold_start.by_register(problem.state, distributions), problem.instance.matrix
    fast = cold_start_study.energies(held, matrix, problem.loss.repetition)
    assert fast == pytest.approx(problem.loss(distributions))
    steps = np.eye(16).reshape(16, 4, 4)
    above, below = (cold_start_study.energies(held[0] + h, matrix, 0) for h in (steps, -steps))
    assert distance_slopes(held[0], matrix).ravel() == pytest.approx((above - below) / 2)


@pytest.mark.parametrize("start", range(7))
def test_another_first_city_changes_no_length(make_instance, start):
    instance, tour = make_instance(5, symmetric=False), (0, 3, 1, 4, 2)
    own = cold_start.in_own_numbers(tour, start)
    assert own[0] == 0
    assert instance.length(own) == cold_start.renumbered(instance, start).length(tour)


def test_the_shortest_tour_is_reported():
    ring = Instance(1 + 9 * (1 - np.roll(np.eye(5), 1, axis=1)))
    assert cold_start.shortest(ring, [None, (0, 4, 3, 2, 1), (0, 1, 2, 3, 4), (0, 1, 2, 3, 4)]) == 2


def test_a_recorded_run_finds_the_optimum_without_seeing_it(make_instance, tmp_path, monkeypatch):
    instance, path = make_instance(5, symmetric=False), tmp_path / "run.jsonl"
    experiment = make_experiment(instance, ANNEALED.but(start="warm"), 0, "raw")
    found = record(experiment, path, Emulator(NOISE, 0), durable=False)
    assert found.summary["length"] == found.summary["optimal_length"]
    assert (found.summary["start"], len(found.jobs)) == ("random", 932)
    assert found.summary["target_probability"] > 0.2
    monkeypatch.setattr(nmr_setup, "exhaustive_optimum", lambda _: Optimum(0, ((0, 1, 2, 3, 4),)))
    assert make_experiment(instance, ANNEALED, 0, "raw") == experiment
    assert replay(path).summary["tour"] == found.summary["tour"], "every job has the same angles"


def test_many_seeds_side_by_side_equal_one_at_a_time(make_instance):
    method = ANNEALED.but(iterations=30)
    problem = Problem(make_instance(5), method)
    starts = np.array([problem.start(seed) for seed in range(3)])
    fast = nmr_repeats.optimise(problem, starts, [0, 1, 2], np.asarray)
    for seed in range(3):
        slow = noise_free(make_experiment(problem.instance, method, seed, "raw"))
        assert fast["loss"][seed] == pytest.approx([point["loss"] for point in slow.points])
        assert fast["tour"][seed].tolist() == (slow.summary["tour"] or [-1] * 5)


def test_the_study_follows_the_committed_one_and_meets_its_target(tmp_path):
    study = CONFIG.nmr.cold_starts
    draw = Draw(seed=0, weights=CONFIG.instances.weights, first=study.first, count=study.count)
    instances.run(5, draw, [], tmp_path / "n5.csv")
    cold_start_study.run(tmp_path / "n5.csv", CONFIG.nmr.method, NOISE, 0, tmp_path / "out.csv")
    share = pd.read_csv(tmp_path / "out.csv").groupby("method")["optimal"].mean()
    committed = pd.read_csv(PROJECT / "supplementary/nmr_cold_start.csv").set_index("method")
    published = committed["optimal, %"].str.split().str[0].astype(float) / 100
    assert share.to_dict() == pytest.approx(published.to_dict(), abs=0.05)
    assert share["annealed"] >= 0.9 > share["random tours"] >= 1 - (22 / 24) ** 8 > share["SPSA"]


def test_the_table_and_the_finding_by_hand():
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
    text = cold_start_findings(outcomes)
    assert re.findall(r"[\d.]+%", text) == ["100.0%", "0.0%", "50.0%", "30.0%", "90.0%"]
    assert "only 24 tours" in text


def run(*arguments):
    command = ["nmr", *map(str, arguments), "--json"]
    return json.loads(CliRunner().invoke(app, command, catch_exceptions=False).stdout)


@pytest.fixture
def cities(tmp_path):
    path = tmp_path / "cities.csv"
    path.write_text("city,x,y\nAsh,0,0\nBeech,4,3\nCedar,4,0\nDamson,0,3\nElm,2,4.5\n")
    return path


def test_a_labs_own_cities(cities, tmp_path):
    path = tmp_path / "own.jsonl"
    result = run("run", "--recording", path, "--instance", cities, "--optimiser", "annealed")
    assert (result["length"], result["optimal_length"]) == (15, 15)
    assert result["names"][0] == "Ash" and result["names"][2:4] in (
        ["Beech", "Elm"],
        ["Elm", "Beech"],
    )
    assert run("replay", path) == result


def test_a_seed_changes_the_start_and_not_the_instance(tmp_path):
    heads = []
    for seed in (0, 5):
        run("run", "--recording", tmp_path / f"{seed}.jsonl", "--iterations", 1, "--seed", seed)
        heads.append(
            json.loads((tmp_path / f"{seed}.jsonl").read_text().split("\n")[0])["experiment"]
        )
    assert heads[0]["matrix"] == heads[1]["matrix"]
    assert (heads[1]["seed"], heads[0]["initial_angles"] == heads[1]["initial_angles"]) == (
        5,
        False,
    )


def test_a_missing_road_is_never_reported(make_instance):
    matrix, missing = make_instance(5).matrix, np.zeros((5, 5), bool)
    best = noise_free(make_experiment(Instance(matrix), ANNEALED, 0, "raw")).summary["tour"]
    missing[best[:2], best[1::-1]] = True
    found = noise_free(make_experiment(Instance(matrix, missing=missing), ANNEALED, 0, "raw"))
    assert Instance(matrix, missing=missing).is_open(found.summary["tour"])
    missing[2] = True
    with pytest.raises(InputError, match="no tour"):
        make_experiment(Instance(matrix, missing=missing), ANNEALED, 0, "raw")


def test_what_cannot_work_is_refused_before_any_job(cities, tmp_path):
    path = tmp_path / "never.jsonl"
    with pytest.raises(InputError, match="no warm start"):
        run("run", "--recording", path, "--optimiser", "annealed", "--start", "warm")
    cities.write_text(cities.read_text() + "Fir,9,9\n")
    with pytest.raises(InputError, match=r"exactly 5 cities.*has 6"):
        run("run", "--recording", path, "--instance", cities)
    with pytest.raises(InputError, match="the partition"):
        ANNEALED.but(partition=[[0, 2], [1, 3], [4, 5], [6, 7]])
    assert not path.exists()
