import numpy as np
import pytest

from vqtsp.settings.config import load_config
from vqtsp.training.spsa import perturbation, spsa


def test_spsa_finds_a_minimum_with_signs_that_never_change():
    assert perturbation(0, 1, 8).tolist() == [-1, -1, 1, 1, -1, 1, -1, 1]
    gains = load_config().nmr.method.gains
    *_, last = spsa(lambda _, x: ((x - 2) ** 2).sum(axis=-1), np.zeros((2, 4)), [0, 1], gains, 300)
    assert last == pytest.approx(2, abs=1e-3)
