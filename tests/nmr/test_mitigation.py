import numpy as np
import pytest

from vqtsp.errors import DeviceError
from vqtsp.nmr.mitigation import invert, mitigate, unfold
from vqtsp.settings.config import load_config

DEVICES = load_config().nmr.devices
LOPSIDED = np.array(DEVICES["triangulum_log"].noise.readout)


def test_both_mitigations_undo_a_known_confusion():
    true = np.array([0.5, 0.1, 0.15, 0.25])
    assert invert(true @ LOPSIDED, LOPSIDED) == pytest.approx(true)
    assert unfold(true @ LOPSIDED, LOPSIDED, 200) == pytest.approx(true)


@pytest.mark.parametrize(("iterations", "first"), [(1, 3 / 4), (2, 9 / 10), (3, 27 / 28)])
def test_each_iteration_of_unfolding_is_one_use_of_bayes_rule(iterations, first):
    """Only 00 and 01 are confused, one time in four. Each iteration triples the odds of 00."""
    calibration = np.eye(4)
    calibration[:2, :2] = [[0.75, 0.25], [0.25, 0.75]]
    always_00, expected = np.array([1.0, 0, 0, 0]), [first, 1 - first, 0, 0]
    assert unfold(always_00, calibration, iterations) == pytest.approx(expected)
    assert mitigate(always_00, calibration, "ibu", iterations) == pytest.approx(expected)


def test_a_reading_outside_the_calibrated_range_still_gives_a_distribution():
    sharp = np.array([1.0, 0, 0, 0])
    assert invert(sharp, LOPSIDED).tolist() == [1, 0, 0, 0]
    assert unfold(sharp, LOPSIDED, 20) == pytest.approx(sharp)


@pytest.mark.parametrize(("contrast", "fault"), [(0, "singular"), (0.01, "badly conditioned")])
def test_a_useless_calibration_is_named(contrast, fault):
    with pytest.raises(DeviceError, match=fault):
        invert(np.full(4, 0.25), contrast * np.eye(4) + (1 - contrast) / 4)
