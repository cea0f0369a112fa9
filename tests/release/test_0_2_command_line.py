"""The commands, options, JSON keys and workflow targets of release 0.2."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
from typer.main import get_command

from vqtsp.cli.main import app

VQTSP = [sys.executable, "-m", "vqtsp"]
TRIP = "roads.csv --missing forbid --open --start Elm --end Beech"
WARM = "--iterations 1 --start warm"


def describe_command(line):
    """A command's arguments and options, in the form of commands.json."""
    found = get_command(app)
    for word in line.split()[1:]:
        found = found.commands[word]
    arguments, options = [], {}
    for each in found.params:
        if each.param_type_name == "argument":
            arguments.append("required" if each.required else "optional")
            continue
        kind = getattr(each, "type_descriptor", None) or each.type  # by Typer's version
        for name in [*each.opts, *each.secondary_opts]:
            options[name] = {
                "flag": bool(each.is_flag),
                "required": each.required,
                "default": None if each.required else each.default,
                "choices": list(getattr(kind, "choices", None) or []),
            }
    return {"arguments": arguments, "options": options}


def test_every_command_takes_what_it_took():
    for line, then in json.loads(Path("commands.json").read_text()).items():
        now = describe_command(line)
        assert len(now["arguments"]) >= len(then["arguments"]), line
        assert now["arguments"].count("required") <= then["arguments"].count("required"), line
        assert then["options"].keys() <= now["options"].keys(), line
        for name, option in now["options"].items():
            old, where = then["options"].get(name), f"{line} {name}"
            assert not option["required"] or (old and old["required"]), where
            if old:
                assert option["flag"] == old["flag"], where
                assert old["required"] or option["default"] == old["default"], where
                # An option without choices takes any value.
                assert not option["choices"] or set(old["choices"]) <= set(option["choices"]), where


def test_solve_and_exact_find_an_open_path(command, holds, printed):
    holds(command(f"exact {TRIP}"), printed("exact"))
    solved = command(f"solve {TRIP} --method onehot --starts 8 --save new.json")
    assert printed("open").keys() <= solved.keys()
    holds(solved, printed("exact"))


def test_export(command, holds, printed):
    now, then = command("export ends.json --format hamiltonian"), printed("hamiltonian")
    assert then.keys() <= now.keys()
    holds(now, {key: then[key] for key in ("format", "version", "num_qubits")})
    terms = [{(*qubits,): value for _, qubits, value in each["terms"]} for each in (now, then)]
    assert terms[0] == pytest.approx(terms[1])
    bare = command("export ends.json --format qasm3-bare --lean")
    assert bare["format"] == "qasm3-bare"
    assert bare["qasm"].startswith("OPENQASM 3") and "include" not in bare["qasm"]


def test_sample(command, holds, printed):
    now = command(
        "sample ends.json --backend qiskit://fake_guadalupe --shots 64 --seed 1 --save new.json"
    )
    then = printed("sample")
    # The counts themselves depend on the simulator's version.
    assert then.keys() <= now.keys()
    assert then["shortest"].keys() <= now["shortest"].keys() & now["tours"][0].keys()
    holds(now, {key: then[key] for key in ("tour", "shots", "backend", "emulated", "circuits")})
    saved, old = (json.loads(Path(name).read_text()) for name in ("new.json", "counts.json"))
    assert old.keys() <= saved.keys()
    assert command("decode ends.json new.json")["tours"] == now["tours"]


def test_rerun(command, printed):
    run = command(
        "rerun --config smoke.yaml --out absent --ansatz onehot --n 4 --instance 0 --start 0"
    )
    assert printed("rerun").keys() <= run.keys()
    assert run["optimal_length"] == printed("rerun")["optimal_length"]


def test_nmr_over_gemini_labs_protocol(command, holds, printed):
    serve = [*VQTSP, "nmr", "stand-in", "--protocol", "tcp", "--port", "0"]
    with subprocess.Popen(serve, stdout=subprocess.PIPE, text=True) as stand_in:
        try:
            link = f"--device {stand_in.stdout.readline()} --patience 30"
            check = command(f"nmr check {link}")
            run = command(f"nmr run {link} --recording half-stand-in.jsonl {WARM}")
        finally:
            stand_in.terminate()
    assert printed("check").keys() <= check.keys()
    assert (check["bit_order"], check["emulated"]) == ("left", True)
    assert printed("stand-in").keys() <= run.keys()
    assert run["tour"] == printed("stand-in")["tour"]
    holds(command("nmr replay half-stand-in.jsonl"), run)


def reproduce(*arguments):
    line = [*VQTSP, "reproduce", "--out", "paper", *arguments]
    result = subprocess.run(line, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def names(file):
    return Path(file).read_text().split()


@pytest.mark.slow
def test_every_rule_keeps_its_name():
    """A rule with wildcards is named only in options, such as --until and --forcerun."""
    assert set(names("rules.txt")) <= set(reproduce("--list-rules").split())


@pytest.mark.slow
def test_every_target_can_be_built():
    targets = [*names("target-rules.txt"), *names("outputs.txt")]
    reproduce(*targets, "--dry-run", "--quiet", "all", "--configfile", "every-setting.yaml")
