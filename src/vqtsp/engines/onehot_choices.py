"""Which tour each sequence of the one-hot circuit's choices builds."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from vqtsp.problem.tours import tour_indices


@lru_cache(maxsize=4)
def choice_of_each_tour(positions: int, transposed: bool, reversed_chain: bool) -> NDArray:
    """For each tour, the column of the joint distribution of choices that builds it."""
    tours = np.array([[0, 1, 2], [0, 2, 1]], dtype=np.int8)
    for city in range(3, positions + 1):
        grown = np.tile(np.pad(tours, ((0, 0), (0, 1)), constant_values=city), (city, 1, 1))
        for place in range(1, city):
            grown[place - 1][:, [place, city]] = grown[place - 1][:, [city, place]]
        tours = (grown[::-1] if reversed_chain else grown).reshape(-1, city + 1)
    if transposed:
        tours = tours.argsort(axis=1).astype(np.int8)  # the inverse of each permutation
    return np.argsort(tour_indices(tours))
