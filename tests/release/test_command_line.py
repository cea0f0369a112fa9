"""A script written against release 0.1, with every command, option, JSON key and target."""

import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

from vqtsp.project import PROJECT

VQTSP = [sys.executable, "-m", "vqtsp"]
READING = "--kind coordinates --missing forbid --decimal point --encoding utf-8 --sheet one"
NOTEBOOKS = (
    "instances depth comparison resources nmr_experiment nmr_checks claims sensitivity "
    "ext_scaling ext_recipes ext_shots ext_budgets ext_divide"
)
TARGETS = (
    "all simulation nmr audit extensions index_supplement count_resources check_exact_statements "
    "try_random_starts mitigate_real_jobs results/instances/n6.csv results/sweep/runs.csv "
    "results/sweep/angles.npz results/sweep/rates.csv results/pool/rates.csv "
    "results/nmr/gemini_pro.json results/extensions/shots.csv figures/fig2_depth.pdf "
    "figures/fig4_gemini_pro.png figures/fig5_triangulum_ii.png figures/nmr_triangulum_log.pdf "
    "supplementary/table_s1.csv supplementary/claims.md supplementary/extensions/budgets.tex"
)


def reproduce(line):
    result = subprocess.run([*VQTSP, "reproduce", *line.split()], capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


@pytest.mark.slow
def test_solve_exact_and_export(command):
    solved = command(
        "solve cities.csv --method swap --depth 5 --starts 8 --seed 2 --objective gibbs "
        f"--plot tour.svg --save tour.json --diagonal {READING}"
    )
    assert json.loads(Path("swap.printed.json").read_text()).keys() <= solved.keys()
    assert [solved[key] for key in ("length", "depth", "starts", "seed")] == [15, 5, 8, 2]
    assert "<svg" in Path("tour.svg").read_text("utf-8")
    exact = command(f"exact cities.csv --no-diagonal {READING}")
    assert (exact["length"], exact["tour"][0], exact["names"][0]) == (15, 0, "Ash")
    for version in (2, 3):
        exported = command(f"export tour.json --format qasm{version}")
        assert exported["format"] == f"qasm{version}"
        assert exported["qasm"].startswith(f"OPENQASM {version}")
    keys = {"format", "version", "bit_order", "num_qubits", "terms"}
    assert keys <= command("export tour.json --format hamiltonian").keys()
    subprocess.run([*VQTSP, "export", "tour.json", "--out", "tour.qasm"], check=True)
    assert Path("tour.qasm").read_text("utf-8").startswith("OPENQASM 3")


@pytest.mark.slow
def test_audit_and_rerun(command, monkeypatch):
    run = command(
        "rerun --config mine.yaml --out absent --ansatz coin --n 4 --depth 3 --instance 1 --start 2"
    )
    keys = "ansatz n depth instance start energy tour length optimal_length p_optimal angles"
    assert {*keys.split(), "circuit_error"} <= run.keys()
    assert (run["success"], run["matches_circuit"], run["matches_stored"]) == (True, True, None)
    monkeypatch.chdir(PROJECT)
    for audit in (command("audit"), command("audit supplementary")):
        assert (audit["instances"], audit["problems"], audit["tables"] > 10) == (30, [], True)


def test_nmr(command):
    serve = [
        *VQTSP,
        "nmr",
        "stand-in",
        "--port",
        "0",
        "--preset",
        "triangulum_ii",
        "--seconds",
        "0",
    ]
    with subprocess.Popen(serve, stdout=subprocess.PIPE, text=True) as stand_in:
        try:
            result = command(
                f"nmr run --recording new.jsonl --device {stand_in.stdout.readline()} "
                "--iterations 1 --mitigation inversion --start warm --preset triangulum_log "
                "--config smoke.yaml --timeout 30 --cz-name CZ"
            )
        finally:
            stand_in.terminate()
    assert json.loads(Path("whole.printed.json").read_text()).keys() <= result.keys()
    assert (result["length"], result["emulated"], result["mitigation"]) == (94, True, "inversion")


@pytest.mark.parametrize("settings", ["--smoke", "--configfile every-setting.yaml"])
@pytest.mark.slow
def test_every_target_can_be_built(settings):
    renders = [f"render_{name}" for name in NOTEBOOKS.split()]
    planned = reproduce(f"{TARGETS} {' '.join(renders)} --out paper --dry-run {settings}")
    assert set(renders) <= set(re.findall(r"^(\w+) +\d+$", planned, re.M))


@pytest.mark.parametrize(
    "settings",
    [
        "{instances: {sizes: [7], count: 1}, nmr: {instance: 12}}",
        "{instances: {files: [cities.csv]}}",
        "{nmr: {devices: {gemini_pro: {source: replay, recordings: whole.jsonl}}}}",
    ],
)
@pytest.mark.slow
def test_every_target_takes_other_instances_and_recordings(settings):
    Path("other.yaml").write_text(settings)
    targets = "simulation nmr audit extensions"
    assert "render_claims" in reproduce(f"{targets} --out paper --dry-run --configfile other.yaml")
