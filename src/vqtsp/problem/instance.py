"""A travelling salesman instance: distances, and optionally names and positions."""

from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from vqtsp.errors import InputError

Tour = tuple[int, ...]
MIN_CITIES = 3


class Instance:
    """`matrix[a, b]` is the distance from a to b. It may be asymmetric; its diagonal is ignored.

    `missing` marks roads that do not exist. Each costs more than any tour without one.
    """

    def __init__(
        self,
        matrix: ArrayLike,
        names: Iterable[object] | None = None,
        coordinates: ArrayLike | None = None,
        *,
        missing: ArrayLike | None = None,
    ) -> None:
        self.matrix = _checked_matrix(matrix)
        self.n = len(self.matrix)
        self.missing = np.array(np.zeros_like(self.matrix) if missing is None else missing, bool)
        if self.missing.shape != self.matrix.shape:
            raise InputError(f"missing must have the matrix's shape {self.matrix.shape}")
        np.fill_diagonal(self.missing, False)
        if self.missing.any():
            detour = (self.n + 1) * self.matrix[~self.missing].max() or 1
            self.matrix = _checked_matrix(np.where(self.missing, detour, self.matrix))
        self.names = _checked_names(range(self.n) if names is None else names, self.n)
        self.coordinates = None if coordinates is None else np.array(coordinates, dtype=float)
        if self.coordinates is not None and self.coordinates.shape != (self.n, 2):
            raise InputError(f"coordinates must be {self.n} pairs, one for each city")

    def length(self, tour: Sequence[int]) -> float:
        """The length of a closed tour, given as each city's index once."""
        if sorted(tour) != list(range(self.n)):
            raise InputError(f"{list(tour)} does not visit each of the {self.n} cities once")
        return float(self.lengths(np.array([tour]))[0])

    def is_open(self, tour: Sequence[int]) -> bool:
        """Whether every road of the tour exists."""
        return not self.missing[list(tour), [*tour[1:], tour[0]]].any()

    def lengths(self, tours: NDArray) -> NDArray:
        """The length of each row of `tours`."""
        total = np.zeros(len(tours))
        for position in range(self.n):
            total += self.matrix[tours[:, position], tours[:, (position + 1) % self.n]]
        return total

    def __repr__(self) -> str:
        return f"<Instance of {self.n} cities>"


def blank_instance(n: int) -> Instance:
    """For what depends on the number of cities alone."""
    return Instance(np.zeros((n, n)))


def _checked_matrix(matrix: ArrayLike) -> NDArray:
    try:
        if np.iscomplexobj(matrix):
            raise TypeError("it holds complex numbers")
        distances = np.array(matrix, dtype=float, order="C")
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"the distances are not a table of numbers: {error}") from None
    if distances.ndim != 2 or distances.shape[0] != distances.shape[1]:
        raise InputError(f"the distance matrix must be square, not of shape {distances.shape}")
    if len(distances) < MIN_CITIES:
        raise InputError(f"a tour needs at least {MIN_CITIES} cities, found {len(distances)}")
    np.fill_diagonal(distances, 0)
    # The upper bound leaves room to square a tour's length.
    for a, b in np.argwhere(~((distances >= 0) & (distances <= 1e150)))[:1]:
        raise InputError(
            f"the distance from city {a} to city {b} is {distances[a, b]}: "
            "distances must be numbers from 0 to 1e150"
        )
    distances.setflags(write=False)
    return distances


def _checked_names(names: Iterable[object], n: int) -> tuple[str, ...]:
    texts = tuple(str(name) for name in names)
    if len(texts) != n:
        raise InputError(f"{len(texts)} names were given for {n} cities")
    name, count = Counter(texts).most_common(1)[0]
    if count > 1:
        raise InputError(f"duplicate city name {name!r}")
    return texts
