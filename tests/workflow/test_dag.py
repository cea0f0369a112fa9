"""The real workflow on the smoke configuration, run once for all of these tests."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from pypdf import PdfReader

from vqtsp import InputError
from vqtsp.project import PROJECT
from vqtsp.publishing import tables
from vqtsp.publishing.tables import read_table
from vqtsp.settings.config import load_config
from vqtsp.verify.folder import audit_folder
from vqtsp.workflow import documents
from vqtsp.workflow.catalogue import catalogue

pytestmark = pytest.mark.slow
NUMBER = re.compile(r"(?<![\w.])\d[\d.]*")
SMOKE = ["--configfile", "config/smoke.yaml"]


def published(root):
    folders = (root / name for name in ("figures", "supplementary", "notebooks/executed"))
    files = (path for folder in folders for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(root): path.read_bytes() for path in files}


@pytest.fixture(scope="module")
def project(make_clone):
    project = make_clone()
    project.run("everything", *SMOKE)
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


def test_an_edit_reruns_only_what_imports_it(project):
    with project.edited("src/vqtsp/paper/device_runs/plots.py"):
        planned = project.planned(*SMOKE)
        assert all(rule.startswith(("render_", "typeset_", "build_", "draw_")) for rule in planned)
        assert "render_depth" not in planned
    with project.edited("src/vqtsp/engines/swap/kernel.py"):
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


@pytest.mark.parametrize("circuit", [["--depth", "6"], ["--ansatz", "onehot"]])
def test_rerun_gives_the_stored_run_and_the_circuit_agrees(project, circuit):
    identity = ["--n", "6", "--instance", "1", "--start", "3", *circuit]
    command = [sys.executable, "-m", "vqtsp", "rerun", *identity, "--config", SMOKE[1], "--json"]
    result = json.loads(subprocess.check_output(command, cwd=project.folder))
    assert result["matches_stored"] is result["matches_circuit"] is True


def test_a_pool_keeps_only_rates_and_any_of_its_runs_can_be_made_again(project):
    pool = project.out / "results/pool"
    assert [path.name for path in pool.glob("*.*")] == ["rates.csv"]
    assert not list(pool.rglob("*.npz"))
    number = load_config().audit.pool.first + 1
    identity = f"--n 5 --depth 4 --instance {number} --start 3 --config {SMOKE[1]} --json".split()
    command = [sys.executable, "-m", "vqtsp", "rerun", *identity]
    result = json.loads(subprocess.check_output(command, cwd=project.folder))
    assert result["matches_stored"] is result["matches_circuit"] is True
    project.run("runs/smoke/results/pool/runs.csv", *SMOKE)
    runs = pd.read_csv(pool / "runs.csv").set_index(["ansatz", "instance", "start"])
    assert runs.loc[("swap", number, 3), "energy"] == result["energy"]
    assert runs["success"].sum() == pd.read_csv(pool / "rates.csv")["successes"].sum()


def test_the_supplement_passes_its_audit_and_its_index_leads_somewhere(project):
    assert audit_folder(project.out / "supplementary").problems == []
    index = (project.out / "supplementary/README.md").read_text()
    links = re.findall(r"\]\((.*?)\)", index)
    assert len(links) > 40
    assert [link for link in links if not (project.out / "supplementary" / link).exists()] == []


@pytest.fixture
def copy(project, tmp_path):
    return shutil.copytree(project.out / "supplementary", tmp_path / "supplementary")


def change_a_number(path, rng):
    """Raise a digit of one number, in every format at once, and give its row."""
    lines = path.read_text("utf-8").splitlines(keepends=True)
    first = 1 if path.suffix == ".csv" else 0
    places = [(row, m) for row in range(first, len(lines)) for m in NUMBER.finditer(lines[row])]
    if not places:
        return None
    row, match = places[rng.integers(len(places))]
    digit = str(int(match[0][0]) % 9 + 1)
    lines[row] = lines[row][: match.start()] + digit + lines[row][match.start() + 1 :]
    path.write_text("".join(lines), "utf-8")
    if (markdown := path.with_suffix(".md")).exists() and not path.name.startswith("table_s"):
        rows, (caption, *_) = read_table(path), markdown.read_text("utf-8").splitlines()
        markdown.write_text(f"{caption}\n\n{tables.as_markdown(rows)}", "utf-8")
        latex = path.with_suffix(".tex").read_text("utf-8").splitlines()
        new = iter(tables.latex_rows(rows))
        latex = [next(new) if line.endswith(r"\\") else line for line in latex]
        path.with_suffix(".tex").write_text("\n".join(latex), "utf-8")
    return row


def named(problems, copy, path, row):
    name = re.escape(path.relative_to(copy).as_posix())
    place = rf"row {row}\b" if path.suffix == ".csv" else rf"line {row + 1}\b"
    return any(re.match(rf"{name}, {place}", problem) for problem in problems)


@pytest.mark.parametrize("in_the_data", [False, True])
def test_any_changed_number_is_named(copy, in_the_data):
    """One seeded number in each file at once, since an audit takes seconds."""
    rng, data = np.random.default_rng(0), sorted((copy / "data").rglob("*.*"))
    files = data if in_the_data else sorted({*copy.rglob("*.csv")} - {*data})
    changed = {path: change_a_number(path, rng) for path in files}
    changed = {path: row for path, row in changed.items() if row is not None}
    assert len(changed) > 25
    problems = audit_folder(copy).problems
    assert [path for path, row in changed.items() if not named(problems, copy, path, row)] == []


def test_all_that_is_published_is_held_to_its_record(project, copy):
    shutil.copytree(project.out / "figures", copy.parent / "figures", dirs_exist_ok=True)
    for path in [*copy.glob("extensions/shots*"), copy / "records/ext_shots.json"]:
        path.unlink()
    (copy / "data/extensions/shots.csv").unlink()
    added = {"headline.md": "|swap|9|", "lead.md": "So it scales.", "table_1.tex": "It does."}
    added |= dict.fromkeys(["explorer.html", "supplement.pdf", "../figures/fig2_depth.png"], "9")
    for name, text in (added | {"../figures/new.pdf": "9"}).items():
        with (copy / name).open("a") as file:
            file.write(f"{text}\n")
    named = {re.split("[,:]", problem)[0] for problem in audit_folder(copy).problems}
    assert {name.removeprefix("../") for name in added} <= named
    assert {"extensions/shots.csv", "records/ext_shots.json", "figures/new.pdf"} <= named
    assert "figures/fig2_depth.pdf" not in named


def test_what_is_missing_or_stray_or_of_other_settings_is_named(project, copy):
    for suffix in ("csv", "md", "tex"):
        (copy / f"claims.{suffix}").unlink()
    for record in copy.glob("records/ext_*"):
        record.unlink()
    record = copy / "records/comparison.json"
    record.write_text(record.read_text().replace('"training.steps": 20', '"training.steps": 9'))
    problems = "\n".join(audit_folder(copy).problems)
    assert "claims.csv: the file is missing" in problems
    assert "extensions/noise.csv: no recorded notebook accounts for it" in problems
    assert "comparison.json: its data was made with another training.steps" in problems
    notebooks = [catalogue([4], {})[name] for name in ("depth", "comparison")]
    with pytest.raises(InputError, match="cannot rest on these data"):
        documents.typeset_pdf(
            PROJECT / "article/replication.typ", copy.parent, notebooks, copy / "new.pdf"
        )


@pytest.mark.parametrize("name", ["replication", "extensions"])
def test_another_configuration_gets_a_plain_report(project, name):
    pages = PdfReader(project.out / f"supplementary/{name}.pdf").pages
    text = " ".join(" ".join(page.extract_text() for page in pages).split())
    assert text.startswith("Report of a run") and "training.steps 20" in text
    assert "Abstract" not in text and "emulated" in text


def test_the_default_target_runs_no_study(project):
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


def test_a_forced_run_that_is_killed_and_resumed_gives_the_same_bytes(project):
    before = published(project.out)
    process = project.start("paper", *SMOKE, "--forceall", "--cores", "3")
    for line in process.stdout:
        if "steps" in line and "done" in line:
            break
    os.killpg(process.pid, signal.SIGKILL)
    process.communicate()
    project.run(*SMOKE)
    after = published(project.out)
    assert [name for name in before if before[name] != after[name]] == []
