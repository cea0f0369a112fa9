"""The exact optimum of a user's instance."""

from fractions import Fraction
from typing import Any

from vqtsp.errors import InputError
from vqtsp.problem import held_karp
from vqtsp.problem.instance import Instance, Tour
from vqtsp.readers.read import read_instance
from vqtsp.solving.tempering import tempered
from vqtsp.solving.trip import City, Route, Trip


def exact(
    problem: Any, *, start: City | None = None, open: bool = False, end: City | None = None
) -> tuple[Tour, float]:
    """Find an optimal tour classically, by Held and Karp's dynamic programme.

    Args:
        problem: An `Instance` of up to 20 cities, or anything that `read_instance` reads.
        start: The city where the tour begins: a name as a string, or an index from 0. The default
            is the first city.
        open: Whether to find a path that does not return to its start.
        end: The city where an open path ends. The default is wherever that is shortest.

    Returns:
        The tour, as city indices from its start, and its length.

    Raises:
        InputError: The problem cannot be read, is too large, or has no tour, or a city is unknown.
    """
    route = shortest_route(Trip(read_instance(problem), start, open, end))
    if route is None:
        raise InputError(f"there is no {'path' if open else 'tour'}: each one needs a missing road")
    return route.tour, route.length


def shortest_route(trip: Trip) -> Route | None:
    """Where every tour needs a huge number, floats lose the rest. Tempered distances keep it."""
    instance = trip.closed
    versions = dict.fromkeys([instance, tempered(instance)])
    tours = [next(held_karp.HeldKarp(version).tours()) for version in versions]
    return trip.route(min(tours, key=lambda tour: _unrounded_length(instance, tour)))


def _unrounded_length(instance: Instance, tour: Tour) -> Fraction:
    roads = instance.matrix[list(tour), [*tour[1:], tour[0]]]
    return sum(map(Fraction, roads.tolist()), Fraction())
