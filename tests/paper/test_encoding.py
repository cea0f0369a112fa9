"""The numbers of the notebook on the encodings, by hand."""

import numpy as np
import pytest

from vqtsp import Instance
from vqtsp.paper import encoding
from vqtsp.paper.examples import FOUR_CITIES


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


@pytest.mark.slow
def test_the_costs_against_their_formulas():
    costs = encoding.costs_by_size().set_index(["encoding", "n"])
    # n² fields. Pairs: within a position, within a city, and two cities in neighbouring positions.
    assert costs.loc["one-hot", 6].tolist() == [36, 36 + 2 * 6 * 15 + 6 * 30, 2]
    assert costs.loc["one-hot, city 0 fixed", 6].tolist() == [25, 25 + 2 * 5 * 10 + 4 * 20, 2]
    # Three fields a register. Neighbours have 3 × 3 terms, and the other pairs the 3 that repeat.
    assert costs.loc["binary", 5].tolist() == [8, 4 * 3 + 3 * 9 + 3 * 3, 4]
