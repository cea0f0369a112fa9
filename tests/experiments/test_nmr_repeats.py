import json
from functools import partial

import numpy as np
import pandas as pd
import pytest
from scipy.stats import ks_2samp

from vqtsp.audit.nmr import random_starts, real_jobs as triangulum
from vqtsp.devices.emulator.fit import fit_noise
from vqtsp.devices.emulator.noise import Emulator, expected_reading, noisy_readings
from vqtsp.devices.trajectory import record
from vqtsp.nmr.mitigation import is_usable
from vqtsp.nmr.problem import Problem, make_experiment
from vqtsp.paper.nmr import campaign as nmr, repeats as nmr_repeats
from vqtsp.paper.nmr.repeats import QUANTITIES, calibrate, estimator, optimise, repeat
from vqtsp.problem.instance import Instance
from vqtsp.settings.config import load_config
from vqtsp.settings.nmr import Campaign, Device, RandomStarts

NMR = load_config().nmr
NOISE = NMR.noise_of("triangulum_log")  # its readout is not symmetric, so a transpose shows
# The ring 0-1-2-3-4 has edges of 1, and all others are 9.
RING = Instance(
    [[0, 1, 9, 9, 1], [1, 0, 1, 9, 9], [9, 1, 0, 1, 9], [9, 9, 1, 0, 1], [1, 9, 9, 1, 0]]
)


@pytest.fixture
def steady(monkeypatch):
    """Make the emulator answer each job with its expected reading."""

    def expected(ideal, cz_gates, noise, rng):
        return expected_reading(ideal, cz_gates, noise).tolist()

    monkeypatch.setattr("vqtsp.devices.emulator.noise.noisy_reading", expected)


@pytest.fixture
def instances(tmp_path):
    table = pd.DataFrame({"instance": [0], "distance_matrix": [json.dumps(RING.matrix.tolist())]})
    table.to_csv(tmp_path / "n5.csv")
    return tmp_path / "n5.csv"


def slow(folder, method, seed, mitigation, noise=NOISE):
    experiment = make_experiment(RING, method, seed, mitigation)
    path = folder / f"{seed}-{mitigation}.jsonl"
    return record(experiment, path, Emulator(noise, seed, mitigation), durable=False)


def results_of(instances, device, method, mitigations=("ibu",)):
    fields = {"name": "lab", "seed": 0, "instance": 0, "insisted": []}
    campaign = Campaign(**fields, method=method, mitigations=list(mitigations), device=device)
    nmr.run(instances, campaign, False, instances.with_name("lab.json"))
    return json.loads(instances.with_name("lab.json").read_bytes())


@pytest.mark.parametrize("mitigation", ["raw", "ibu", "inversion"])
def test_without_chance_the_repeats_are_the_recorded_trajectories(steady, tmp_path, mitigation):
    method, seeds = NMR.method.but(iterations=3, layers=2, start="random"), [0, 1, 2]
    noises = [NOISE, NMR.noise_of("gemini_pro"), NOISE.but(gate_error=0.2)]

    def read(ideal, cz_gates):
        each = [expected_reading(ideal[:, :, i], cz_gates, n) for i, n in enumerate(noises)]
        return np.stack(each, axis=2)

    problem = Problem(RING, method)
    calibrations = np.array([expected_reading(np.eye(4), 0, noise) for noise in noises])
    starts = np.array([problem.start(seed) for seed in seeds])
    fast = optimise(problem, starts, seeds, estimator(read, calibrations, mitigation, method))
    for seed, noise in zip(seeds, noises, strict=True):
        one = slow(tmp_path, method, seed, mitigation, noise)
        for quantity in QUANTITIES:
            assert fast[quantity][seed] == pytest.approx([point[quantity] for point in one.points])
        assert fast["tour"][seed].tolist() == (one.summary["tour"] or [-1] * 5)


