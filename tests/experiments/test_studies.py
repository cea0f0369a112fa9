"""The stages behind the published numbers, on cases whose answers are known by other means."""

import json
from itertools import islice, permutations

import numpy as np
import pandas as pd
import pytest

from vqtsp import Instance, OneHotAnsatz, SwapAnsatz
from vqtsp.audit import exact_checks
from vqtsp.engines.gate_level import tour_probabilities
from vqtsp.paper.resources import count as resources
from vqtsp.settings.config import load_config
from vqtsp.settings.instances import Draw
from vqtsp.settings.training import ObjectiveChoice
from vqtsp.solving.methods import Outcome
from vqtsp.studies import gates
from vqtsp.studies.divide import gaps as divide
from vqtsp.studies.scaling import gradients
from vqtsp.studies.shots import classical, trained as shots, untrained
from vqtsp.tasks import instances
from vqtsp.tasks.storage import read_csv, read_instances

CONFIG = load_config()
# Four cities on a ring. Its two directions have the length 4, and the other four tours have 6.
RING = [[0, 1, 2, 1], [1, 0, 1, 2], [2, 1, 0, 1], [1, 2, 1, 0]]
OPTIMAL, CROSSING = 0, 1  # rows of the tours: 0 1 2 3 and 0 1 3 2


@pytest.fixture
def ring_table(tmp_path):
    users, table = tmp_path / "users.json", tmp_path / "ring.csv"
    users.write_text(json.dumps([{"matrix": RING, "names": list("abcd")}]))
    instances.run(
        4, Draw(seed=0, weights=CONFIG.instances.weights, first=0, count=1), [users], table
    )
    return table


def test_a_users_instance_is_listed_with_its_optima(ring_table):
    assert pd.read_csv(ring_table, dtype=str, keep_default_na=False).to_dict("records") == [
        {"instance": "0", "seed": "", "distance_matrix": str(RING)}
        | {"optimal_length": "4", "optimal_tours": "[[0, 1, 2, 3], [0, 3, 2, 1]]"}
        | {"city_names": '["a", "b", "c", "d"]'}
    ]


def test_drawn_instances_follow_from_their_listed_seeds(tmp_path):
    draw = Draw(seed=1, weights=CONFIG.instances.weights, first=7, count=2)
    instances.run(5, draw, [], tmp_path / "n5.csv")
    table = read_csv(tmp_path / "n5.csv")
    assert table["instance"].tolist() == [7, 8]
    for row in table.itertuples():
        matrix = np.array(json.loads(row.distance_matrix))
        edges = np.random.default_rng(row.seed).integers(10, 51, 10)
        assert matrix[np.triu_indices(5, 1)].tolist() == edges.tolist()
        lengths = [matrix[tour, np.roll(tour, 1)].sum() for tour in permutations(range(5))]
        assert row.optimal_length == min(lengths)


def test_resources_are_those_of_table_1(monkeypatch):
    monkeypatch.setattr(resources, "SIZES", [6])
    table = resources.resource_table().set_index(["ansatz", "n", "depth"])
    assert table.index.get_level_values("depth").tolist() == [1, 2, 5, 10, 30, 0]
    # The five X gates write the codes 0 to 4.
    assert table.loc["swap", 6, 10].tolist() == [16, 40, 40 + 5, 0, 120]
    assert table.loc["onehot", 6, 0].tolist() == [25, 10, 24, 22, 29]


def test_transpiled_gates_are_seven_cx_for_each_controlled_swap(tmp_path, make_instance):
    gates.run([4], [2], tmp_path / "gates.csv")
    swap, onehot = read_csv(tmp_path / "gates.csv").to_dict("records")
    assert (swap["parameters"], swap["cx"]) == (4, 7 * 8)
    assert (onehot["parameters"], onehot["cx"]) == (3, 7 * 4 + 8)
    rewired = OneHotAnsatz(make_instance(4), transposed=True, reversed_chain=True)
    assert gates.transpiled_counts(rewired).items() <= onehot.items()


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


def test_checkpoints_double_and_end_at_the_budget():
    assert (classical.checkpoints(8), classical.checkpoints(6)) == ([1, 2, 4, 8], [1, 2, 4, 6])


def test_two_opt_takes_the_first_gain_and_restarts_when_stuck():
    class Fixed:
        def permutation(self, size):
            return np.array([0, 2, 1])

    tried = [
        "".join(map(str, tour)) for tour in islice(classical.two_opt(Instance(RING), Fixed()), 8)
    ]
    start, no_gain, gain, stuck = "0132", ["0312", "0231"], "0123", ["0213", "0321", "0132"]
    assert tried == [start, *no_gain, gain, *stuck, start]


def test_the_classical_chances_on_a_ring(ring_table, tmp_path):
    classical.run(ring_table, starts=600, budget=4, seed=0, table=tmp_path / "out.csv")
    held = read_csv(tmp_path / "out.csv").pivot(
        index="evaluations", columns="method", values="held"
    )
    assert held["random tours"].to_dict() == pytest.approx({1: 1 / 3, 2: 5 / 9, 4: 65 / 81})
    # The first move uncrosses two of the four crossing tours, and the third move the others.
    assert held["2-opt"].to_dict() == pytest.approx({1: 1 / 3, 2: 2 / 3, 4: 1}, abs=0.05)


