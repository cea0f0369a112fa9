from vqtsp.paper.claims import find_claims
from vqtsp.paper.resources import count
from vqtsp.paper.resources.count import resource_table
from vqtsp.paper.resources.report import agreement, resource_findings


def test_resources_are_those_of_table_1(monkeypatch):
    monkeypatch.setattr(count, "SIZES", [6])
    table = count.resource_table().set_index(["ansatz", "n", "depth"])
    assert table.index.get_level_values("depth").tolist() == [1, 2, 5, 10, 30, 0]
    # The five X gates write the codes 0 to 4.
    assert table.loc["swap", 6, 10].tolist() == [16, 40, 40 + 5, 0, 120]
    assert table.loc["onehot", 6, 0].tolist() == [25, 10, 24, 22, 29]


def test_a_wrong_count_shows_in_the_finding():
    counts = resource_table().query("n == 4").copy()
    counts.loc[counts["depth"] == 2, "qubits"] += 1
    assert "swap ansatz, 4 of the paper's 5 formulas give the count of all 5" in resource_findings(
        counts
    )


def test_the_built_circuits_have_the_counts_of_table_1():
    counts = resource_table().query("n <= 7")
    claims = find_claims("formula")
    assert len(claims) == 10
    assert all(agreement(claim, counts).all() for claim in claims)
