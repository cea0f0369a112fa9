"""The exact checks, on circuits that are sound and on broken ones."""

import numpy as np
import pytest

from vqtsp import Instance, SwapAnsatz
from vqtsp.audit import exact_checks


def test_the_exact_checks_give_what_theory_says(monkeypatch):
    monkeypatch.setattr(exact_checks, "SIZES", [4])
    found = exact_checks.exact_checks()
    counts = {"qubo_qubits_at_six": 36, "swap_qubits_at_six": 16}
    counts |= {"data_qubits_at_five": 8, "two_qubit_registers_at_five": 4}
    assert found == pytest.approx(dict.fromkeys(found, 0) | counts, abs=1e-9)


def test_the_exact_checks_notice_a_broken_circuit_and_wrong_lengths(monkeypatch):
    def leaky(self, theta):
        circuit = build(self, [0.0] * len(theta))
        circuit.ry(np.pi / 3, 0)  # a quarter of the shots then repeat a city
        return circuit

    build, lengths = SwapAnsatz.build, Instance.lengths
    monkeypatch.setattr(exact_checks, "SIZES", [4])
    monkeypatch.setattr(SwapAnsatz, "build", leaky)
    monkeypatch.setattr(Instance, "lengths", lambda self, tours: lengths(self, tours) + 2)
    found = exact_checks.exact_checks()
    names = ["swap_leakage", "penalty_expectation", "unreachable_tours", "distance_error"]
    assert [found[name] for name in names] == pytest.approx([0.25, 0.25, 5, 2])
