"""The exact optimum of a user's instance."""

import warnings
from fractions import Fraction
from math import gcd, inf, remainder
from time import monotonic
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from vqtsp.errors import InputError
from vqtsp.limits import MAX_HELD_KARP_CITIES
from vqtsp.problem import held_karp
from vqtsp.problem.instance import Instance, Tour
from vqtsp.problem.rescaling import tempered
from vqtsp.readers.read import read_instance
from vqtsp.solving.trip import City, Route, Trip

DROWNING = 1e6  # the integer programme loses the short distances beside some so many times longer
TOLERANCE = 1e-9  # of the longest road: the integer programme may miss a smaller saving
NEGLIGIBLE = 1e-5  # of the longest road, in the search for a step that all distances share
EVERY_WHOLE_NUMBER = 2**53  # up to here, a float holds each


class Yardstick(NamedTuple):
    """What a classical solver found.

    Attributes:
        route: The shortest that it found, or None if it found none.
        is_proved: Whether that is optimal, or there is none. A time limit may prevent a proof, and
            so may distances with more digits than the solver resolves.
        bound: A length that no route is below.
    """

    route: Route | None
    is_proved: bool
    bound: float


def exact(
    problem: Any,
    *,
    start: City | None = None,
    open: bool = False,
    end: City | None = None,
    time_limit: float | None = None,
) -> tuple[Tour, float]:
    """Find an optimal tour classically, and prove it.

    Up to 20 cities this is Held and Karp's dynamic programme. Beyond, it is an integer programme,
    which takes seconds for a hundred cities and may take hours for several hundred. It resolves
    nine digits. If the distances need more, a warning says that the tour is not proved.

    Args:
        problem: An `Instance`, or anything that `read_instance` reads.
        start: The city where the tour begins: a name as a string, or an index from 0. The default
            is the first city.
        open: Whether to find a path that does not return to its start.
        end: The city where an open path ends. The default is wherever that is shortest.
        time_limit: Seconds, after which the integer programme gives its best tour. A warning then
            says that it is not proved, and gives a lower bound.

    Returns:
        The tour, as city indices from its start, and its length.

    Raises:
        InputError: The problem cannot be read or has no tour, or a city is unknown.
    """
    trip = Trip(read_instance(problem), start, open, end)
    route, doubt, bound = required_route(trip, time_limit)
    if doubt:
        message = f"{doubt}: this tour is not proved optimal, but none is below {bound:.12g}"
        warnings.warn(message, stacklevel=2)
    return route.tour, route.length


def required_route(trip: Trip, time_limit: float | None) -> tuple[Route, str, float]:
    """The shortest route, why it is not proved if it is not, and a bound. No route is an error."""
    if time_limit is not None and not time_limit > 0:
        raise InputError(f"the time limit must be above 0 seconds, not {time_limit!r}")
    route, is_proved, bound = shortest_route(trip, time_limit or inf)
    what = "path" if trip.open else "tour"
    if not route and is_proved:
        cause = trip.dead_end() or "each one needs a missing road"
        raise InputError(f"there is no {what}: {cause}")
    if not route:
        raise InputError(f"the time ran out before a {what} without a missing road was found")
    is_close = bound >= route.length * (1 - TOLERANCE)
    doubt = "the last digits of the distances were not resolved" if is_close else "the time ran out"
    return route, "" if is_proved else doubt, bound


def shortest_route(trip: Trip, seconds: float = inf) -> Yardstick:
    """Floats lose small differences beside a huge number, so gentler distances are solved too."""
    closed, deadline = trip.closed, monotonic() + seconds
    tour, bound = _solved(closed, seconds)
    is_proved, tours = bound is None, [tour]
    scale = closed.length(tour) if closed.is_open(tour) else 0
    for each in dict.fromkeys([trip.without_offset().closed, tempered(closed)]):
        is_drowned = DROWNING * each.matrix[~each.missing].max() < scale
        if each is not closed and (is_drowned or closed.n <= MAX_HELD_KARP_CITIES):
            finer, unfinished = _solved(each, deadline - monotonic())
            is_proved, tours = is_proved and unfinished is None, [*tours, finer]
    # Those two need not rank every tour as the user's distances do, so they prove nothing.
    if is_proved and scale and not _is_resolved(closed, tour):
        is_proved = False
        if levelled := _with_low_levels(closed, tour):
            finer, unfinished = _solved(levelled, deadline - monotonic())
            is_proved, tours = unfinished is None and _is_resolved(levelled, finer), [*tours, finer]
    route = trip.route(min(tours, key=lambda tour: _unrounded_length(closed, tour)))
    length = route.length if route else inf
    if is_proved:
        return Yardstick(route, True, length)
    return Yardstick(route, False, min(inf if bound is None else bound, length * (1 - TOLERANCE)))


def _solved(instance: Instance, seconds: float) -> tuple[Tour, float | None]:
    """The best tour, and a lower bound if the time ran out."""
    if instance.n <= MAX_HELD_KARP_CITIES:
        return held_karp.HeldKarp(instance).shortest(), None
    from vqtsp.problem.subtour_cuts import shortest_tour  # SciPy takes a second to load

    return shortest_tour(instance, seconds)


def _useful_roads(instance: Instance, tour: Tour) -> NDArray:
    """A mask. No shorter tour has a road that is longer than all of this one."""
    exists = ~instance.missing & ~np.eye(instance.n, dtype=bool)
    return exists & (instance.matrix <= instance.length(tour))


def _is_resolved(instance: Instance, tour: Tour) -> bool:
    """Whether the solver that found this tour could tell the distances apart."""
    lengths = np.unique(instance.matrix[_useful_roads(instance, tour)])
    total, is_small = instance.length(tour), instance.n <= MAX_HELD_KARP_CITIES
    # Held and Karp's programme loses only what the rounding of its sums does.
    tolerance = float(instance.n * np.spacing(total) if is_small else TOLERANCE * lengths.max())
    if len(lengths) == 1:
        return True
    if lengths.min() < EVERY_WHOLE_NUMBER and not (lengths % 1).any():
        return (is_small and total < EVERY_WHOLE_NUMBER) or tolerance < gcd(*map(int, lengths))
    # The last digits of computed distances are rounding, which also parts equal roads.
    are_computed = tolerance < 1 and any(float(f"{each:.15g}") != each for each in lengths)
    return are_computed or bool(tolerance < np.median(np.diff(lengths)))


def _with_low_levels(instance: Instance, tour: Tour) -> Instance | None:
    """Smaller distances that rank the tours alike, if each is a multiple of a huge step and a bit.

    If all the bits of a tour cannot outweigh one step, any other such step serves as well.
    """
    useful = _useful_roads(instance, tour)
    lengths, step = instance.matrix[useful], 0.0
    negligible = NEGLIGIBLE * lengths.max()
    for length in np.unique(lengths):  # Euclid's algorithm, which here ignores a small rest
        if length > negligible:
            rest = abs(remainder(length, step)) if step else 0
            step = step or length
            while rest > negligible:
                step, rest = rest, abs(remainder(step, rest))
    bits = np.array([remainder(length, step) for length in lengths])  # these are not rounded
    low_step = (instance.n + 1) * np.ptp(bits)
    if low_step >= step:
        return None
    matrix = np.zeros_like(instance.matrix)
    matrix[useful] = (lengths / step).round() * (low_step or 1) + (bits - bits.min())
    return Instance(matrix, missing=~useful)


def _unrounded_length(instance: Instance, tour: Tour) -> Fraction:
    roads = instance.matrix[list(tour), np.roll(tour, -1)]
    return sum(map(Fraction, roads.tolist()), Fraction())
