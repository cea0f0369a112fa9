"""What users stored with release 0.2 opens whole."""

import json
from pathlib import Path

import pytest
import yaml

from vqtsp import load_solution
from vqtsp.engines.gate_level import final_state
from vqtsp.settings.config import load_config

SOLUTIONS = ["swap", "open", "ends", "bubble", "insertion", "grover", "divide"]
ROADS = "--instance roads.csv --missing forbid"
RUNS = {
    "spsa": f"{ROADS} --iterations 2 --mitigation inversion --seed 3",
    "annealed": f"{ROADS} --optimiser annealed --iterations 5 --mitigation ibu --config short.yaml",
}


def lines(name):
    """The whole lines of a recording."""
    return Path(name).read_text().split("\n")[:-1]


@pytest.mark.parametrize("name", SOLUTIONS)
def test_a_solution_keeps_all_that_it_held(name, holds, printed):
    saved, solution = json.loads(Path(f"{name}.json").read_text()), load_solution(f"{name}.json")
    solution.save("again.json")
    for opened in (solution, load_solution("again.json")):
        holds(opened.summary(), printed(name))
        holds({"start": opened.start, "open": opened.open, "end": opened.end}, saved["trip"])
        holds(opened.angles, saved["trained"]["angles"])
        holds(opened.history, saved["trained"]["history"])
        holds(opened.instance.names, saved["instance"]["names"])
        assert opened.instance.missing.tolist() == saved["instance"]["missing"]
        holds(opened.instance.matrix.tolist(), saved["instance"]["matrix"])


@pytest.mark.parametrize("lean", [False, True])
@pytest.mark.parametrize("name", SOLUTIONS)
def test_a_solutions_circuit_gives_its_tour(name, lean):
    solution = load_solution(f"{name}.json")
    circuit = solution.circuit(lean=lean).remove_final_measurements(inplace=False)
    state = final_state(circuit)
    counts = {f"{basis:0{circuit.num_qubits}b}": abs(value) ** 2 for basis, value in state.items()}
    assert solution.decode(counts)[solution.tour] == pytest.approx(solution.probability, abs=1e-4)


def test_counts_decode(command, holds, printed):
    holds(command("decode ends.json counts.json"), printed("decode"))
    counts = json.loads(Path("counts.json").read_text())["counts"]
    Path("left.json").write_text(json.dumps({key[::-1]: count for key, count in counts.items()}))
    holds(command("decode ends.json left.json --first-qubit left --keys bits"), printed("decode"))


@pytest.mark.parametrize("name", ["spsa", "annealed", "stand-in", "gate-device"])
def test_a_whole_recording_replays(name, command, holds, printed):
    holds(command(f"nmr replay {name}.jsonl"), printed(name))


@pytest.mark.parametrize("name", RUNS)
def test_a_half_finished_recording_resumes_to_the_same_result(name, command, holds, printed):
    """These end in half a line, as after a kill."""
    file = f"half-{name}.jsonl"
    begun = lines(file)
    holds(command(f"nmr run --recording {file} {RUNS[name]}"), printed(name))
    assert lines(file)[: len(begun)] == begun
    holds(command(f"nmr replay {file}"), printed(name))


def test_a_recording_that_ends_on_a_ticket_resumes(command, holds, printed):
    file = "half-gate-device.jsonl"
    begun = lines(file)
    result = command(f"nmr run --recording {file} --device qiskit://fake_manila --iterations 1")
    assert printed("gate-device").keys() <= result.keys()
    assert lines(file)[: len(begun)] == begun
    holds(command(f"nmr replay {file}"), result)


@pytest.mark.parametrize("name", ["every-setting.yaml", "smoke.yaml", "other-settings.yaml"])
def test_a_configuration_keeps_every_value(name, holds):
    written = yaml.safe_load(Path(name).read_text("utf-8"))
    del written["version"]
    holds(load_config(Path(name)).model_dump(mode="json"), written)
