"""How envs/setup.sh chooses its Python and its Torch. Every index here is a local folder."""

import os
import runpy
import shutil
import subprocess
import sys
import zipfile

import pytest
import yaml

from vqtsp.project import PROJECT

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux has a CUDA build")
# pip is real, but for the install of the project itself.
PYTHON = '#!/bin/sh\ncase "$*" in *--editable*) exit 0;; esac\nexec "$0.real" "$@"\n'


def index(folder, *versions):
    """An index with empty wheels of Torch, which remember the folder that they came from."""
    (folder / "torch").mkdir(parents=True)
    names = [f"torch-{version}-py3-none-any.whl" for version in versions]
    for version, name in zip(versions, names, strict=True):
        about = f"torch-{version}.dist-info"
        with zipfile.ZipFile(folder / "torch" / name, "w") as wheel:
            wheel.writestr("origin.txt", f"{version} from {folder.name}")
            wheel.writestr(
                f"{about}/METADATA", f"Metadata-Version: 2.1\nName: torch\nVersion: {version}\n"
            )
            wheel.writestr(f"{about}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\n")
            wheel.writestr(
                f"{about}/RECORD", f"origin.txt,,\n{about}/METADATA,,\n{about}/WHEEL,,\n"
            )
    (folder / "torch/index.html").write_text("".join(f'<a href="{n}">{n}</a>' for n in names))
    return folder.as_uri()


@pytest.fixture(scope="module")
def bare_environment(tmp_path_factory):
    folder = tmp_path_factory.mktemp("bare") / ".venv"
    subprocess.run([sys.executable, "-m", "venv", folder], check=True)
    (folder / "bin/python").unlink()
    (folder / "bin/python.real").symlink_to(os.path.realpath(sys.executable))
    (folder / "bin/python").write_text(PYTHON)
    (folder / "bin/python").chmod(0o755)
    return folder


@pytest.fixture
def set_up(tmp_path):
    (tmp_path / "envs").mkdir()
    shutil.copy(PROJECT / "envs/setup.sh", tmp_path / "envs")
    (tmp_path / "envs/requirements.txt").write_text("torch==9.1\n")
    (tmp_path / "pyproject.toml").touch()

    def run(**variables):
        script = "set -euo pipefail; source envs/setup.sh; use_environment requirements.txt"
        closed = {"PIP_CONFIG_FILE": os.devnull, "PIP_DISABLE_PIP_VERSION_CHECK": "1"}
        closed |= dict.fromkeys(["PIP_INDEX_URL", "VQTSP_TORCH_INDEX"], tmp_path.as_uri())
        environment = {"PATH": os.environ["PATH"], "HOME": str(tmp_path), **closed, **variables}
        return subprocess.run(
            ["bash", "-c", script], cwd=tmp_path, env=environment, capture_output=True, text=True
        )

    return run


@pytest.fixture
def install(set_up, bare_environment, tmp_path):
    shutil.copytree(bare_environment, tmp_path / ".venv", symlinks=True)
    (tmp_path / ".venv/location").write_text(f"{tmp_path.resolve()}\n")

    def run(**variables):
        result = set_up(**variables)
        assert result.returncode == 0, result.stderr
        (origin,) = tmp_path.glob(".venv/lib/*/site-packages/origin.txt")
        return origin.read_text(), result.stderr

    return run


@pytest.mark.slow
@pytest.mark.parametrize(
    ("in_pips", "in_pytorchs", "expected"),
    [
        (["9.1", "9.1+cpu"], ["9.1+cpu"], "9.1+cpu from pips"),
        (["9.1"], ["9.1+cpu"], "9.1+cpu from pytorchs"),
        (["9.1"], ["9.0+cpu"], "9.1 from pips"),
    ],
)
def test_the_order_of_the_indexes(install, tmp_path, in_pips, in_pytorchs, expected):
    origin, said = install(
        PIP_INDEX_URL=index(tmp_path / "pips", *in_pips),
        VQTSP_TORCH_INDEX=index(tmp_path / "pytorchs", *in_pytorchs),
    )
    assert origin == expected
    assert ("5 GB" in said) == ("+cpu" not in expected)


@pytest.mark.slow
def test_a_user_with_a_gpu_chooses_and_is_remembered(install, tmp_path):
    pips = {"PIP_INDEX_URL": index(tmp_path / "pips", "9.1", "9.1+cpu")}
    assert install(**pips)[0] == "9.1+cpu from pips"
    assert install(**pips, VQTSP_TORCH="gpu")[0] == "9.1 from pips"
    assert install(**pips) == ("9.1 from pips", "")
    assert install(**pips, VQTSP_TORCH="cpu")[0] == "9.1+cpu from pips"


def test_what_cannot_work_is_said_in_a_line_before_any_download(set_up, tmp_path):
    python = tmp_path / "new python"
    python.write_text("#!/bin/sh\necho 3.14\n")
    python.chmod(0o755)
    for variables, cause in [
        ({"PYTHON": str(python)}, "3.11, 3.12, 3.13, but " + f"{python} is Python 3.14"),
        ({"VQTSP_TORCH": "yes"}, "cpu or gpu"),
    ]:
        result = set_up(**variables)
        (line,) = result.stderr.splitlines()
        assert result.returncode and cause in line
        assert not (tmp_path / ".venv").exists()


def test_the_conda_environment_has_the_locks_pins_and_needs_no_other_file():
    text = (PROJECT / "envs/environment.yaml").read_text()
    assert text == runpy.run_path(PROJECT / "envs/make_environment.py")["environment"]()
    _, *pins = yaml.safe_load(text)["dependencies"][-1]["pip"]
    assert "torch==2.13.0" in pins and all("==" in pin for pin in pins)


@pytest.mark.parametrize(("machine", "version"), [("x86_64", "15.1"), ("arm64", "13.6.9")])
def test_a_mac_without_torch_is_told_before_any_download(set_up, tmp_path, machine, version):
    answers = {
        "uname": f'[ "$1" = -m ] && echo {machine} || echo Darwin',
        "sw_vers": f"echo {version}",
    }
    for name, script in answers.items():
        (tmp_path / name).write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / name).chmod(0o755)
    result = set_up(PATH=f"{tmp_path}:{os.environ['PATH']}")
    assert result.returncode and f"no build for macOS {version} on {machine}" in result.stderr
    assert not (tmp_path / ".venv").exists()
