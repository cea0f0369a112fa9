"""What users stored with release 0.1 opens whole."""

import json
from pathlib import Path

import pytest
import yaml

from vqtsp import load_solution
from vqtsp.devices.triangulum.standin import StandIn
from vqtsp.engines.gate_level import final_state
from vqtsp.settings.config import load_config


@pytest.mark.parametrize("method", ["swap", "onehot", "divide"])
def test_a_solution_keeps_all_that_it_held(method, as_released):
    saved, solution = (
        json.loads(Path(f"{method}.json").read_text()),
        load_solution(f"{method}.json"),
    )
    as_released(solution.summary(), method)
    assert solution.angles == saved["trained"]["angles"]
    assert list(map(list, solution.history)) == saved["trained"]["history"]
    assert solution.instance.matrix.tolist() == saved["instance"]["matrix"]
    assert solution.instance.coordinates.tolist() == saved["instance"]["coordinates"]
    circuit = solution.circuit().remove_final_measurements(inplace=False)
    state = final_state(circuit)
    counts = {f"{basis:0{circuit.num_qubits}b}": abs(value) ** 2 for basis, value in state.items()}
    assert solution.decode(counts)[solution.tour] == pytest.approx(solution.probability, abs=1e-5)
    solution.save("again.json")
    as_released(load_solution("again.json").summary(), method)


@pytest.mark.parametrize("name", ["whole", "stand-in"])
def test_a_whole_recording_replays(name, command, as_released):
    as_released(command(f"nmr replay {name}.jsonl"), name)


def test_a_half_finished_recording_resumes_to_the_same_result(command, as_released):
    begun = Path("half.jsonl").read_text().rpartition("\n")[0]
    as_released(command("nmr run --recording half.jsonl --iterations 2 --mitigation ibu"), "whole")
    assert Path("half.jsonl").read_text().startswith(begun)
    as_released(command("nmr replay half.jsonl"), "whole")


def test_a_half_finished_recording_resumes_on_a_device(command):
    lines = Path("stand-in.jsonl").read_text().splitlines(keepends=True)
    Path("cut.jsonl").write_text("".join(lines[:14]))
    noise = json.loads(Path("whole.jsonl").read_text().splitlines()[0])["noise"]
    with StandIn(dict(load_config().nmr.devices)["gemini_pro"].noise.but(**noise)).serving() as at:
        result = command(f"nmr run --device {at} --recording cut.jsonl --iterations 2 --start warm")
    resumed = Path("cut.jsonl").read_text().splitlines(keepends=True)
    assert (resumed[:14], len(resumed)) == (lines[:14], len(lines))
    assert result["tour"] == [0, 1, 3, 4, 2]
    assert command("nmr replay cut.jsonl") == result


def assert_holds(loaded, written):
    if isinstance(written, dict):
        for key, value in written.items():
            assert_holds(loaded[key], value)
    elif isinstance(written, list):
        for kept, value in zip(loaded, written, strict=True):
            assert_holds(kept, value)
    else:
        assert loaded == written


@pytest.mark.parametrize("name", ["every-setting.yaml", "smoke.yaml", "mine.yaml"])
def test_a_configuration_keeps_every_value(name):
    written = yaml.safe_load(Path(name).read_text("utf-8"))
    written.pop("version", None)
    assert_holds(load_config(Path(name)).model_dump(mode="json"), written)
