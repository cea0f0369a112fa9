"""A repeated run against the raw results, and against the committed data."""

import pytest

from vqtsp import Instance
from vqtsp.settings.config import load_config
from vqtsp.settings.training import Task
from vqtsp.tasks.compare import keep_rates, keep_runs
from vqtsp.tasks.storage import read_csv, write_csv
from vqtsp.verify.rerun import _lists, rerun
from vqtsp.workflow import keep


@pytest.mark.parametrize("in_bulk", [False, True])
def test_raw_results_must_be_exact_and_data_right_to_their_digits(
    in_bulk, ring, ring_table, tmp_path
):
    circuit = {"variant": "default", "ansatz": "swap", "n": 4, "depth": 3, "in_bulk": in_bulk}
    recipe = load_config().training.but(steps=3)
    task = Task(**circuit, table=ring_table.name, first=0, count=1, starts=3, seed=0, recipe=recipe)
    results, data = tmp_path / "results", tmp_path / "data"
    name, column = ("rates.csv", "mean_p_optimal") if in_bulk else ("runs.csv", "p_optimal")

    def matches():
        return rerun(task, Instance(ring), 1, results, data)["matches_stored"]

    def shift(path, by):
        table = read_csv(path)
        write_csv(path, table.assign(**{column: table[column] + by}))

    assert matches() is None
    if in_bulk:
        keep_rates([task], [ring_table], results / name)
    else:
        keep_runs([task], [ring_table], results / name, results / "angles.npz")
    keep.run(results / name, data / name)
    assert matches() is True
    shift(results / name, 1e-12)
    assert matches() is False
    (results / name).unlink()
    assert matches() is True
    shift(data / name, 1e-5)
    assert matches() is False


def test_a_run_without_an_energy_equals_its_stored_row(tmp_path):
    path = tmp_path / "runs.csv"
    path.write_text("start,energy\n0,\n1,2.5\n")
    found = [_lists(path, {"start": start, "energy": float("nan")}) for start in (0, 1)]
    assert found == [True, False]


@pytest.mark.parametrize(
    ("text", "matches"),
    [
        ("start,p_optimal\n0,0.5\n1,0.25\n", True),
        ("start,p_optimal\n1,0.25\n1,0.5\n", False),  # the run stands twice
        ("start,p_optimal\n1,a quarter\n", False),
        ("start\n1\n", False),
        ("something else\n1\n", False),
    ],
)
def test_a_damaged_table_confirms_no_run(text, matches, tmp_path):
    path = tmp_path / "runs.csv"
    path.write_text(text)
    assert _lists(path, {"start": 1, "p_optimal": 0.25}) is matches
