import json
import subprocess
import sys

import pytest
from typer.testing import CliRunner

from vqtsp import InputError
from vqtsp.cli.main import app

COMMANDS = [
    "solve",
    "exact",
    "export",
    "reproduce",
    "audit",
    "rerun",
    "nmr run",
    "nmr check",
    "nmr replay",
    "nmr stand-in",
]


@pytest.fixture
def cities(tmp_path):
    path = tmp_path / "my cities.csv"
    path.write_text("name,x,y\n[bold]a,0,0\n$\\b$,3,4\nc,3,0\nd,0,4\n")
    return str(path)


def run(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


@pytest.mark.parametrize("command", COMMANDS)
def test_help_has_an_example(command):
    assert "Example:" in run(*command.split(), "--help").stdout


def test_help_loads_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "vqtsp", "--help"]
    imports = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert [name for name in ("torch", "qiskit", "numba", "pandas") if name in imports] == []


def test_json_is_all_of_standard_output(cities, tmp_path):
    result = run(
        "solve", cities, "--json", "--save", tmp_path / "s.json", "--plot", tmp_path / "p.png"
    )
    solved = json.loads(result.stdout)
    assert solved["tour"] in ([0, 2, 1, 3], [0, 3, 1, 2])
    assert (solved["length"], solved["optimal_length"], solved["method"]) == (14, 14, "swap")
    assert "swap, chosen for 4 cities" in result.stderr
    assert (tmp_path / "p.png").read_bytes().startswith(b"\x89PNG")
    assert run("export", tmp_path / "s.json", "--format", "qasm2").stdout.startswith("OPENQASM 2")
    assert json.loads(run("exact", cities, "--json").stdout)["length"] == 14


def test_a_closed_pipe_does_not_cost_the_saved_solution(cities, tmp_path, monkeypatch):
    def closed(*_):
        raise BrokenPipeError

    monkeypatch.setattr("vqtsp.cli.solve.print_result", closed)
    with pytest.raises(BrokenPipeError):
        run("solve", cities, "--starts", 1, "--save", tmp_path / "s.json")
    assert json.loads((tmp_path / "s.json").read_text())["format"] == "vqtsp-solution"


def test_names_are_printed_as_they_are(cities):
    assert "[bold]a -> c -> $\\b$ -> d -> [bold]a" in run("exact", cities).stdout


def test_the_input_is_never_overwritten(cities):
    with pytest.raises(InputError, match="overwritten"):
        run("solve", cities, "--save", cities)


def test_bad_input_gets_a_message_and_no_traceback(tmp_path):
    command = [sys.executable, "-m", "vqtsp", "solve", "absent.csv", "--json"]
    result = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path)
    assert (result.returncode, result.stdout) == (1, "")
    assert result.stderr == "Error: absent.csv: No such file or directory\n"


@pytest.mark.parametrize("command", ["solve", "exact"])
def test_an_open_path_is_printed_without_the_way_back(cities, command):
    printed = run(command, cities, "--start", "c", "--open", "--end", "d").stdout
    assert "c -> [bold]a -> $\\b$ -> d\n" in printed or "c -> $\\b$ -> [bold]a -> d\n" in printed
    assert (
        json.loads(run(command, cities, "--start", "c", "--open", "--json").stdout)["length"] == 10
    )


@pytest.mark.parametrize("words", [[], ["solve"], ["nmr"], ["nmr", "run"]])
def test_the_help_gives_a_flag_no_value(words):
    text = CliRunner().invoke(app, [*words, "--help"]).stdout
    assert "--help" in text and "bool" not in text.lower()
