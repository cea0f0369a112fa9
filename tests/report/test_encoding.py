"""The numbers of the notebooks on the encodings, the instances and the real jobs, by hand."""

import numpy as np
import pandas as pd

from vqtsp import Instance, SwapAnsatz
from vqtsp.paper import encoding
from vqtsp.paper.examples import FOUR_CITIES, one_run
from vqtsp.paper.instances import report as instances
from vqtsp.paper.nmr import tables as nmr
from vqtsp.paper.resources.count import resource_table
from vqtsp.paper.resources.report import resource_findings


def test_the_three_terms_of_each_kind_of_string():
    strings = encoding.spectrum(FOUR_CITIES).set_index("qubits")
    assert strings.loc["10 00 01"].tolist() == ["2 1 3", "a tour", 12 + 15 + 25 + 20, 0, 0]
    assert strings.loc["10 10 10"].tolist() == ["2 2 2", "a repeated city", 24, 3, 0]
    assert strings.loc["00 11 00"].tolist() == ["1 ? 1", "an invalid code", 60, 1, 1]
    assert (strings["kind"] == "a tour").sum() == 6


def test_the_smallest_safe_penalty():
    # With all edges 10, an invalid code in the middle saves two edges for one unit of penalty.
    assert encoding.smallest_safe_penalty(encoding.spectrum(Instance(np.full((4, 4), 10)))) == 20
    strings = encoding.spectrum(FOUR_CITIES)
    least = encoding.smallest_safe_penalty(strings)
    lowest = [encoding.with_energy(strings, least + step)["kind"].iloc[0] for step in (-0.1, 0.1)]
    assert [kind == "a tour" for kind in lowest] == [False, True]


def test_the_costs_against_their_formulas():
    costs = encoding.costs_by_size().set_index(["encoding", "n"])
    # n² fields. Pairs: within a position, within a city, and two cities in neighbouring positions.
    assert costs.loc["one-hot", 6].tolist() == [36, 36 + 2 * 6 * 15 + 6 * 30, 2]
    assert costs.loc["one-hot, city 0 fixed", 6].tolist() == [25, 25 + 2 * 5 * 10 + 4 * 20, 2]
    # Three fields a register. Neighbours have 3 × 3 terms, and the other pairs the 3 that repeat.
    assert costs.loc["binary", 5].tolist() == [8, 4 * 3 + 3 * 9 + 3 * 3, 4]
    assert "44 qubits where one-hot has 121" in encoding.cost_finding(costs.reset_index())


def test_the_example_run_ends_on_the_optimum():
    run = one_run(SwapAnsatz(FOUR_CITIES, 3), learning_rate=0.2, steps=100)
    assert run.loc[run["length"] == 72, "after training"].sum() > 0.99


def test_the_chance_of_a_guess():
    table = pd.DataFrame({"optimal_tours": ["[1, 2]", "[1, 2, 3, 4]"]})
    assert "3.0 are optimal" in instances.instance_findings({4: table})
    assert "succeeds 50.0%" in instances.instance_findings({4: table})


def test_a_wrong_count_shows_in_the_finding():
    counts = resource_table().query("n == 4").copy()
    counts.loc[counts["depth"] == 2, "qubits"] += 1
    assert "swap ansatz, 4 of the paper's 5 formulas give the count of all 5" in resource_findings(
        counts
    )


def test_the_findings_on_real_jobs_and_random_starts():
    first, second = np.array([0.6, 0.4]), np.array([0.4, 0.6])
    assert "up to 0.20 in a" in nmr.scatter_findings(first, second, 50)
    assert nmr.scatter_findings(first, second, 50).endswith("at most 0.10.")
    errors = {"corrected": ["first", "second", "older"], "raw": [0.1, 0.3, 9], "ibu": 0.05}
    found = nmr.real_mitigation_findings(pd.DataFrame(errors | {"inversion": 0.01}))
    assert "from 0.200 to 0.050 with IBU, and to 0.010" in found
    runs = pd.DataFrame({"penalty": [1, 1, 2, 2], "start": [0, 1] * 2, "optimal": [0, 0, 0, 1]})
    assert "50.0% of 2 emulated runs end on an optimum, at λ = 2" in nmr.random_start_findings(runs)


def test_tours_are_listed_shortest_first():
    table = pd.DataFrame({"distance_matrix": [str(FOUR_CITIES.matrix.tolist())]})
    assert instances.tours_by_length(table).iloc[0].tolist() == [0, 2, 1, 3, 72]
