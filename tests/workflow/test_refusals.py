"""What is refused before the first job, and a home folder that cannot be used."""

import getpass
import inspect
import os
import subprocess
import sys
from pathlib import Path

import pytest
from snakemake.utils import update_config

from vqtsp import InputError, read_instance
from vqtsp.ansatz.base import find_ansatz, own_options
from vqtsp.engines import compilation
from vqtsp.files import require_writable_folder
from vqtsp.project import PROJECT
from vqtsp.settings.config import default_values
from vqtsp.settings.multiverse import WIRINGS, Setting
from vqtsp.tasks.work import LAYERED, OPTIONS, check_options
from vqtsp.workflow import launch
from vqtsp.workflow.plan import Plan

TRANSPOSED, TYPO = {"ansatz_options": {"transposed": True}}, {"ansatz_options": {"typo": 1}}
ROADS = ",A,B,C,D\nA,0,10,NA,20\nB,10,0,{0},NA\nC,NA,{0},0,30\nD,20,NA,30,0\n"
CACHE_VARIABLES = ["XDG_CACHE_HOME", "XDG_CONFIG_HOME", "MPLCONFIGDIR", "VQTSP_CACHE_DIR"]


def plan(**changes):
    values = default_values()
    update_config(values, changes)
    return Plan(values)


def no_home(*arguments):
    raise RuntimeError("Could not determine home directory.")


@pytest.fixture
def home_is_a_file(tmp_path, monkeypatch):
    (tmp_path / "home").touch()
    others = {name: value for name, value in os.environ.items() if name not in CACHE_VARIABLES}
    monkeypatch.setattr(os, "environ", others | {"HOME": str(tmp_path / "home")})


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (
            {"training": TRANSPOSED, "sweep": {"ansatzes": ["swap"]}},
            "^sweep: ansatz_options: swap has no option 'transposed'",
        ),
        ({"training": TYPO, "sweep": {"ansatzes": ["onehot"]}}, "It takes transposed, reversed"),
        (
            {"audit": {"sensitivity": {"variants": [{"name": "a", "training": TYPO}]}}},
            "^sensitivity: .* no option 'typo'",
        ),
        (
            {"extensions": {"league": {"settings": [{"learning_rate": 0.1} | TYPO]}}},
            "^extensions.league: .* no option 'typo'",
        ),
    ],
)
def test_an_unknown_ansatz_option_is_refused(changes, message):
    with pytest.raises(InputError, match=message):
        plan(**changes)


def test_the_options_of_the_sweep_need_not_suit_other_targets():
    assert plan(training=TRANSPOSED, sweep={"ansatzes": ["onehot"]}).tasks["pool"]


def test_every_setting_of_the_multiverse_can_be_run_in_the_sweep():
    for setting in plan().config.audit.multiverse.settings()[::7]:
        training = {
            name: getattr(setting, name)
            for name in ("learning_rate", "steps", "tolerance", "beta2", "start")
        }
        weights = {"integer": setting.weights == "integer"}
        options = {"ansatz_options": WIRINGS[setting.wiring]}
        planned = plan(training=training | options, instances={"weights": weights})
        assert Setting.of(planned.config.training, planned.config.instances.weights) == setting
        given = {task.ansatz: task.recipe.ansatz_options for task in planned.tasks["sweep"]}
        assert given == {"swap": {}, "onehot": WIRINGS[setting.wiring]}


def test_a_plugin_is_asked_for_its_options(tmp_path, monkeypatch):
    (tmp_path / "my_chain.py").write_text("import vqtsp\nclass Chain(vqtsp.OneHotAnsatz): pass")
    monkeypatch.syspath_prepend(tmp_path)
    check_options("my_chain", ["transposed"])
    with pytest.raises(InputError, match="Chain has no option 'typo'"):
        check_options("my_chain", ["typo"])


@pytest.mark.parametrize("name", LAYERED)
def test_the_table_of_options_is_true(name):
    family = find_ansatz(name)
    assert own_options(family, inspect.signature(family).parameters) == OPTIONS.get(name, [])


@pytest.mark.slow
def test_planning_loads_no_heavy_library(tmp_path):
    command = [sys.executable, "-X", "importtime", "-m", "snakemake", "everything", "--dry-run"]
    where = ["--snakefile", PROJECT / "Snakefile", "--directory", tmp_path]
    done = subprocess.run([*command, *where], capture_output=True, text=True, check=True)
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "vqtsp.workflow.plan" in loaded
    assert not loaded & {"torch", "qiskit", "numba", "matplotlib"}


