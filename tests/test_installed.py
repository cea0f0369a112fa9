"""The wheel, installed outside the checkout, follows the tutorials to the letter."""

import os
import re
import shutil
import subprocess
import sys

import pandas as pd
import pytest
from pypdf import PdfReader

import vqtsp
from vqtsp.project import PROJECT

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    python = [sys.executable, "-m"]
    subprocess.run([*python, "build", "--no-isolation", "--outdir", folder, PROJECT], check=True)
    install = ["pip", "install", "--no-deps", "--no-index", "--target", folder / "site"]
    subprocess.run([*python, *install, *folder.glob("*.whl")], check=True)
    return folder / "site"


@pytest.fixture
def shell(site, tmp_path):
    def run(script):
        path = os.pathsep.join([str(site / "bin"), os.environ["PATH"]])
        environment = os.environ | {"PATH": path, "PYTHONPATH": str(site), "PYTHON": sys.executable}
        script = script.replace("PYTHONPATH=.", "PYTHONPATH=.:$PYTHONPATH")
        result = subprocess.run(
            ["bash", "-ec", script], cwd=tmp_path, env=environment, capture_output=True, text=True
        )
        assert result.returncode == 0, result.stdout + result.stderr
        return result.stdout

    return run


def blocks(page, language):
    return re.findall(
        rf"```{language}\n(.*?)```", (PROJECT / "docs" / page).read_text("utf-8"), re.S
    )


def test_a_checkout_whose_outputs_were_deleted_can_be_installed(tmp_path):
    left_out = shutil.ignore_patterns(
        ".*", "figures", "supplementary", "executed", "results", "runs"
    )
    checkout = shutil.copytree(PROJECT, tmp_path / "checkout", ignore=left_out)
    code = f"from hatchling.build import build_editable; build_editable({str(tmp_path)!r})"
    subprocess.run([sys.executable, "-c", code], cwd=checkout, check=True)
    assert len(list(tmp_path.glob("*.whl"))) == 1


def test_it_carries_its_own_workflow(shell, site, tmp_path):
    found = shell('"$PYTHON" -c "from vqtsp.project import PROJECT; print(PROJECT)"')
    assert found.strip() == str(site.resolve() / "vqtsp" / "_project")
    assert shell("vqtsp --version") == f"vqtsp {vqtsp.__version__}\n"
    assert (site / f"vqtsp-{vqtsp.__version__}.dist-info").is_dir()
    (tmp_path / "mine.yaml").write_text("instances: {sizes: [5]}")
    options = "--smoke --configfile mine.yaml --dry-run"
    planned = shell(f"vqtsp reproduce --out 'the paper' {options}")
    assert "typeset_replication" in planned
    assert re.search(r"^depth_sweep +1$", planned, re.M)  # tiny, and of the user's one size


def test_the_tutorial_for_your_own_instance(shell, tmp_path):
    (tmp_path / "cities.csv").write_text(blocks("reference/your-instance.md", "csv")[0])
    (tmp_path / "tutorial.py").write_text("".join(blocks("reference/your-instance.md", "python")))
    printed = shell(blocks("reference/your-instance.md", "sh")[0] + '"$PYTHON" tutorial.py')
    assert "Lisbon -> " in printed
    assert "(gap 0.00%)" in printed
    assert "0 shots were no tour" in printed


def test_the_tutorial_for_your_own_experiment(shell, tmp_path):
    (tmp_path / "tutorial.py").write_text("".join(blocks("experiment.md", "python")))
    assert "emulated" in shell('MPLBACKEND=agg "$PYTHON" tutorial.py')
    assert (tmp_path / "compare.png").exists()


def test_the_manual_for_your_own_cities_and_circuits(shell, tmp_path):
    texts = [text for kind in ("csv", "yaml", "python") for text in blocks("your-own.md", kind)]
    for name, text in zip(["depots.csv", "depots.yaml", "star.py", "use.py"], texts, strict=True):
        (tmp_path / name).write_text(text)
    assert "(gap 0.00%)" in shell("".join(blocks("your-own.md", "sh")))
    assert (tmp_path / "tour.qasm").exists()
    assert (tmp_path / "depots/figures/fig2_depth.png").exists()
    assert re.search(r"swap .*\n.*star ", shell('"$PYTHON" use.py'), re.I)


def test_the_tutorial_for_a_new_ansatz(shell, tmp_path):
    texts = blocks("reference/new-ansatz.md", "python") + blocks("reference/new-ansatz.md", "yaml")
    modules = [f"{name}.py" for name in ("ring", "lehmer", "grid", "coin", "spread")]
    for name, text in zip([*modules, "penalties.yaml", "mine.yaml"], texts, strict=True):
        (tmp_path / name).write_text(text)
    league, workflow = blocks("reference/new-ansatz.md", "sh")
    printed = shell(league.strip() + " --size 4 --depth 2")
    assert re.search(r"\| 4 \| a uniform guess .* \| ahead \|", printed)
    assert "Register swap" in PdfReader(tmp_path / "ring-league/league.pdf").pages[0].extract_text()
    assert re.search("identical\nGate-level circuit: +agrees", shell(workflow))
    rates = pd.read_csv(tmp_path / "mine/supplementary/success_rates.csv")
    assert rates.groupby("ansatz")["successes"].min().to_dict() == {"coin": 8, "swap": 8}


def test_the_workflow_takes_your_own_files(shell, tmp_path):
    names = ['#panic("x")', r"$\b$ *c* <d>", "=京\u202e"]
    distances = pd.DataFrame([[0, 1, 2], [4, 0, 3], [5, 6, 0]], names, names)
    distances.to_csv(tmp_path / "a b.txt")
    (tmp_path / "own.yaml").write_text(
        "instances: {files: [{path: a b.txt, kind: matrix}]}\nsweep: {starts: 2, max_depth: 3}"
    )
    too_long_for_a_socket = tmp_path / ("t" * 110)
    too_long_for_a_socket.mkdir()
    reproduce = "vqtsp reproduce --out own {} --configfile own.yaml"
    shell(f"TMPDIR='{too_long_for_a_socket}' {reproduce.format('table_s1')}")
    shell(reproduce.format("all"))
    shell("vqtsp audit own/supplementary")
    table = pd.read_csv(tmp_path / "own/supplementary/table_s1.csv")
    assert table["distance_matrix"].tolist() == ["[[0, 1, 2], [4, 0, 3], [5, 6, 0]]"]
    assert table["optimal_length"].tolist() == [9]
    article, supplement = (
        " ".join(page.extract_text() for page in PdfReader(path).pages).replace("\n", " ")
        for path in sorted(tmp_path.glob("own/supplementary/*.pdf"))
    )
    assert "come from the configured files" in article
    assert all(text in supplement for text in [*names[:2], "=<U+4EAC>", "1 + 3 + 5 = 9"])
