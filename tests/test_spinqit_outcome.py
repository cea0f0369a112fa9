"""Today's code against what SpinQit gave in crosscheck/spinqit/outcome.csv. It needs no SpinQit."""

import runpy
from pathlib import Path
from types import SimpleNamespace

import pandas as pd
import pytest
import torch

from vqtsp.ansatz.onehot import OneHotAnsatz

FOLDER = Path(__file__).parents[1] / "crosscheck" / "spinqit"
OUTCOME = pd.read_csv(FOLDER / "outcome.csv")
SIMULATED = list(OUTCOME.dropna(subset="spinqit_energy").itertuples())
ONEHOT = OUTCOME[OUTCOME["ansatz"] == "onehot"]


@pytest.fixture(scope="module")
def script():
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(FOLDER)
        return SimpleNamespace(**runpy.run_path(str(FOLDER / "compare.py")))


@pytest.mark.parametrize("precision", [torch.float32, torch.float64], ids=str)
@pytest.mark.parametrize("row", SIMULATED, ids=lambda row: f"{row.ansatz}-{row.n}-{row.depth}")
def test_our_energy_and_gradient_are_spinqits(script, row, precision):
    ansatz, angles = script.draw(row.ansatz, row.n, row.depth)
    theta = torch.tensor([angles], dtype=precision, requires_grad=True)
    energy = ansatz.energy(theta).sum()
    energy.backward()
    assert energy.item() == pytest.approx(row.spinqit_energy, rel=1e-5)
    assert theta.grad.sum().item() == pytest.approx(row.spinqit_gradient_sum, abs=5e-3)


@pytest.mark.parametrize(("transposed", "reversed_chain"), [(1, 0), (0, 1), (1, 1)])
def test_no_other_wiring_gives_spinqits_energy(script, transposed, reversed_chain):
    usual, angles = script.draw("onehot", 5, 0)
    other = OneHotAnsatz(usual.instance, transposed=transposed, reversed_chain=reversed_chain)
    theirs = ONEHOT.set_index("n").loc[5, "spinqit_energy"]
    assert other.energy(torch.tensor([angles])).item() != pytest.approx(theirs, rel=1e-4)


def test_the_outcome_says_what_the_pages_say(script):
    assert list(OUTCOME[["ansatz", "n", "depth"]].itertuples(index=False)) == script.CIRCUITS
    assert len(SIMULATED) == 11
    assert OUTCOME["energy_difference"].max() < 1e-5
    assert OUTCOME["gradient_difference"].max() < 1e-4
    assert ONEHOT["gates_out_of_place"].tolist() == [2] * 6
    assert ONEHOT["qubits_that_differ"].tolist() == [0] * 6
    ours = [len(script.city_first_gates(*script.draw("onehot", n, 0))) for n in ONEHOT["n"]]
    assert ours == ONEHOT["spinqit_gates"].tolist()


def test_read_position_first_spinqits_gates_are_the_transposed_wiring(script):
    usual, angles = script.draw("onehot", 5, 0)
    circuit = OneHotAnsatz(usual.instance, transposed=True).circuit(angles)
    gates = [(g.name, [circuit.find_bit(q).index for q in g.qubits], g.params) for g in circuit]
    assert gates == script.city_first_gates(usual, angles)


@pytest.mark.parametrize(
    ("theirs", "out_of_place", "qubits"),
    [
        ([("ry", [0], [0.5]), ("x", [3], []), ("cswap", [0, 2, 1], [])], 0, 0),
        ([("x", [3], []), ("ry", [0], [0.5]), ("cswap", [0, 1, 2], [])], 2, 0),
        ([("cswap", [0, 1, 2], []), ("x", [3], []), ("ry", [0], [0.5])], 2, 1),
        ([("ry", [0], [-0.5]), ("x", [3], []), ("cswap", [0, 1, 2], [])], 1, 1),
        ([("ry", [0], [0.5]), ("x", [3], []), ("cswap", [1, 0, 2], [])], 1, 3),
        ([("ry", [0], [0.5]), ("x", [3], [])], 1, 3),
    ],
    ids=["targets", "commuting", "order", "sign", "control", "missing"],
)
def test_gate_lists_differ_only_where_the_circuits_do(script, theirs, out_of_place, qubits):
    ours = [("ry", [0], [0.5]), ("x", [3], []), ("cswap", [0, 1, 2], [])]
    found = script.compare_gates(ours, theirs)
    assert (found["gates_out_of_place"], found["qubits_that_differ"]) == (out_of_place, qubits)
