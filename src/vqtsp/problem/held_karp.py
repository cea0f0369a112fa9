"""The exact optimum by Held and Karp's dynamic programme. It shares nothing with enumeration."""

from collections.abc import Iterator

import numpy as np

from vqtsp.errors import InputError
from vqtsp.limits import MAX_HELD_KARP_CITIES
from vqtsp.problem.instance import Instance, Tour

TIE_TOLERANCE = 1e-13  # relative; the same edges summed in another order differ in their last bits


class HeldKarp:
    """Solves an instance when it is made, in about n² 2ⁿ steps. `length` is then the optimum."""

    def __init__(self, instance: Instance) -> None:
        others = instance.n - 1
        if instance.n > MAX_HELD_KARP_CITIES:
            raise InputError(
                f"{instance.n} cities would need about 2^{others} x {8 * others} bytes. Held-Karp "
                f"takes up to {MAX_HELD_KARP_CITIES}"
            )
        self._matrix = instance.matrix
        # _best[j, s]: the shortest path from city 0 through the set s that ends at city j + 1.
        # A set is a bit mask, whose bit j stands for city j + 1.
        self._best = np.full((others, 2**others), np.inf)
        self._best[range(others), 1 << np.arange(others)] = self._matrix[0, 1:]
        sizes = np.bitwise_count(np.arange(2**others))
        for size in range(1, others):
            sets = np.flatnonzero(sizes == size)
            known = self._best[:, sets]
            for last in range(others):
                lacking = sets >> last & 1 == 0
                through = known[:, lacking] + self._matrix[1:, last + 1, None]
                self._best[last, sets[lacking] | 1 << last] = through.min(axis=0)
        self.length = float((self._best[:, -1] + self._matrix[1:, 0]).min())

    def tours(self) -> Iterator[Tour]:
        """Every optimal tour from city 0, lazily, for there can be very many."""
        return self._paths(self._best.shape[1] - 1, (), self.length, TIE_TOLERANCE)

    def shortest(self) -> Tour:
        """One optimal tour, which only the rounding of its own sum can put behind another."""
        return next(self._paths(self._best.shape[1] - 1, (), self.length, np.finfo(float).eps))

    def _paths(self, left: int, tail: Tour, length: float, slack: float) -> Iterator[Tour]:
        """The tours that end in `tail`, and get there through the set `left` within `length`."""
        if not left:
            yield 0, *tail
            return
        through = self._best[:, left] + self._matrix[1:, tail[0] if tail else 0]
        ties = np.flatnonzero(through <= length + slack * self.length)
        for last in reversed(ties.tolist()):
            yield from self._paths(
                left ^ 1 << last, (last + 1, *tail), self._best[last, left], slack
            )
