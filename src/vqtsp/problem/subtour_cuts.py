"""The exact optimum as an integer programme, after Dantzig, Fulkerson and Johnson (1954).

Each road is taken or not, and each city has two. The best such choice may fall apart into several
loops. Those loops are then forbidden, and the programme is solved again until one tour is left.

It is first solved in fractions of roads, which is fast. That gives a lower bound, and for each road
the least that taking it would add. Whole roads are then sought among the most promising only.
"""

from math import inf
from time import monotonic
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import Bounds, LinearConstraint, OptimizeResult, linprog, milp
from scipy.sparse import csr_array, eye_array, sparray, vstack
from scipy.sparse.csgraph import connected_components, depth_first_order

from vqtsp.problem.instance import Instance, Tour

LONGEST_COST = 1e6  # HiGHS stops at an absolute gap of 1e-6, which this scale makes negligible
ROUNDING = 1.0  # a generous bound on the error of a cost, in that scale
TAKEN = 1e-6  # a smaller share of a road is the solver's rounding
WEAKER = 1e-3  # than two roads, for a cut to be worth adding
FIRST_ROADS = 10  # for each city, among which a whole tour is first sought
STARTS = 8  # first cities, from each of which a good tour is sought
OPTIMAL, INFEASIBLE = 0, 2  # SciPy's codes


class Proof(NamedTuple):
    """The best tour found, and a length that no tour is below, or None if that tour is optimal."""

    tour: Tour
    bound: float | None


class _Roads(NamedTuple):
    """The programme's variables. Without `are_directed`, each stands for both ways."""

    cities: int
    tails: NDArray
    heads: NDArray
    lengths: NDArray
    are_directed: bool

    def only(self, kept: NDArray) -> "_Roads":
        tails, heads, lengths = self.tails[kept], self.heads[kept], self.lengths[kept]
        return self._replace(tails=tails, heads=heads, lengths=lengths)

    def graph(self, shares: NDArray) -> csr_array:
        taken = shares > TAKEN
        ends = self.tails[taken], self.heads[taken]
        return csr_array((shares[taken], ends), shape=(self.cities, self.cities))


def shortest_tour(instance: Instance, seconds: float = inf) -> Proof:
    """Prove an optimum, unless the time runs out. It needs a missing road if every tour does."""
    search = _Search(instance, monotonic() + seconds)
    try:
        while not search.prove():
            pass
    except TimeoutError:
        return Proof(search.best, search.bound)
    return Proof(search.best, None)


class _Search:
    """The best tour so far, a length that no tour is below, and the loops that are forbidden."""

    def __init__(self, instance: Instance, deadline: float) -> None:
        self.instance, self.deadline = instance, deadline
        self.best, self.bound, self.parts = good_tour(instance), 0.0, list[NDArray]()
        self.unit = 1.0  # the length that costs 1 in the programme

    @property
    def length(self) -> float:
        return self.instance.length(self.best)

    def prove(self) -> bool:
        """False if a tour turns out shorter than one road, which had then set too coarse a unit."""
        roads = _roads(self.instance, self.length)
        self.unit = (roads.lengths.max(initial=0) or 1) / LONGEST_COST
        if not len(roads.lengths) or not (fractions := self._without_loops(roads, are_whole=False)):
            return True
        added = np.where(fractions.x > TAKEN, 0, fractions.lower.marginals)
        shortest_with = self.unit * (fractions.fun + added - ROUNDING)  # of a tour with each road
        ranked = np.append(np.sort(shortest_with), inf)
        limit, count = -inf, FIRST_ROADS * roads.cities
        while limit < self.length:
            limit = min(self.length, ranked[min(count, len(ranked) - 1)])
            promising = roads.only(shortest_with <= limit)
            if whole := self._without_loops(promising, are_whole=True):
                tour = _walk(promising.graph(whole.x.round()), promising, self.instance.n)
                self.best = min(tour, self.best, key=self.instance.length)
            if roads.lengths.max() > self.length:
                return False
            self.bound, count = max(self.bound, min(limit, self.length)), 4 * count
        return True

    def _without_loops(self, roads: _Roads, are_whole: bool) -> OptimizeResult | None:
        """The best choice among these roads that does not fall apart, if there is one."""
        while (result := self._solved(roads, are_whole)).status == OPTIMAL:
            if not are_whole:
                self.bound = max(self.bound, self.unit * (result.fun - ROUNDING))
            loose = _loose_parts(roads.graph(result.x.round() if are_whole else result.x))
            if not loose:
                return result
            self.parts += loose
        if result.status != INFEASIBLE:
            raise TimeoutError
        return None

    def _solved(self, roads: _Roads, are_whole: bool) -> OptimizeResult:
        """`linprog` also tells what each road that it leaves out would add. `milp` does not."""
        if (seconds := self.deadline - monotonic()) <= 0:
            raise TimeoutError
        inside, most = _roads_inside(self.parts, roads)
        at_cities, needed = _roads_at_cities(roads)
        costs, options = roads.lengths / self.unit, {"time_limit": seconds}
        # The road between the two halves of a city that was split is always taken.
        least = ((roads.tails == 0) & (roads.heads == self.instance.n)).astype(float)
        if not are_whole:
            shares = np.column_stack([least, np.ones_like(least)])
            return linprog(costs, inside, most, at_cities, needed, shares, options=options)
        rules = LinearConstraint(inside, ub=most), LinearConstraint(at_cities, needed, needed)
        options["mip_rel_gap"] = 0
        bounds = Bounds(least, 1)
        return milp(costs, integrality=1, bounds=bounds, constraints=rules, options=options)


