import pandas as pd
import pytest

from vqtsp import solve
from vqtsp.settings.config import load_config
from vqtsp.solving.methods import Outcome
from vqtsp.studies.divide import gaps
from vqtsp.tasks.storage import read_csv

CONFIG = load_config()


def test_divide_reports_the_start_with_the_lowest_energy(ring_table, tmp_path, monkeypatch):
    blank = Outcome._make([None] * len(Outcome._fields))
    ends = {2: (0, 1, 2, 3), 1: (0, 1, 3, 2), 3: (0, 3, 2, 1), 4: None}
    trained = [blank._replace(rank=(rank,), tour=tour) for rank, tour in ends.items()]
    monkeypatch.setattr(gaps, "train_all", lambda *_, **__: trained)
    gaps.divide_and_conquer(ring_table, 4, CONFIG.solve.divide, 0, tmp_path / "out.csv")
    assert read_csv(tmp_path / "out.csv").to_dict("records") == [
        {"n": 4, "instance": 0, "qubits": 2, "starts": 4, "valid": 0.75, "gap": 50, "median_gap": 0}
    ]


def test_a_huge_road_is_tempered_as_in_solve(make_instance, tmp_path):
    matrix = make_instance(8).matrix.copy()
    matrix[1, 2] = matrix[2, 1] = 1e9
    solution = solve(matrix, "divide", starts=1)
    row = {"instance": 0, "distance_matrix": str(matrix.tolist())}
    pd.DataFrame([row | {"optimal_length": solution.optimal_length}]).to_csv(tmp_path / "n8.csv")
    gaps.divide_and_conquer(tmp_path / "n8.csv", 1, CONFIG.solve.divide, 0, tmp_path / "out.csv")
    assert read_csv(tmp_path / "out.csv")["gap"].item() == pytest.approx(100 * solution.gap)
