import json

import numpy as np
import pytest
import torch
from qiskit import qasm2, qasm3, transpile
from qiskit.quantum_info import SparsePauliOp
from qiskit_aer import AerSimulator

from vqtsp import InputError, Instance, SwapAnsatz, exact, load_solution, solve
from vqtsp.problem import held_karp
from vqtsp.project import PROJECT
from vqtsp.settings.config import load_config
from vqtsp.solving import methods
from vqtsp.solving.solution import export

METHODS = ["swap", "onehot", "divide"]


@pytest.mark.parametrize("unit", [1e-6, 1e9, 1e-60, 1e100])
@pytest.mark.parametrize("method", METHODS)
def test_the_optimum_is_found_in_any_unit(make_instance, method, unit):
    matrix = make_instance(6, symmetric=False).matrix
    solution = solve(unit * matrix, method)
    assert solution.tour == exact(matrix)[0]
    assert (solution.gap, solution.probability > 0.8) == (0, True)
    assert solution.history[-1][1] == pytest.approx(solution.length, rel=0.1)


@pytest.mark.parametrize("method", METHODS)
def test_the_tour_owes_nothing_to_the_exact_solver(make_instance, method, monkeypatch):
    monkeypatch.delattr(held_karp, "HeldKarp")
    assert sorted(solve(make_instance(5), method).tour) == [0, 1, 2, 3, 4]


def test_a_circuit_that_cannot_reach_the_optimum_does_not_report_it():
    ring = 1 + 9 * (1 - np.roll(np.eye(6), -1, axis=1))  # short only backwards
    solution = solve(ring, depth=1)
    assert solution.length > solution.optimal_length == 6
    ansatz = SwapAnsatz(Instance(ring), 1)
    reachable = ansatz.probabilities(torch.full((1, 4), 0.7))[0] > 0
    assert solution.length == ansatz.lengths[reachable].min()
    assert solution.probability > 0.3


@pytest.mark.parametrize("method", METHODS)
def test_degenerate_instances(method):
    assert solve(np.zeros((3, 3)), method).gap == solve(np.ones((5, 5)), method).gap == 0


@pytest.mark.parametrize("method", METHODS)
def test_a_missing_road_is_never_part_of_a_tour(make_instance, method):
    matrix, missing = make_instance(6).matrix, np.zeros((6, 6), bool)
    best, _ = exact(matrix)
    missing[best[:2], best[1::-1]] = True
    solution = solve(Instance(matrix, missing=missing), method)
    assert solution.length == Instance(matrix).length(solution.tour)
    assert solution.instance.is_open(solution.tour)
    missing[2] = True
    assert solve(Instance(matrix, missing=missing), method).tour is None
    with pytest.raises(InputError, match="no tour"):
        exact(Instance(matrix, missing=missing))


def test_divide_handles_fourteen_cities_on_four_qubits(make_instance):
    solution = solve(make_instance(14), starts=128)
    assert (solution.method, solution.summary()["qubits"]) == ("divide", 4)
    assert solution.gap < 0.05


@pytest.mark.parametrize("method", ["swap", "divide"])
def test_the_result_does_not_depend_on_the_cores(make_instance, method, monkeypatch):
    angles = []
    for workers in (1, 3):
        monkeypatch.setattr(methods, "_workers_that_fit", lambda *_, count=workers: count)
        angles.append(solve(make_instance(8), method, starts=48).angles)
    assert angles[0] == angles[1]


@pytest.mark.slow
def test_ten_cities_train_start_by_start_on_any_cores_after_a_forecast(make_instance, monkeypatch):
    angles, events = [], []
    for workers in (1, 3):
        monkeypatch.setattr(methods, "_workers_that_fit", lambda *_, count=workers: count)
        told = {"forecast": events.append, "progress": lambda *steps: events.append(steps)}
        angles.append(solve(make_instance(10), depth=3, starts=3, **told).angles)
    assert angles[0] == angles[1]
    seconds, first_step, *_ = events
    assert seconds > 0 and first_step == (1, 3 * 250)


@pytest.mark.parametrize("kind", ["qasm2", "qasm3"])
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.slow
def test_another_simulator_samples_the_same_tour(make_instance, tmp_path, method, kind):
    solution = solve(make_instance(5, symmetric=False), method)
    solution.save(tmp_path / "saved.json")
    loaded = load_solution(tmp_path / "saved.json")
    assert loaded.summary() == solution.summary()
    simulator = AerSimulator(seed_simulator=0)
    circuit = (qasm2 if kind == "qasm2" else qasm3).loads(export(loaded, kind))
    counts = (
        simulator.run(transpile(circuit, simulator, optimization_level=0), shots=2000)
        .result()
        .get_counts()
    )
    tours = loaded.decode(counts)
    assert tours.most_common(1)[0][0] == solution.tour
    assert tours[solution.tour] / 2000 == pytest.approx(solution.probability, abs=0.03)
    assert loaded.decode({bits[::-1]: n for bits, n in counts.items()}, "left") == tours
    exported = json.loads(export(loaded, "hamiltonian"))
    operator = SparsePauliOp.from_sparse_list(exported["terms"], exported["num_qubits"])
    energies = operator.to_matrix(sparse=True).diagonal().real
    assert energies[int(max(counts, key=counts.get), 2)] == pytest.approx(solution.length)


@pytest.mark.parametrize("objective", ["cvar", "gibbs", "energy"])
@pytest.mark.parametrize("method", ["swap", "onehot"])
def test_a_full_name_gets_the_tuned_recipe(make_instance, method, objective, monkeypatch):
    recipes, train = [], methods.train

    def watched(ansatz, lengths, starts, recipe, *rest):
        recipes.append(recipe)
        return train(ansatz, lengths, starts, recipe, *rest)

    monkeypatch.setattr(methods, "train", watched)
    full_name = f"vqtsp.training.objectives.{objective}"
    solve(make_instance(4), f"vqtsp.ansatz.{method}", objective=full_name, starts=1)
    assert recipes == [load_config().solve.recipes[method][objective]]


def test_divide_takes_the_energy_by_its_full_name(make_instance):
    solution = solve(make_instance(4), "divide", objective="vqtsp.training.objectives.energy")
    assert solution.summary()["objective"] == "energy"


def test_a_version_1_solution_still_opens():
    solution = load_solution(PROJECT / "tests/release/v0_1/solution-v1.json")
    assert (solution.names, solution.length) == (["a", "d", "b", "c"], 4)
    assert solution.decode({"010010": 3, "000000": 1}) == {(0, 3, 1, 2): 3, None: 1}
    counts = AerSimulator(seed_simulator=0).run(solution.circuit()).result().get_counts()
    assert max(counts, key=counts.get) == "010010"


@pytest.mark.parametrize(
    ("n", "options", "message"),
    [
        (13, {"method": "swap"}, "up to 12 cities: use the method 'divide'"),
        (12, {"method": "onehot"}, "up to 11 cities: use the method 'divide'"),
        (66, {}, "up to 65 cities"),
        (8, {"depth": 10**9}, "GB of memory"),
        (8, {"method": "divide", "starts": 10**12}, "GB of memory"),
        (5, {"method": "onehot", "depth": 2}, "takes no depth"),
        (5, {"method": "swop"}, "unknown ansatz 'swop'.*divide"),
        (5, {"objective": "gibs"}, "unknown objective 'gibs': use cvar, energy, gibbs"),
        (5, {"starts": 0}, "starts"),
    ],
)
def test_what_cannot_work_is_refused(make_instance, n, options, message):
    with pytest.raises(InputError, match=message):
        solve(make_instance(n), **options)
