"""The real workflow on the smoke configuration, in a copy whose path has a space."""

import html
import json
import os
import re
import runpy
import shutil
import signal
import subprocess
import sys
from contextlib import contextmanager

import pandas as pd
import pytest
from pypdf import PdfReader

from vqtsp.audit.folder import audit_folder
from vqtsp.devices.triangulum.standin import StandIn
from vqtsp.project import PROJECT
from vqtsp.settings.config import load_config

PARTS = [
    "article",
    "src",
    "rules",
    "config",
    "profiles",
    "envs",
    "notebooks",
    "figures",
    "supplementary",
]
SMOKE = ["--configfile", "config/smoke.yaml"]


class Project:
    def __init__(self, folder):
        self.folder, self.out = folder, folder / "runs" / "smoke"
        for part in PARTS:
            shutil.copytree(PROJECT / part, folder / part)
        shutil.copy(PROJECT / "Snakefile", folder)

    def start(self, *arguments):
        return subprocess.Popen(
            [sys.executable, "-m", "snakemake", *arguments],
            cwd=self.folder,
            env=os.environ | {"PYTHONPATH": str(self.folder / "src")},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            start_new_session=True,
        )

    def run(self, *arguments, fails=False):
        process = self.start(*arguments)
        log = process.communicate()[0]
        assert bool(process.returncode) == fails, log
        return log

    def planned(self, *arguments):
        log = self.run("--dry-run", *arguments)
        counts = {rule: int(count) for rule, count in re.findall(r"^(\w+) +(\d+)$", log, re.M)}
        return {rule: count for rule, count in counts.items() if rule not in ("all", "total")}

    @contextmanager
    def edited(self, name):
        path = self.folder / name
        text, times = path.read_text(), path.stat()
        path.write_text(text + "\n# edited\n")
        yield
        path.write_text(text)
        os.utime(path, ns=(times.st_atime_ns, times.st_mtime_ns))


def published(root):
    folders = (root / name for name in ("figures", "supplementary", "notebooks/executed"))
    files = (path for folder in folders for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(root): path.read_bytes() for path in files}


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("a clone"))
    project.run("all", "extensions", *SMOKE)
    return project


def test_outputs_have_the_documented_columns(project):
    rates = pd.read_csv(project.out / "supplementary/success_rates.csv")
    assert (
        ",".join(rates) == "ansatz,n,depth,instance,runs,successes,mean_p_optimal,mean_p_feasible"
    )
    runs = pd.read_csv(project.out / "results/sweep/runs.csv")
    assert rates["runs"].sum() == len(runs) == (4 + 3 + 2 + 3) * 2 * 4
    assert rates["successes"].sum() == runs["success"].sum()
    table = pd.read_csv(project.out / "supplementary/table_s3.csv")
    assert ",".join(table) == "instance,seed,distance_matrix,optimal_length,optimal_tours"


def test_another_configuration_leaves_the_committed_outputs_alone(project):
    assert published(project.folder) == published(PROJECT)


def test_a_second_run_does_nothing(project):
    assert "Nothing to be done" in project.run(*SMOKE)


def test_committed_outputs_never_satisfy_a_fresh_clone(project):
    assert project.planned() == project.planned("--forceall") != {}


def test_an_edit_reruns_only_what_imports_it(project):
    with project.edited("src/vqtsp/publishing/circuits.py"):
        assert all(rule.startswith(("render_", "typeset_")) for rule in project.planned(*SMOKE))
        assert "render_depth" not in project.planned(*SMOKE)
    with project.edited("src/vqtsp/engines/swap_kernel.py"):
        assert project.planned("simulation", *SMOKE)["depth_sweep"] == 3


def test_a_setting_reruns_only_what_it_affects(project):
    planned = project.planned("simulation", *SMOKE, "--config", "sweep={max_depth: 7}")
    assert planned["depth_sweep"] == 3
    assert not {
        "onehot_comparison",
        "solve_instances",
        "count_resources",
        "render_instances",
    } & set(planned)


@pytest.mark.parametrize(
    ("table", "reached", "spared"),
    [
        ("n6.csv", {"render_instances", "render_depth", "render_claims"}, "render_nmr_experiment"),
        ("n5.csv", {"render_depth", "render_nmr_experiment", "render_sensitivity"}, "train_pool"),
        ("pool/n5.csv", {"train_pool", "render_claims"}, "render_depth"),
        ("budgets/n5.csv", {"render_ext_budgets"}, "render_ext_scaling"),
        ("tuning/n5.csv", {"render_ext_recipes", "render_ext_shots"}, "render_ext_divide"),
    ],
)
def test_a_table_of_instances_reaches_the_figures_that_rest_on_it(project, table, reached, spared):
    forced = ["--forcerun", f"runs/smoke/results/instances/{table}"]
    planned = project.planned("all", "extensions", *SMOKE, *forced)
    assert reached <= set(planned)
    assert spared not in planned


