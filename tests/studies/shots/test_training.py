"""Training from shots and its control, on cases whose answers are known by other means."""

import numpy as np
import pytest

from vqtsp import Instance
from vqtsp.engines.slow import tour_probabilities
from vqtsp.settings.config import load_config
from vqtsp.settings.training import ObjectiveChoice
from vqtsp.studies.shots import trained
from vqtsp.studies.shots.plan import Shots
from vqtsp.tasks.storage import read_csv, read_instances

CONFIG = load_config()
SHOTS = CONFIG.extensions.section("shots", Shots)
OPTIMAL, CROSSING = 0, 1  # rows of the tours: 0 1 2 3 and 0 1 3 2


def test_the_first_hit_needs_only_one_shot():
    hits = np.array([[0, 0, 1, 1], [1, 0, 0, 0], [0, 0, 0, 0]], dtype=bool)
    assert trained.first_true(hits).tolist() == [3, 1, np.inf]


def test_shots_are_counted_one_by_one_and_angles_only_once_paid_for(monkeypatch, ring):
    """Two runs draw four shots an iteration. Zero angles leave the first tour, which is optimal."""
    on_optimal, on_crossing = np.zeros(6), np.array([np.pi / 2, np.pi / 2, 0, 0, 0, 0])
    miss, hit = CROSSING, OPTIMAL
    script = [
        ([on_optimal, on_crossing], [[miss, hit, miss, miss], [miss] * 4]),
        ([on_optimal, on_optimal], [[miss] * 4, [miss, miss, miss, hit]]),
        ([on_crossing, on_crossing], [[miss] * 4, [miss] * 4]),
    ]

    def scripted(*arguments):
        *_, iterations = arguments
        assert iterations == len(script)  # an objective's schedule is spread over these
        return (map(np.array, step) for step in script)

    monkeypatch.setattr(trained, "train_from_shots", scripted)
    runs = trained.shot_runs({5: Instance(ring)}, 2, 0)._replace(theta=np.array([on_crossing] * 2))
    monkeypatch.setattr(trained, "shot_runs", lambda *_: runs)
    setting = trained.ShotSetting(ObjectiveChoice(), shots=2, rate=1)
    found = trained.curves({5: Instance(ring)}, 2, SHOTS.but(budget=10), setting, 0)
    assert found.to_dict("list") == {
        "instance": [5] * 5,
        "evaluations": [1, 2, 4, 8, 10],
        "held": [0, 0.5, 0.5, 1, 1],
        "likeliest": [0, 0, 0.5, 1, 1],
    }


def test_the_control_has_the_exact_chances_of_the_starting_gates(ring_table, tmp_path):
    trained.leave_untrained(ring_table, starts=8, budget=4, seed=1, table=tmp_path / "out.csv")
    found = read_csv(tmp_path / "out.csv")
    ansatz, _, starts, _ = trained.shot_runs(read_instances(ring_table), 8, 1)
    states = [tour_probabilities(ansatz.circuit(theta), ansatz.encoding) for theta in starts]
    optimal = [(0, 1, 2, 3), (0, 3, 2, 1)]
    miss = np.array([1 - sum(map(state.get, optimal)) for state in states])
    assert found["held"].tolist() == pytest.approx([1 - np.mean(miss**k) for k in (1, 2, 4)], 1e-5)
    assert set(found["likeliest"]) == {np.mean([max(s, key=s.get) in optimal for s in states])}
    assert set(found["method"]) == {"untrained"}


def test_training_from_shots_starts_at_the_control_and_is_tuned(ring_table, tmp_path):
    study = SHOTS.but(budget=2048, shots=[16], rates=[1e-9, 1.5], starts=8)
    trained.tune_and_train(ring_table, ring_table, "energy", study, 1, tmp_path / "trained.csv")
    trained.leave_untrained(ring_table, 8, 2048, 1, tmp_path / "control.csv")
    tuned, control = read_csv(tmp_path / "trained.csv"), read_csv(tmp_path / "control.csv")
    assert list(tuned) == list(control)
    assert tuned["evaluations"].tolist() == control["evaluations"].tolist()
    assert set(tuned["setting"]) == {"16 shots, a 1.5"}
    first, *_, last = tuned["likeliest"]
    assert first == control["likeliest"].mean() < last