def test_the_repeats_are_distributed_as_recorded_trajectories(tmp_path, instances):
    method = NMR.method.but(iterations=1)
    fast = repeat(results_of(instances, Device(noise=NOISE), method), 200, "lab")
    finals = pd.DataFrame(slow(tmp_path, method, seed, "ibu").points[-1] for seed in range(60))
    for quantity in QUANTITIES:
        assert ks_2samp(fast["ibu"][quantity][:, -1], finals[quantity]).pvalue > 0.01
    exact = fast["noise-free"]
    assert exact["target_probability"][:, 0] == pytest.approx(method.warm_probability)
    assert (exact["loss"] == exact["true_loss"]).all()
    assert len(set(exact["loss"][:, 0])) == 200
    assert fast["ibu"]["true_loss"][:, 0] == pytest.approx(exact["loss"][:, 0])


@pytest.mark.parametrize(("scatter", "shots"), [(0, 50), (0.2, 50), (0.999, 1000)])
def test_many_readings_have_the_mean_and_variance_of_the_model(scatter, shots):
    noise = NOISE.but(readout=np.eye(4).tolist(), gate_error=0.2, scatter=scatter, shots=shots)
    ideal = np.tile([0.75, 0.25, 0, 0], (40_000, 1))
    drawn = noisy_readings(ideal, 1, noise, np.random.default_rng(0))
    mean = np.array([0.65, 0.25, 0.05, 0.05])
    assert drawn.mean(axis=0) == pytest.approx(mean, abs=0.01)
    variance = mean * (1 - mean) * (scatter**2 + (1 - scatter**2) / shots)
    assert drawn.var(axis=0) == pytest.approx(variance, rel=0.07)


def test_a_refused_calibration_is_drawn_again_and_at_last_replaced():
    blurred = NOISE.but(readout=(0.15 * np.eye(4) + 0.85 / 4).tolist())
    read = partial(noisy_readings, noise=blurred, rng=np.random.default_rng(0))
    assert not is_usable(read(np.tile(np.eye(4), (100, 1, 1)), 0)).all()
    drawn = calibrate(read, 100, np.eye(4))
    assert is_usable(drawn).all() and drawn.max() < 0.6
    assert (calibrate(lambda ideal, cz_gates: 0 * ideal + 0.25, 2, np.eye(4)) == np.eye(4)).all()
    assert calibrate(partial(expected_reading, noise=NOISE), 1, np.eye(4))[0] == pytest.approx(
        np.array(NOISE.readout), abs=1e-4
    )


def test_the_fit_finds_the_readout_and_gate_error_of_steady_readings(steady, tmp_path):
    noise = NMR.noise_of("gemini_pro").but(readout=(0.9 * np.eye(4) + [0.1, 0, 0, 0]).tolist())
    method = NMR.method.but(iterations=1, layers=2)
    jobs = [job for seed in (0, 1) for job in slow(tmp_path, method, seed, "raw", noise).jobs]
    fitted = fit_noise(jobs)
    assert np.array(fitted.readout) == pytest.approx(np.array(noise.readout))
    assert (fitted.gate_error, fitted.scatter) == pytest.approx((noise.gate_error, 0), abs=1e-9)


def test_readings_that_are_worse_than_mixed_have_the_greatest_gate_error(steady, tmp_path):
    jobs = slow(tmp_path, NMR.method.but(iterations=1), 0, "raw").jobs
    opposite = [job.but(result=[(1 - p) / 3 for p in job.result]) for job in jobs[4:]]
    assert fit_noise(jobs[:4] + opposite).gate_error == 1


def test_the_fitted_scatter_is_unbiased_even_for_one_iteration(tmp_path):
    method, noise = NMR.method.but(iterations=1, start="random"), NOISE.but(shots=400)
    fits = [fit_noise(slow(tmp_path, method, seed, "raw", noise).jobs) for seed in range(40)]
    expected = noise.scatter**2 + (1 - noise.scatter**2) / noise.shots
    assert np.mean([fit.scatter**2 for fit in fits]) == pytest.approx(expected, rel=0.12)


