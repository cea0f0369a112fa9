"""The two promises, pinned to releases 0.1 (commit 8865997) and 0.2 (commit d21cbd7).

The files in v0_1/ and v0_2/ are what those commits read, wrote or shipped, and lists of what they
offered. Never edit them, and never loosen these tests.
"""

import json
import shutil
from pathlib import Path

import pytest
from typer.testing import CliRunner

from vqtsp.cli.main import app


@pytest.fixture(autouse=True)
def released_files(request, tmp_path, monkeypatch):
    """Work among copies of the files, with the user's own modules importable."""
    release = "v0_2" if request.path.name.startswith("test_0_2_") else "v0_1"
    shutil.copytree(Path(__file__).with_name(release), tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=":")
    monkeypatch.setenv("VQTSP_NMR_ACCOUNT", "lab-account")
    monkeypatch.setenv("VQTSP_NMR_PASSWORD", "correct-horse")


@pytest.fixture
def command():
    """Run `vqtsp LINE --json`, and give what it printed."""

    def run(line):
        result = CliRunner().invoke(app, [*line.split(), "--json"], catch_exceptions=False)
        assert result.exit_code == 0, result.output
        return json.loads(result.stdout)

    return run


@pytest.fixture
def as_released():
    """Check that a result has every key and value that the release printed."""

    def check(result, name):
        for key, value in json.loads(Path(f"{name}.printed.json").read_text()).items():
            assert result[key] == (pytest.approx(value) if isinstance(value, float) else value)

    return check


@pytest.fixture
def holds():
    """Check nested data against the release's. Keys may be added, and last bits may differ."""

    def check(now, then, where="top"):
        if isinstance(then, dict):
            for key, value in then.items():
                assert str(key) in now, where  # YAML may have a number where JSON has its text
                check(now[str(key)], value, f"{where}.{key}")
        elif isinstance(then, list):
            assert len(now) == len(then), where
            for index, value in enumerate(then):
                check(now[index], value, f"{where}.{index}")
        elif isinstance(then, float):
            assert now == pytest.approx(then, rel=1e-5, abs=1e-8), where
        else:
            assert now == then, where

    return check


@pytest.fixture
def printed():
    """Give what the release printed as JSON."""
    return lambda name: json.loads(Path(f"{name}.printed.json").read_text())
