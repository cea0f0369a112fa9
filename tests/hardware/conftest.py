import pytest

from vqtsp.experiments.nmr_setup import make_experiment
from vqtsp.settings.config import load_config
from vqtsp.workflow.nmr_plan import nmr_setup


@pytest.fixture
def noise():
    return load_config().nmr.devices.gemini_pro.noise


@pytest.fixture
def experiment():
    """Two iterations, which is 28 jobs."""
    setup = nmr_setup(load_config())
    return make_experiment(setup.but(method=setup.method.but(iterations=2)), "ibu")


@pytest.fixture
def path(tmp_path):
    return tmp_path / "run.jsonl"