def test_the_first_hit_needs_only_one_shot():
    hits = np.array([[0, 0, 1, 1], [1, 0, 0, 0], [0, 0, 0, 0]], dtype=bool)
    assert shots.first_true(hits).tolist() == [3, 1, np.inf]


def test_shots_are_counted_one_by_one_and_angles_only_once_paid_for(monkeypatch):
    """Two runs draw four shots an iteration. Zero angles leave the first tour, which is optimal."""
    on_optimal, on_crossing = np.zeros(6), np.array([np.pi / 2, np.pi / 2, 0, 0, 0, 0])
    miss, hit = CROSSING, OPTIMAL
    script = [
        ([on_optimal, on_crossing], [[miss, hit, miss, miss], [miss] * 4]),
        ([on_optimal, on_optimal], [[miss] * 4, [miss, miss, miss, hit]]),
        ([on_crossing, on_crossing], [[miss] * 4, [miss] * 4]),
    ]

    def scripted(*arguments):
        *_, iterations, _ = arguments
        assert iterations == len(script)  # an objective's schedule is spread over these
        return (map(np.array, step) for step in script)

    monkeypatch.setattr(shots, "train_from_shots", scripted)
    runs = shots.shot_runs({5: Instance(RING)}, 2, 0)._replace(theta=np.array([on_crossing] * 2))
    monkeypatch.setattr(shots, "shot_runs", lambda *_: runs)
    setting = shots.ShotSetting(ObjectiveChoice(), shots=2, rate=1)
    found = shots.curves({5: Instance(RING)}, 2, CONFIG.extensions.shots.but(budget=10), setting, 0)
    assert found.to_dict("list") == {
        "instance": [5] * 5,
        "evaluations": [1, 2, 4, 8, 10],
        "held": [0, 0.5, 0.5, 1, 1],
        "likeliest": [0, 0, 0.5, 1, 1],
    }


def test_the_control_has_the_exact_chances_of_the_starting_gates(ring_table, tmp_path):
    untrained.run(ring_table, starts=8, budget=4, seed=1, table=tmp_path / "out.csv")
    found = read_csv(tmp_path / "out.csv")
    ansatz, _, starts, _ = shots.shot_runs(read_instances(ring_table), 8, 1)
    states = [tour_probabilities(ansatz.circuit(theta), ansatz.encoding) for theta in starts]
    optimal = [(0, 1, 2, 3), (0, 3, 2, 1)]
    miss = np.array([1 - sum(map(state.get, optimal)) for state in states])
    assert found["held"].tolist() == pytest.approx([1 - np.mean(miss**k) for k in (1, 2, 4)], 1e-5)
    assert set(found["likeliest"]) == {np.mean([max(s, key=s.get) in optimal for s in states])}
    assert set(found["method"]) == {"untrained"}


def test_training_from_shots_starts_at_the_control_and_is_tuned(ring_table, tmp_path):
    study = CONFIG.extensions.shots.but(budget=2048, shots=[16], rates=[1e-9, 1.5], starts=8)
    shots.run(ring_table, ring_table, "energy", study, 1, tmp_path / "trained.csv")
    untrained.run(ring_table, 8, 2048, 1, tmp_path / "control.csv")
    trained, control = read_csv(tmp_path / "trained.csv"), read_csv(tmp_path / "control.csv")
    assert list(trained) == list(control)
    assert trained["evaluations"].tolist() == control["evaluations"].tolist()
    assert set(trained["setting"]) == {"16 shots, a 1.5"}
    first, *_, last = trained["likeliest"]
    assert first == control["likeliest"].mean() < last


def test_the_gradients_variance_matches_a_closed_form(tmp_path):
    """At three cities and two layers, the standardised energy is ±cos 2θ of the first angle."""
    one_way = [[0, 1, 5], [5, 0, 1], [1, 5, 0]]
    angles = np.array([[0.1, 2], [0.7, 3], [1.9, 4]])
    found = gradients.gradient_variance(SwapAnsatz(Instance(one_way), 2), angles)
    assert found == pytest.approx(np.var(2 * np.sin([0.2, 1.4, 3.8]), ddof=1), rel=1e-5)
    table = pd.DataFrame({"instance": [4], "distance_matrix": [str(one_way)]})
    table.to_csv(tmp_path / "n3.csv")
    gradients.run(tmp_path / "n3.csv", [2], 4000, 0, tmp_path / "out.csv")
    assert read_csv(tmp_path / "out.csv").to_dict("records") == [
        {"n": 3, "depth": 2, "instance": 4, "variance": pytest.approx(2, rel=0.05)}
    ]


def test_divide_reports_the_start_with_the_lowest_energy(ring_table, tmp_path, monkeypatch):
    blank = Outcome._make([None] * len(Outcome._fields))
    ends = {2: (0, 1, 2, 3), 1: (0, 1, 3, 2), 3: (0, 3, 2, 1), 4: None}
    trained = [(blank._replace(rank=(rank,), tour=tour), []) for rank, tour in ends.items()]
    monkeypatch.setattr(divide, "train_all", lambda *_, **__: trained)
    divide.run(ring_table, 4, CONFIG.solve.divide, 0, tmp_path / "out.csv")
    assert read_csv(tmp_path / "out.csv").to_dict("records") == [
        {"n": 4, "instance": 0, "qubits": 2, "starts": 4, "valid": 0.75, "gap": 50, "median_gap": 0}
    ]
