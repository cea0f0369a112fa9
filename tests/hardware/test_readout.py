import numpy as np
import pytest

from vqtsp.audit.nmr.real_jobs import read_passes
from vqtsp.devices.answers import distribution
from vqtsp.devices.emulator.noise import expected_reading, noisy_reading
from vqtsp.devices.trajectory import noise_free
from vqtsp.errors import DeviceError
from vqtsp.nmr.mitigation import invert, unfold
from vqtsp.nmr.problem import Problem
from vqtsp.paper.claims import quoted
from vqtsp.project import CONFIG
from vqtsp.settings.config import load_config
from vqtsp.training.spsa import perturbation, spsa

DEVICES = load_config().nmr.devices
LOPSIDED = np.array(DEVICES["triangulum_log"].noise.readout)


def test_both_mitigations_undo_a_known_confusion():
    true = np.array([0.5, 0.1, 0.15, 0.25])
    assert invert(true @ LOPSIDED, LOPSIDED) == pytest.approx(true)
    assert unfold(true @ LOPSIDED, LOPSIDED, 200) == pytest.approx(true)


def test_a_reading_outside_the_calibrated_range_still_gives_a_distribution():
    sharp = np.array([1.0, 0, 0, 0])
    assert invert(sharp, LOPSIDED).tolist() == [1, 0, 0, 0]
    assert unfold(sharp, LOPSIDED, 20) == pytest.approx(sharp)


@pytest.mark.parametrize(("contrast", "fault"), [(0, "singular"), (0.01, "badly conditioned")])
def test_a_useless_calibration_is_named(contrast, fault):
    with pytest.raises(DeviceError, match=fault):
        invert(np.full(4, 0.25), contrast * np.eye(4) + (1 - contrast) / 4)


def test_the_last_of_three_qubits_is_summed_out():
    assert distribution([0.1, 0.3, 0.2, 0, 0, 0.3, 0.05, 0.05]) == pytest.approx(
        [0.4, 0.2, 0.3, 0.1]
    )


@pytest.mark.parametrize("device", ["gemini_pro", "triangulum_ii"])
def test_a_preset_has_the_papers_raw_level(device):
    paper = quoted(
        "device_value", device=device, processing="raw", of="target_probability", at="final"
    )
    reading = expected_reading(np.eye(4)[2], 1, DEVICES[device].noise)
    assert reading[2] ** 4 == pytest.approx(paper, abs=2e-4)


def test_the_third_preset_follows_from_the_published_jobs():
    passes = read_passes(CONFIG / "triangulum_jobs.csv")
    first, second = passes["first"][1], passes["second"][1]
    mean, noise = (first + second) / 2, DEVICES["triangulum_log"].noise
    assert np.array(noise.readout) == pytest.approx(mean, abs=2e-4)
    variance = ((first - second) ** 2 / 2).sum() / (mean * (1 - mean)).sum()
    assert noise.scatter == pytest.approx(variance**0.5, abs=1e-4)


def test_the_emulator_has_the_stated_mean_and_spread(noise):
    rng, ideal = np.random.default_rng(0), np.array([0.7, 0.3, 0, 0])
    readings = np.array([noisy_reading(ideal, 1, noise, rng) for _ in range(4000)])
    mean = expected_reading(ideal, 1, noise)
    spread = np.sqrt(mean * (1 - mean) * (noise.scatter**2 + 1 / noise.shots))
    assert readings.mean(axis=0) == pytest.approx(mean, abs=2e-3)
    assert readings.std(axis=0) == pytest.approx(spread, rel=0.07)


def test_spsa_finds_a_minimum_with_signs_that_never_change():
    assert perturbation(0, 1, 8).tolist() == [-1, -1, 1, 1, -1, 1, -1, 1]
    gains = load_config().nmr.method.gains
    *_, last = spsa(lambda _, x: ((x - 2) ** 2).sum(axis=-1), np.zeros((2, 4)), [0, 1], gains, 300)
    assert last == pytest.approx(2, abs=1e-3)


def test_the_warm_start_has_the_papers_probability(experiment):
    paper = quoted("device_value", of="target_probability", at="start")
    assert noise_free(experiment).points[0]["target_probability"] == pytest.approx(paper)


def test_a_random_start_owes_nothing_to_the_instance(make_instance):
    one, other = (Problem(make_instance(5, seed), load_config().nmr.method) for seed in (0, 1))
    assert (one.random_start(0) == other.random_start(0)).all()