def test_every_configuration_and_profile_reaches_snakemake(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    given = "--configfile=tiny.yaml paper --workflow-profile profiles/slurm --configfile a b -n"
    assert launch.checked_arguments(given.split(), tmp_path) == [
        *["paper", "-n", "--configfile", "tiny.yaml", "a", "b"],
        f"--workflow-profile={PROJECT / 'profiles/slurm'}",
    ]
    with pytest.raises(InputError, match="there is no profile profiles/slrum"):
        launch.checked_arguments(["--workflow-profile=profiles/slrum"], tmp_path)


def test_an_instance_needs_a_tour_but_not_every_road(tmp_path):
    path = tmp_path / "roads.csv"
    instances = {"files": [{"path": str(path), "missing": "forbid"}]}
    path.write_text(ROADS.format(5))
    assert plan(instances=instances).counts == {4: 1}
    path.write_text(ROADS.format("NA"))
    with pytest.raises(InputError, match=r"roads\.csv: there is no tour"):
        plan(instances=instances)


def test_a_folder_is_tried_and_not_made(tmp_path):
    require_writable_folder(tmp_path / "new/folder")
    assert not list(tmp_path.iterdir())
    (tmp_path / "file").touch()
    (tmp_path / "link").symlink_to("nowhere")
    for name in ("file", "file/below", "link/below"):
        with pytest.raises(InputError, match=f"cannot write to .*{name}"):
            require_writable_folder(tmp_path / name)


def test_caches_move_only_where_the_home_cannot_take_them(home_is_a_file, tmp_path):
    launch.stand_in_for_home(tmp_path / "spare")
    assert os.environ["XDG_CACHE_HOME"] == str(tmp_path / "spare")
    assert os.environ["HOME"] == str(tmp_path / "home")
    launch.stand_in_for_home(tmp_path / "another")
    assert compilation.cache_folder().is_relative_to(tmp_path / "spare")


def test_a_user_may_have_no_home_and_no_name(home_is_a_file, tmp_path, monkeypatch):
    monkeypatch.setattr(launch, "user_cache_path", no_home)
    monkeypatch.setattr(launch, "user_config_path", no_home)
    monkeypatch.setattr(getpass, "getuser", lambda: {}["uid"])
    launch.stand_in_for_home(tmp_path)
    assert os.environ["XDG_CACHE_HOME"] == os.environ["XDG_CONFIG_HOME"] == str(tmp_path)
    assert os.environ["LOGNAME"] == "unknown"


def test_a_kernel_compiles_without_a_home(home_is_a_file, monkeypatch):
    monkeypatch.setattr(compilation, "user_cache_path", no_home)
    assert compilation.compile_kernel(lambda x: x * x, "int64(int64)")(7) == 49


def test_a_path_in_an_unknown_home_is_refused(monkeypatch):
    monkeypatch.setattr(Path, "expanduser", no_home)
    with pytest.raises(InputError, match="no home folder is known for ~"):
        read_instance("~/cities.csv")
    with pytest.raises(InputError, match="output: no home folder is known for ~"):
        plan(output="~/paper")


@pytest.mark.slow
def test_the_command_needs_no_home_but_a_folder_to_write_to(home_is_a_file, tmp_path):
    def reproduce(out):
        command = [sys.executable, "-m", "vqtsp", "reproduce", "--out", out, "count_resources"]
        options = ["--dry-run", "--workflow-profile", "none", "--cores", "1"]
        return subprocess.run([*command, *options], env=os.environ, capture_output=True, text=True)

    assert reproduce(tmp_path / "out").returncode == 0
    assert reproduce(tmp_path / "home/out").stderr.startswith("Error: cannot write to")


@pytest.mark.slow
def test_a_run_ends_in_its_own_folder_and_not_where_it_was_started(tmp_path):
    notice = tmp_path / "supplementary/OUT_OF_DATE.md"
    notice.parent.mkdir()
    notice.write_text("of another run")
    command = [sys.executable, "-m", "vqtsp", "reproduce", "--out", "out", "--smoke", "table_s1"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    assert "Warning" not in done.stderr
    assert notice.read_text() == "of another run"
    assert "supplementary/table_s1.csv" in (tmp_path / "out/supplementary/digests.json").read_text()
