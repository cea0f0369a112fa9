from vqtsp import OneHotAnsatz
from vqtsp.paper.resources.transpiled import transpiled_counts
from vqtsp.studies.budgets import count
from vqtsp.tasks.storage import read_csv


def test_transpiled_gates_are_seven_cx_for_each_controlled_swap(tmp_path, make_instance):
    count.run([4], [2], tmp_path / "gates.csv")
    swap, onehot = read_csv(tmp_path / "gates.csv").to_dict("records")
    assert (swap["parameters"], swap["cx"]) == (4, 7 * 8)
    assert (onehot["parameters"], onehot["cx"]) == (3, 7 * 4 + 8)
    rewired = OneHotAnsatz(make_instance(4), transposed=True, reversed_chain=True)
    assert transpiled_counts(rewired).items() <= onehot.items()
