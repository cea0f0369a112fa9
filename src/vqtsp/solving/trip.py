"""Where a trip begins and ends, and the closed tour problem that a circuit solves for it."""

from collections.abc import Sequence
from numbers import Integral
from typing import NamedTuple

import numpy as np

from vqtsp.errors import InputError
from vqtsp.limits import MIN_CITIES
from vqtsp.problem.instance import Instance, Tour
from vqtsp.readers.grid import listed

City = str | int  # a name, or an index from 0


class Route(NamedTuple):
    """A tour or path as the user sees it."""

    tour: Tour
    names: list[str]
    length: float


class Trip:
    """A round trip or an open path through an instance.

    Attributes:
        closed: The instance whose closed tours from city 0 stand for these trips, and are as long.
            For a round trip it is the instance itself. For a path, the start is its city 0.
    """

    def __init__(
        self,
        instance: Instance,
        start: City | None = None,
        open: bool = False,
        end: City | None = None,
    ) -> None:
        self.instance, self.open = instance, bool(open)
        self.start = 0 if start is None else _index(instance, start, "start")
        self.end = None if end is None else _index(instance, end, "end")
        if self.end is not None and not open:
            raise InputError("a round trip ends where it began: use --open with --end")
        if self.end == self.start:
            raise InputError(
                f"the path would begin and end at {instance.names[self.start]!r}: name another "
                "city with --start, or leave out --open and --end for a round trip"
            )
        self._cities = list(range(instance.n))  # the user's city for each one of `closed`
        self.closed = instance
        if open:
            between = [city for city in self._cities if city not in (self.start, self.end)]
            self._cities = [self.start, *between]
            self.closed = self._closed_path()

    def _closed_path(self) -> Instance:
        """The way back to the start is free, or else it stands for the last road, to the end."""
        too_few = len(self._cities) < MIN_CITIES
        if too_few and self.end is not None:  # the end has to stay a city of its own
            self._cities.append(self.end)
        roads = np.ix_(self._cities, self._cities)
        matrix, missing = self.instance.matrix[roads], self.instance.missing[roads]
        if self.end is None or too_few:
            matrix[:, 0], missing[:, 0] = 0, False
            missing[1, 0] = too_few  # only the end leads back
        else:
            matrix[:, 0] = self.instance.matrix[self._cities, self.end]
            missing[:, 0] = self.instance.missing[self._cities, self.end]
        return Instance(matrix, missing=missing)

    def without_offset(self) -> "Trip":
        """The same trip, less what all roads have in common if that is most of them."""
        instance = self.instance
        lengths = instance.matrix[~instance.missing & ~np.eye(instance.n, dtype=bool)]
        if not len(lengths) or lengths.min() <= np.ptp(lengths):
            return self
        shifted = Instance((instance.matrix - lengths.min()).clip(0), missing=instance.missing)
        return Trip(shifted, self.start, self.open, self.end)

    def dead_end(self) -> str:
        """Why no such trip exists, if one city is to blame."""
        roads = ~self.instance.missing & ~np.eye(self.instance.n, dtype=bool)
        for city, name in enumerate(self.instance.names):
            must_arrive = not self.open or city != self.start
            must_leave = not self.open or city == self.start or self.end not in (None, city)
            if must_arrive and not roads[:, city].any():
                return f"no road leads to {name!r}"
            if must_leave and not roads[city].any():
                return f"no road leads from {name!r}"
        return ""

    def route(self, tour: Sequence[int]) -> Route | None:
        """What a tour of `closed` stands for, or None if it needs a missing road."""
        length = self.closed.length(tour)  # this refuses a tour that omits or repeats a city
        if not self.closed.is_open(tour):
            return None
        cities = [self._cities[city] for city in tour]
        first = cities.index(self.start)
        cities = cities[first:] + cities[:first]
        if self.end is not None and self.end not in cities:
            cities.append(self.end)
        return Route(tuple(cities), [self.instance.names[city] for city in cities], length)


def _index(instance: Instance, city: City, role: str) -> int:
    if isinstance(city, Integral) and not isinstance(city, bool):
        if not 0 <= int(city) < instance.n:
            raise InputError(f"the {role} {city} is no index from 0 to {instance.n - 1}")
        return int(city)
    if city in instance.names:
        return instance.names.index(city)
    alike = [name for name in instance.names if name.casefold() == str(city).strip().casefold()]
    if len(alike) != 1:
        raise InputError(f"the {role} {city!r} is none of the cities {listed(instance.names)}")
    return instance.names.index(alike[0])
