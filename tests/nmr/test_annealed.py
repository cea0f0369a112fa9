"""The annealed optimiser."""

import numpy as np
import pytest

from vqtsp import InputError, Instance
from vqtsp.devices.emulator import Emulator
from vqtsp.devices.session import job_count
from vqtsp.devices.trajectory import noise_free, record, replay
from vqtsp.nmr import annealed
from vqtsp.nmr.experiment import Problem, make_experiment
from vqtsp.paper.device_runs import repeats
from vqtsp.problem.tours import Optimum
from vqtsp.settings.config import load_config

CONFIG = load_config()
NOISE = CONFIG.nmr.noise_of("triangulum_log")
ANNEALED = CONFIG.nmr.method.but(optimiser="annealed", start="random")


def test_it_keeps_within_the_jobs_of_spsa():
    assert (ANNEALED.starts, job_count(ANNEALED, True)) == (8, 936)
    assert job_count(CONFIG.nmr.method, True) == 976
    for iterations in range(1, 200):
        assert 0 < ANNEALED.but(iterations=iterations).states <= 2 * iterations + 2


@pytest.mark.parametrize("start", range(7))
def test_another_first_city_changes_no_length(make_instance, start):
    instance, tour = make_instance(5, symmetric=False), (0, 3, 1, 4, 2)
    own = annealed.in_own_numbers(tour, start)
    assert own[0] == 0
    assert instance.length(own) == annealed.renumbered(instance, start).length(tour)


def test_the_shortest_tour_is_reported():
    ring = Instance(1 + 9 * (1 - np.roll(np.eye(5), 1, axis=1)))
    assert annealed.shortest(ring, [None, (0, 4, 3, 2, 1), (0, 1, 2, 3, 4), (0, 1, 2, 3, 4)]) == 2


def test_a_recorded_run_finds_the_optimum_without_seeing_it(make_instance, tmp_path, monkeypatch):
    instance, path = make_instance(5, symmetric=False), tmp_path / "run.jsonl"
    experiment = make_experiment(instance, ANNEALED.but(start="warm"), 0, "raw")
    found = record(experiment, path, Emulator(NOISE, 0), durable=False)
    assert found.summary["length"] == found.summary["optimal_length"]
    assert (found.summary["start"], len(found.jobs)) == ("random", 932)
    assert found.summary["target_probability"] > 0.2
    monkeypatch.setattr(
        "vqtsp.nmr.experiment.exhaustive_optimum", lambda _: Optimum(0, ((0, 1, 2, 3, 4),))
    )
    assert make_experiment(instance, ANNEALED, 0, "raw") == experiment
    assert replay(path).summary["tour"] == found.summary["tour"], "every job has the same angles"


def test_many_seeds_side_by_side_equal_one_at_a_time(make_instance):
    method = ANNEALED.but(iterations=30)
    problem = Problem(make_instance(5), method)
    starts = np.array([problem.start(seed) for seed in range(3)])
    fast = repeats.optimise(problem, starts, [0, 1, 2], np.asarray)
    for seed in range(3):
        slow = noise_free(make_experiment(problem.instance, method, seed, "raw"))
        assert fast["loss"][seed] == pytest.approx([point["loss"] for point in slow.points])
        assert fast["tour"][seed].tolist() == (slow.summary["tour"] or [-1] * 5)


def test_a_missing_road_is_never_reported(make_instance):
    matrix, missing = make_instance(5).matrix, np.zeros((5, 5), bool)
    best = noise_free(make_experiment(Instance(matrix), ANNEALED, 0, "raw")).summary["tour"]
    missing[best[:2], best[1::-1]] = True
    found = noise_free(make_experiment(Instance(matrix, missing=missing), ANNEALED, 0, "raw"))
    assert Instance(matrix, missing=missing).is_open(found.summary["tour"])
    missing[2] = True
    with pytest.raises(InputError, match="no tour"):
        make_experiment(Instance(matrix, missing=missing), ANNEALED, 0, "raw")
