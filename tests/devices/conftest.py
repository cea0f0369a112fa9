import pytest

from vqtsp.devices import patience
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
def path(tmp_path):
    return tmp_path / "run.jsonl"
