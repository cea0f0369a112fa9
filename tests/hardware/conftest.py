import pytest

from vqtsp.devices import patience
from vqtsp.nmr.problem import make_experiment
from vqtsp.problem.generate import numbered_instance
from vqtsp.settings.config import load_config


@pytest.fixture(autouse=True)
def login_and_short_pauses(monkeypatch):
    monkeypatch.setenv("VQTSP_NMR_ACCOUNT", "lab-account")
    monkeypatch.setenv("VQTSP_NMR_PASSWORD", "correct-horse")
    monkeypatch.setattr(patience, "FIRST_PAUSE_SECONDS", 0.001)


@pytest.fixture
def noise():
    return load_config().nmr.noise_of("gemini_pro")


@pytest.fixture
def experiment():
    """Two iterations, which is 28 jobs, and 4 more with the self-check."""
    config = load_config()
    instance = numbered_instance(5, 0, config.seed, config.instances.weights)
    return make_experiment(instance, config.nmr.method.but(iterations=2), config.seed, "ibu")


@pytest.fixture
def path(tmp_path):
    return tmp_path / "run.jsonl"
