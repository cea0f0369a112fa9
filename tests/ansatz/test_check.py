"""A user's own simulation is held to the gates before it is trained."""

import re
import sys
from pathlib import Path
from types import ModuleType

import pytest

from vqtsp import Ansatz, InputError, SwapAnsatz, solve
from vqtsp.ansatz.classical_swap import ClassicalSwapAnsatz
from vqtsp.problem.generate import random_instance
from vqtsp.settings.config import load_config
from vqtsp.settings.tasks import Task
from vqtsp.tasks.train import run_task

CONFIG = load_config()
CITIES = random_instance(5, 1, CONFIG.instances.weights)


@pytest.fixture
def plug_in(monkeypatch):
    def register(parent, **members):
        module = ModuleType("plugged")
        module.Mine = type("Mine", (parent,), members | {"__module__": "plugged"})
        monkeypatch.setitem(sys.modules, "plugged", module)
        return "plugged"

    return register


def sweep(name, depth=2):
    circuit = {"variant": "", "ansatz": name, "n": 5, "depth": depth, "table": Path()}
    runs = {"first": 0, "count": 1, "starts": 1, "seed": 0}
    runs, _ = run_task(Task(**circuit, **runs, recipe=CONFIG.training.but(steps=2)), {0: CITIES})
    return runs


def halved(self, theta):
    return SwapAnsatz.build(self, [angle / 2 for angle in theta])


def scaled_by_a_distance(self, theta):
    return SwapAnsatz.build(self, [angle * self.instance.matrix[0, 1] for angle in theta])


GATES_ONLY = {"build": SwapAnsatz.build, "num_parameters": SwapAnsatz.num_parameters}
SLIPS = {
    "SwapAnsatz.simulate": (SwapAnsatz, {"build": halved}),
    "ClassicalSwapAnsatz.simulate": (
        Ansatz,
        GATES_ONLY | {"simulate": ClassicalSwapAnsatz.simulate},
    ),
    "expectation": (SwapAnsatz, {"expectation": lambda self, theta, values: theta[:, 0] * 0}),
    "build_lean": (SwapAnsatz, {"build_lean": halved}),
    "reads_distances is False,": (
        Ansatz,
        GATES_ONLY | {"build": scaled_by_a_distance, "reads_distances": False},
    ),
}


@pytest.mark.parametrize("claim", SLIPS)
@pytest.mark.parametrize("use", [sweep, lambda name: solve(CITIES, name, depth=2)])
def test_a_slip_is_an_error_that_shows_both_values(plug_in, claim, use):
    parent, members = SLIPS[claim]
    with pytest.raises(InputError, match=re.escape(f"{claim} gives the tour [0, ")) as caught:
        use(plug_in(parent, **members))
    claimed, true = map(float, re.findall(r"\d\.\d{4}", str(caught.value)))
    assert abs(claimed - true) > 0.01


def test_a_circuit_too_large_to_follow_is_checked_with_fewer_layers(plug_in):
    assert len(sweep(plug_in(ClassicalSwapAnsatz), depth=30)) == 1

    def slipped(self, theta):
        return ClassicalSwapAnsatz.simulate(self, theta.flip(1))

    with pytest.raises(InputError, match="on 5 cities at depth 2"):
        sweep(plug_in(ClassicalSwapAnsatz, simulate=slipped), depth=30)


def test_gates_that_are_not_unitary_still_train_with_a_warning(plug_in):
    def with_a_reset(self, theta):
        circuit = SwapAnsatz.build(self, theta)
        circuit.reset(circuit.qubits[-1])
        return circuit

    with pytest.warns(UserWarning, match="simulate is unchecked: .* a reset inside"):
        assert len(sweep(plug_in(SwapAnsatz, build=with_a_reset))) == 1


def test_gates_alone_find_the_tour_that_the_circuit_then_gives(plug_in):
    solution = solve(CITIES, plug_in(Ansatz, **GATES_ONLY), starts=4)
    assert solution.length == SwapAnsatz(CITIES).lengths.min()
