from itertools import permutations

import numpy as np
import pytest

from vqtsp import InputError, Instance
from vqtsp.problem.generate import instance_seed, random_instance
from vqtsp.problem.tours import all_tours, exhaustive_optimum, tour_indices
from vqtsp.settings.instances import Weights

INTEGERS = Weights(low=10, high=50, integer=True)


@pytest.mark.parametrize("n", range(3, 8))
def test_all_tours_are_the_permutations_in_order(n):
    assert all_tours(n).tolist() == [[0, *rest] for rest in permutations(range(1, n))]
    assert tour_indices(all_tours(n)).tolist() == list(range(len(all_tours(n))))


def test_every_tied_tour_is_optimal():
    square = Instance([[0, 1, 2, 1], [1, 0, 1, 2], [2, 1, 0, 1], [1, 2, 1, 0]])
    assert exhaustive_optimum(square).length == 4
    assert exhaustive_optimum(square).tours == ((0, 1, 2, 3), (0, 3, 2, 1))
    assert len(exhaustive_optimum(Instance(np.ones((5, 5)))).tours) == 24


@pytest.mark.parametrize("seed", range(20))
def test_reversals_tie_despite_rounding(seed):
    instance = random_instance(7, seed, INTEGERS.but(integer=False))
    first, second = exhaustive_optimum(instance).tours
    assert first[1:] == second[:0:-1]


def test_direction_counts_when_distances_are_asymmetric():
    assert exhaustive_optimum(Instance([[0, 9, 1], [1, 0, 9], [9, 1, 0]])).tours == ((0, 2, 1),)


def test_generated_weights_are_symmetric_and_span_the_closed_range():
    matrix = random_instance(60, 1, INTEGERS).matrix
    assert (matrix == matrix.T).all()
    assert set(matrix[np.triu_indices(60, 1)]) == set(range(10, 51))


def test_each_instance_has_its_own_seed():
    seeds = {instance_seed(s, n, i) for s in (0, 1) for n in (4, 5) for i in range(10)}
    assert len(seeds) == 40


@pytest.mark.parametrize(
    ("matrix", "cause"),
    [
        ([[0, 1], [1, 0]], "at least 3"),
        (np.ones((3, 4)), "square"),
        ([[0, 1, 2], [1, 0], [2, 1, 0]], "not a table of numbers"),
        ([[0, 1, np.nan], [1, 0, 1], [1, 1, 0]], "city 0 to city 2 is nan"),
        ([[0, 1, 1], [-1, 0, 1], [1, 1, 0]], "city 1 to city 0 is -1"),
    ],
)
def test_a_bad_matrix_is_refused_with_its_cause(matrix, cause):
    with pytest.raises(InputError, match=cause):
        Instance(matrix)