def test_the_stage_repeats_a_recording_of_one_iteration_with_its_own_noise(tmp_path, instances):
    method = NMR.method.but(iterations=1)
    one = slow(tmp_path, method, 0, "inversion")
    device = Device(source="replay", recordings=tmp_path / "0-inversion.jsonl", noise=NOISE)
    found = results_of(instances, device, method)
    assert found["recorded"] and found["noise"]["readout"] == one.calibration
    nmr_repeats.run(tmp_path / "lab.json", 5, tmp_path / "lab.npz")
    curves = nmr_repeats.read_repeats(tmp_path / "lab.npz")
    assert list(curves) == ["inversion", "noise-free"]
    assert curves["inversion"]["loss"].shape == (5, 3)
    assert (curves["inversion"]["loss"] == repeat(found, 5, "lab")["inversion"]["loss"]).all()


def test_only_a_durable_recording_waits_for_the_disk(tmp_path, monkeypatch):
    waits = []
    monkeypatch.setattr("os.fsync", waits.append)
    experiment = slow(tmp_path, NMR.method.but(iterations=1), 0, "raw").experiment
    assert waits == []
    record(experiment, tmp_path / "kept.jsonl", Emulator(NOISE, 0))
    assert len(waits) == 22  # the header, the folder and 20 jobs


def test_the_target_probability_adds_both_directions_of_the_optimal_tour():
    problem = Problem(RING, NMR.method)
    assert problem.target_probability(np.full((4, 4), 0.25)) == pytest.approx(2 / 4**4)
    # Cities 1 to 4 have the codes 0 to 3, and a register's low bit is an outcome's left bit.
    forwards = np.eye(4)[[0b00, 0b10, 0b01, 0b11]]
    mixed = 0.9 * forwards + 0.1 * forwards[::-1]
    assert problem.target_probability(mixed) == pytest.approx(0.9**4 + 0.1**4)


def test_random_starts_are_scored_by_their_final_states(instances, tmp_path, monkeypatch):
    optimal, other, repeating = [0, 2, 1, 3], [2, 0, 1, 3], [0, 0, 1, 3]
    finals = 0.8 * np.eye(4)[np.transpose([optimal, other, repeating])] + 0.05
    monkeypatch.setattr(random_starts, "final_states", lambda *_: finals)
    study = RandomStarts(seeds=3, shots=1, penalties=[2.0])
    random_starts.run(instances, 0, NMR.method, study, 0, tmp_path / "runs.csv")
    runs = pd.read_csv(tmp_path / "runs.csv")
    assert runs[["feasible", "optimal"]].to_numpy().tolist() == [[1, 1], [1, 0], [0, 0]]
    assert runs["lambda"].tolist() == [18] * 3
    assert runs["target_probability"][0] == pytest.approx(0.85**4 + 0.05**4)


def test_with_countless_shots_a_random_start_follows_the_noise_free_run():
    problem = Problem(RING, NMR.method.but(iterations=5))
    exact = optimise(problem, problem.random_start(7)[None], [7], np.asarray)
    final = random_starts.final_states(problem, [7], 10**14)
    assert problem.loss(final) == pytest.approx(exact["loss"][:, -1], rel=1e-5)
    assert exact["loss"][0, -1] < exact["loss"][0, 0]


def test_the_error_of_real_jobs_is_the_total_variation_distance(tmp_path):
    # Each pass moves a known share of each basis state to the next, which is then the raw error.
    lines = ["pass,ry0_degrees,ry1_degrees,p00,p01,p10,p11"]
    for name, moved in {"first": 0.1, "second": 0.19, "older": 0.1}.items():
        for state, angles in enumerate(["0,0", "0,180", "180,0", "180,180"]):
            read = np.roll([1 - moved, moved, 0, 0], state)
            lines.append(f"{name},{angles},{','.join(map(str, read))}")
    (tmp_path / "jobs.csv").write_text("\n".join(lines))
    triangulum.run(tmp_path / "jobs.csv", 200, tmp_path / "errors.csv")
    errors = pd.read_csv(tmp_path / "errors.csv").set_index("corrected")
    assert errors["raw"].to_dict() == pytest.approx({"second": 0.19, "first": 0.1, "older": 0.1})
    assert errors.loc["older", "inversion"] == pytest.approx(0, abs=1e-9)
    # Unfolding maximises 0.81 log(0.9 p) + 0.19 log(0.9 - 0.8 p), so p = 0.81 * 0.9 / 0.8.
    assert errors.loc["second", "ibu"] == pytest.approx(1 - 0.81 * 0.9 / 0.8)
