"""A good tour quickly, with no proof: nearest neighbours, improved by reversing stretches."""

import numpy as np
from numpy.typing import NDArray

from vqtsp.problem.instance import Instance, Tour

STARTS = 8


def good_tour(instance: Instance) -> Tour:
    """The best from a few first cities, written from city 0."""
    firsts = np.unique(np.linspace(0, instance.n - 1, STARTS).astype(int))
    tours = [_improved(_by_nearest_neighbours(instance, first), instance) for first in firsts]
    best = min(tours, key=lambda tour: instance.length(tour.tolist()))
    return tuple(np.roll(best, -best.argmin()).tolist())


def _by_nearest_neighbours(instance: Instance, first: int) -> NDArray:
    tour, is_visited = [first], np.zeros(instance.n, bool)
    for _ in range(instance.n - 1):
        is_visited[tour[-1]] = True
        tour.append(int(np.where(is_visited, np.inf, instance.matrix[tour[-1]]).argmin()))
    return np.array(tour)


def _improved(tour: NDArray, instance: Instance) -> NDArray:
    """Reverse the stretch after place i up to place j, for the best pair, while that pays."""
    distances = instance.matrix
    while True:
        following = np.roll(tour, -1)
        ahead, back = distances[tour, following], distances[following, tour]
        turning = np.cumsum(back - ahead)  # the cost of driving the first roads the other way
        added = distances[np.ix_(tour, tour)] + distances[np.ix_(following, following)]
        change = added - ahead[:, None] - ahead + np.roll(turning, 1) - turning[:, None]
        i, j = np.unravel_index(np.triu(change, 2).argmin(), change.shape)
        changed = np.concatenate([tour[: i + 1], tour[j:i:-1], tour[j + 1 :]])
        if instance.length(changed.tolist()) >= instance.length(tour.tolist()):
            return tour
        tour = changed
