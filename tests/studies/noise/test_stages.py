"""The study's jobs, on circuits whose tours and gates are known."""

import numpy as np
import pytest
from qiskit import QuantumCircuit, transpile

from vqtsp import SwapAnsatz
from vqtsp.ansatz.lean import measured
from vqtsp.devices.gate_device import Snapshot
from vqtsp.studies.noise import emulate
from vqtsp.studies.noise.pauli_faults import ROUTING_SEEDS, fault_chances, in_cx_and_u, route
from vqtsp.tasks.storage import read_csv

DEVICE = in_cx_and_u(Snapshot("fake_casablanca").target)
USUAL_CX_A_LAYER = 2 * 2 * 7  # two swaps of registers of two qubits, and routing only adds gates


def test_the_routing_with_the_fewest_faults_is_chosen(make_instance):
    ansatz, device = SwapAnsatz(make_instance(5), 2), in_cx_and_u(Snapshot("fake_guadalupe").target)
    circuit = measured(ansatz.circuit(), ansatz.encoding)
    routings = [
        transpile(circuit, target=device, optimization_level=1, seed_transpiler=seed)
        for seed in range(ROUTING_SEEDS)
    ]
    faults = [fault_chances(each, device).sum() for each in routings]
    assert min(faults) < max(faults), "there is a choice to make"
    assert fault_chances(route(circuit, device), device).sum() == min(faults)


def test_the_best_start_is_emulated_in_both_forms(emulated):
    forms = emulated().set_index("form")
    lean, stock = forms.loc["lean"], forms.loc["stock"]
    assert lean["cx"] < USUAL_CX_A_LAYER <= stock["cx"]
    assert lean["faults"] < stock["faults"]
    assert 0.3 < stock["optimal"] < lean["optimal"] <= lean["valid"] < 1
    assert lean[["data", "instance", "noise_free"]].tolist() == ["emulated", 7, 1]
    assert lean["guess"] == pytest.approx(2 / 6)


def test_one_run_is_any_of_the_starts_on_the_lean_circuit(emulated):
    best = emulated().set_index("form").loc["lean"]
    (one,) = emulated(ordinary=True).to_dict("records")
    assert (one["data"], one["starts"], one["noise_free"]) == ("emulated", 4, 1 / 4)
    assert one["optimal"] == pytest.approx(best["optimal"] / 4, abs=0.04)
    assert one["valid"] == pytest.approx(best["valid"], abs=0.04)


@pytest.mark.parametrize("ordinary", [False, True])
def test_each_instance_is_emulated_with_its_own_angles(emulated, ordinary):
    failed = emulated(ordinary, instance=8)
    assert set(failed["noise_free"]) == {0}
    assert failed["optimal"].max() < 0.1, "only faults lead to the optimum"


def test_one_run_is_not_emulated_where_each_instance_needs_a_routing(emulated):
    one = emulated(ordinary=True, ansatz="qaoa_binary")
    assert one[["valid", "optimal"]].isna().all(axis=None)
    assert one["starts"].tolist() == [4]


@pytest.mark.parametrize(("starts", "histories_each"), [(4, 500), (3, 667)])
def test_the_starts_share_the_histories_equally(study, starts, histories_each):
    circuit = QuantumCircuit(1, 1)
    circuit.x(0)
    circuit.measure(0, 0)
    thetas, rng = np.zeros((starts, 0)), np.random.default_rng(0)
    shots = emulate.pooled_shots(route(circuit, DEVICE), thetas, DEVICE, study, rng)
    assert len(shots) == starts * histories_each * study.shots_each


def test_the_deep_circuits_are_lean(study, tmp_path):
    emulate.route_deep_circuits(study, tmp_path / "deep.csv")
    (row,) = read_csv(tmp_path / "deep.csv").to_dict("records")
    assert (row["n"], row["depth"]) == (4, 2)
    assert 0 < row["cx"] < 2 * USUAL_CX_A_LAYER
    assert 0.005 < row["faults"] / row["cx"] < 0.03, "this device's CX fails about once in 100"