def _roads(instance: Instance, longest: float) -> _Roads:
    """Those that exist, and are no longer than a whole tour that is known."""
    n, lengths = instance.n, np.where(instance.missing, inf, instance.matrix)
    are_directed = not np.array_equal(lengths[1:, 1:], lengths[1:, 1:].T)
    if not are_directed and not np.array_equal(lengths[0], lengths[:, 0]):
        # As in an open path. Split city 0 into the start and a city n, the arrival.
        lengths = np.pad(lengths, (0, 1))
        lengths[:n, n] = lengths[:n, 0]
    is_useful = (lengths <= longest) & ~np.eye(len(lengths), dtype=bool)
    tails, heads = np.nonzero(is_useful if are_directed else np.triu(is_useful))
    return _Roads(len(lengths), tails, heads, lengths[tails, heads], are_directed)


def _roads_at_cities(roads: _Roads) -> tuple[sparray, NDArray]:
    """Which roads meet each city, and how many of them a tour takes."""
    cities = eye_array(roads.cities, format="csc")
    leaving, arriving = cities[:, roads.tails], cities[:, roads.heads]
    if roads.are_directed:
        return vstack([leaving, arriving]), np.ones(2 * roads.cities)
    return leaving + arriving, np.full(roads.cities, 2)


def _loose_parts(graph: csr_array) -> list[NDArray]:
    """Sets of cities, as masks, that less than two whole roads tie to the rest."""
    loops, loop_of_city = connected_components(graph, directed=False)
    if loops > 1:
        return [loop_of_city == loop for loop in range(loops)]
    # Stoer and Wagner's search for the weakest cut, which meets other weak ones on its way.
    ties, parts = (graph + graph.T).toarray(), []
    members = np.eye(len(ties), dtype=bool)
    while len(ties) > 1:
        pull, order = np.zeros(len(ties)), []
        for _ in ties:  # the group that is tied most strongly to those before it comes next
            order.append(pull.argmax())
            pull += ties[order[-1]]
            pull[order[-1]] = -inf
        *_, before, last = order
        if ties[last].sum() < 2 - WEAKER:
            parts.append(members[last].copy())
        members[before] |= members[last]
        ties[before] = ties[:, before] = ties[before] + ties[last]
        ties[before, before] = 0
        kept = np.arange(len(ties)) != last
        ties, members = ties[np.ix_(kept, kept)], members[kept]
    return parts


def _roads_inside(parts: list[NDArray], roads: _Roads) -> tuple[csr_array, NDArray]:
    """Which roads lie within each part, and the most that a tour takes: one fewer than cities."""
    sides = [part if 2 * part.sum() <= len(part) else ~part for part in parts]  # the shorter sums
    masks = np.array(sides, bool).reshape(-1, roads.cities)
    inside = masks[:, roads.tails] & masks[:, roads.heads]
    return csr_array(inside, dtype=float), masks.sum(axis=1) - 1


def _walk(graph: csr_array, roads: _Roads, n: int) -> Tour:
    order, _ = depth_first_order(graph, 0, directed=roads.are_directed)
    start, *others = order.tolist()
    if others[0] == n:  # it set out towards the arrival
        others.reverse()
    return start, *(city for city in others if city != n)


def good_tour(instance: Instance) -> Tour:
    """Quickly and with no proof: by nearest neighbours, improved. It is written from city 0."""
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