def test_the_sweep_trains_on_what_the_table_holds(project):
    small = [
        "--config",
        "sweep={ansatzes: [onehot], starts: 2}",
        "instances={sizes: [4], count: 1}",
    ]
    small.append("output=edited")
    table, runs = "edited/results/instances/n4.csv", "edited/results/sweep/runs.csv"
    project.run(table, *small)
    ones = pd.read_csv(project.folder / table).assign(distance_matrix=str([[1] * 4] * 4))
    ones.to_csv(project.folder / table, index=False)
    project.run(runs, *small)
    assert pd.read_csv(project.folder / runs)["length"].tolist() == [4, 4]


def test_the_picture_shows_the_rules():
    drawing = runpy.run_path(PROJECT / "docs/draw_rule_graph.py")
    picture = html.unescape((PROJECT / "docs/rule_graph.svg").read_text("utf-8"))
    assert set(re.findall(r"<title>(\w+)->(\w+)</title>", picture)) == drawing["arrows"]() != set()


@pytest.mark.parametrize("circuit", [["--depth", "6"], ["--ansatz", "onehot"]])
def test_rerun_gives_the_stored_run_and_the_circuit_agrees(project, circuit):
    identity = ["--n", "6", "--instance", "1", "--start", "3", *circuit]
    command = [sys.executable, "-m", "vqtsp", "rerun", *identity, "--config", SMOKE[1], "--json"]
    result = json.loads(subprocess.check_output(command, cwd=project.folder))
    assert result["matches_stored"] is result["matches_circuit"] is True


def test_the_supplement_passes_its_audit_and_its_index_leads_somewhere(project):
    assert audit_folder(project.out / "supplementary").problems == []
    index = (project.out / "supplementary/README.md").read_text()
    links = re.findall(r"\]\((.*?)\)", index)
    assert len(links) > 40
    assert [link for link in links if not (project.out / "supplementary" / link).exists()] == []


def test_the_article_says_what_a_tiny_configuration_cannot_judge(project):
    first, *_ = PdfReader(project.out / "supplementary/replication.pdf").pages
    assert "cannot judge 24 of the 24" in " ".join(first.extract_text().split())
    assert not any("ext" in rule for rule in project.planned(*SMOKE, "--forceall"))


def test_a_run_records_its_provenance(project):
    record = json.loads(min((project.out / "results/provenance").iterdir()).read_text())
    assert record["configuration"]["sweep"]["starts"] == 4
    assert record["packages"]["pandas"] == pd.__version__
    assert record["cpu"]


def test_the_report_is_one_file_with_captions(project):
    project.run("all", "extensions", *SMOKE, "--report", "report.html")
    report = (project.folder / "report.html").read_text("utf-8")
    assert "Success against depth" in report
    assert not re.search(r"<(script|link)[^>]+(src|href)=.https?:", report)


def test_a_typo_is_refused_before_any_job(project):
    log = project.run("--config", "sweep={strats: 3}", fails=True)
    assert "unknown setting 'strats'" in log
    assert "Traceback" not in log


def test_a_forced_run_that_is_killed_and_resumed_gives_the_same_bytes(project):
    before = published(project.out)
    process = project.start(*SMOKE, "--forceall", "--cores", "3")
    for line in process.stdout:
        if "steps" in line and "done" in line:
            break
    os.killpg(process.pid, signal.SIGKILL)
    process.communicate()
    project.run(*SMOKE)
    after = published(project.out)
    assert [name for name in before if before[name] != after[name]] == []


def test_a_device_recording_survives_forced_and_failed_jobs(project, monkeypatch):
    monkeypatch.setenv("VQTSP_NMR_ACCOUNT", "lab-account")
    monkeypatch.setenv("VQTSP_NMR_PASSWORD", "correct-horse")
    server = StandIn(load_config().nmr.noise_of("gemini_pro"))
    server.session = "as from a device"
    lab, recording = ["nmr", "--configfile", "lab.yaml"], project.folder / "kept" / "ibu.jsonl"
    with server.serving() as address:
        device = {"source": "device", "recordings": "kept", "link": {"address": address}}
        device["title"] = r"Our $\own$ <magnet>"
        nmr = {"method": {"iterations": 1}, "mitigations": ["ibu"], "random_starts": {"seeds": 2}}
        nmr["devices"] = {"room-12": device}
        (project.folder / "lab.yaml").write_text(json.dumps({"nmr": nmr}))
        assert "spend_device_time=true" in project.run(*lab, fails=True)
        assert not recording.exists()
        assert "24 jobs to run" in project.run(*lab, "--config", "spend_device_time=true")
    measured = recording.read_bytes()
    project.run(*lab, "--forcerun", "measure_nmr")  # the device is gone
    table = pd.read_csv(project.folder / "runs/lab/supplementary/table_2.csv")
    assert table["data"].tolist() == ["device"] + ["emulated"] * 7
    assert table["device"].tolist()[:2] == ["room-12"] * 2
    assert (project.folder / "runs/lab/figures/nmr_room-12.pdf").exists()
    assert "seed is 0 in the recording" in project.run(*lab, "--config", "seed=1", fails=True)
    assert recording.read_bytes() == measured
    written = [*(project.folder / "runs/lab").rglob("*"), *project.folder.glob(".snakemake/log/*")]
    assert not any(b"correct-horse" in path.read_bytes() for path in written if path.is_file())
