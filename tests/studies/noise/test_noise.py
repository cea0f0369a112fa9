"""The noise study's emulator against Aer's density matrix."""

import numpy as np
import pandas as pd
import pytest
from qiskit import QuantumCircuit
from qiskit_aer import AerSimulator
from qiskit_aer.noise import NoiseModel, ReadoutError, depolarizing_error

from vqtsp import SwapAnsatz, find_ansatz
from vqtsp.ansatz.lean import measured
from vqtsp.devices.gate_device import Snapshot
from vqtsp.paper.examples import FOUR_CITIES
from vqtsp.studies.noise.emulate import _best_start, shares
from vqtsp.studies.noise.pauli_faults import fault_chances, in_cx_and_u, noisy_shots, route

SNAPSHOT = Snapshot("fake_casablanca")
DEVICE = in_cx_and_u(SNAPSHOT.target)


def test_the_shots_follow_aers_density_matrix():
    ansatz = SwapAnsatz(FOUR_CITIES, 2)
    routed = route(measured(ansatz.circuit([0.7, 1.1, 0.4, 0.9], True), ansatz.encoding), DEVICE)
    model = NoiseModel(["cx", "u"])
    for name, size in (("u", 2), ("cx", 4)):
        for where, about in DEVICE[name].items():
            error = depolarizing_error(about.error * size / (size - 1), len(where))
            model.add_quantum_error(error, name, where)
    for where, about in DEVICE["measure"].items():
        flip = about.error
        model.add_readout_error(ReadoutError([[1 - flip, flip], [flip, 1 - flip]]), where)
    simulator = AerSimulator(method="density_matrix", noise_model=model, seed_simulator=1)
    counts = simulator.run(routed, shots=100_000).result().get_counts()
    expected = np.array([counts.get(f"{outcome:06b}", 0) for outcome in range(64)]) / 100_000
    shots = noisy_shots(routed, DEVICE, 6000, 16, np.random.default_rng(0))
    ours = np.bincount(shots @ (1 << np.arange(6)), minlength=64) / len(shots)
    assert shares(ansatz, shots)["valid"] < 0.8, "the noise is strong enough to be tested"
    assert np.abs(ours - expected).sum() / 2 < 0.025


def test_a_cx_is_charged_with_its_gate_and_two_pulses():
    circuit = QuantumCircuit(2)
    circuit.cx(0, 1)
    error = SNAPSHOT.target["cx"][0, 1].error + 2 * SNAPSHOT.target["sx"][1,].error
    assert fault_chances(circuit, DEVICE) == pytest.approx([1.25 * error], rel=1e-6)
    assert SNAPSHOT.date.startswith("202")


def test_qaoas_best_start_is_judged_with_its_penalties():
    ansatz = find_ansatz("qaoa_binary")(FOUR_CITIES, 1)
    uphill, downhill = np.array([[0.3, 0.4], [0.3, -0.4]]) * ansatz.angle_units
    starts = pd.DataFrame({"start": [0, 1], "energy": [1.0, 2.0]})  # among the valid shots
    assert _best_start(starts, ansatz, np.array([uphill, downhill]))[0]["start"] == 1
    assert _best_start(starts, SwapAnsatz(FOUR_CITIES, 1), np.zeros((2, 2)))[0]["start"] == 0


def test_shares_by_hand():
    ansatz = SwapAnsatz(FOUR_CITIES, 1)
    best, reverse, other = map(ansatz.encoding.encode, [(0, 2, 1, 3), (0, 3, 1, 2), (0, 1, 2, 3)])
    shots = np.array([best, reverse, other, [1] * 6])
    assert shares(ansatz, shots) == {"valid": 0.75, "optimal": 0.5}
