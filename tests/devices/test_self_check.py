"""Devices that would give days of nonsense are found out in eight jobs, and sound ones are not."""

import json
import math

import numpy as np
import pytest
from typer.testing import CliRunner

from vqtsp.ansatz.local import local_probabilities
from vqtsp.cli.main import app
from vqtsp.devices import self_check
from vqtsp.devices.emulator import noisy_readings
from vqtsp.devices.gemini_lab import LabStandIn
from vqtsp.devices.registry import device_at
from vqtsp.devices.trajectory import record, replay
from vqtsp.devices.triangulum import StandIn
from vqtsp.errors import DeviceError
from vqtsp.nmr.mitigation import is_usable
from vqtsp.settings.config import load_config
from vqtsp.settings.nmr import Link

NOISE = load_config().nmr.noise_of("triangulum_log")


def flawed(kind, gate=lambda gate: gate, order=(0, 1, 2, 3)):
    """A stand-in that changes each gate, and the order of each reading."""

    class Flawed(kind):
        jobs = 0

        def reading(self, sent):
            self.jobs += 1
            sent.gates = list(map(gate, sent.gates))
            values = super().reading(sent)
            return [values[index] for index in order]

    return Flawed(NOISE)


def scaled(factor):
    return lambda gate: gate | {"angle": factor * gate["angle"]} if gate["type"] == "Ry" else gate


def run(server, experiment, path, notes=None):
    with server.serving() as address:
        source = device_at(Link(address=address), print)
        return record(experiment, path, source, note=([] if notes is None else notes).append)


@pytest.mark.parametrize("mitigation", ["raw", "ibu"])
@pytest.mark.parametrize("kind", [StandIn, LabStandIn])
@pytest.mark.slow
def test_exchanged_bits_are_said_and_undone(kind, mitigation, experiment, tmp_path):
    notes, experiment = [], experiment.but(mitigation=mitigation)
    sound = run(flawed(kind), experiment, tmp_path / "sound.jsonl")
    exchanged = run(flawed(kind, order=(0, 2, 1, 3)), experiment, tmp_path / "other.jsonl", notes)
    assert exchanged.summary == sound.summary | {"bit_order": "right"}
    assert (exchanged.points, exchanged.calibration) == (sound.points, sound.calibration)
    assert [job.result for job in exchanged.jobs] == [job.result for job in sound.jobs]
    assert "Qubit 0 is the right bit" in notes[0]
    assert replay(tmp_path / "other.jsonl") == exchanged


@pytest.mark.parametrize("kind", [StandIn, LabStandIn])
@pytest.mark.parametrize(
    ("flaw", "named"),
    [
        ({"gate": lambda gate: gate if gate["type"] == "Ry" else gate | {"type": "I"}}, "CZ gate"),
        ({"gate": lambda gate: gate if gate["type"] == "Ry" else gate | {"type": "X"}}, "CZ"),
        ({"gate": scaled(180 / math.pi)}, "wrong unit"),
        ({"gate": scaled(math.pi / 180)}, "wrong unit"),
        ({"gate": scaled(2)}, "wrong unit"),
        ({"gate": scaled(0.5)}, "wrong unit"),
        ({"order": (3, 2, 1, 0)}, "0 and 1 may be exchanged"),
    ],
)
def test_a_fault_is_named_before_any_optimisation(kind, flaw, named, experiment, path):
    server = flawed(kind, **flaw)
    with pytest.raises(DeviceError, match=named):
        run(server, experiment, path)
    assert server.jobs <= 8
    assert run(flawed(kind), experiment, path) == replay(path), "the mended device starts again"


@pytest.mark.slow
def test_a_sound_device_is_refused_less_than_once_in_a_thousand_runs():
    runs, rng = 200_000, np.random.default_rng(0)
    calibrations = noisy_readings(np.tile(np.eye(4), (runs, 1, 1)), 0, NOISE, rng)
    readings = [
        noisy_readings(np.tile(local_probabilities(a, 2), (runs, 1)), len(a) // 2 - 1, NOISE, rng)
        for a in self_check.CHECK_ANGLES.values()
    ]
    misses = self_check.misses(np.stack(readings, axis=1), calibrations)
    refused = (misses > self_check.TOLERANCE).any(axis=1) | ~is_usable(calibrations)
    refused |= (self_check.fidelities(calibrations) < self_check.LEAST_FIDELITY).any(axis=1)
    assert refused.mean() < 1e-3


def test_misses_and_fidelities_by_hand():
    flips_qubit_1 = np.kron(np.eye(2), [[0.9, 0.1], [0.3, 0.7]])
    assert self_check.fidelities(flips_qubit_1) == pytest.approx([1, 0.8])
    always_00 = np.tile(np.eye(4)[0] @ flips_qubit_1, (4, 1))
    assert self_check.misses(always_00, flips_qubit_1) == pytest.approx([0.75, 0, 1, 1])


def test_the_command_does_only_the_check():
    server = flawed(LabStandIn, order=(0, 2, 1, 3))
    with server.serving() as address:
        result = CliRunner().invoke(app, ["nmr", "check", "--device", address, "--json"])
    found = json.loads(result.stdout)
    assert (server.jobs, found["bit_order"], found["emulated"]) == (8, "right", True)
    assert "passes its self-check" in result.stderr
