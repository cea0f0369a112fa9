import numpy as np
import pytest

from vqtsp.errors import DeviceError
from vqtsp.nmr.mitigation import invert, unfold
from vqtsp.settings.config import load_config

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
