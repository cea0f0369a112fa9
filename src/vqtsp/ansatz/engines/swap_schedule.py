"""Which tours each block of the swap ansatz exchanges, and in what order to visit them.

In lexicographic order, block i exchanges tours only within stretches of (M-i)! that share their
first i cities. So after block i has passed over a stretch, all later blocks of the layer can
finish one part of it before the next part is touched. Most of the work then stays in cache.
"""

from collections.abc import Iterator
from functools import lru_cache
from math import factorial

import numpy as np
from numpy.typing import NDArray

# Short sums keep the float32 gradient accurate.
MAX_PAIRS_A_PASS = 2048
Pass = tuple[int, int, int, int, int]


def partners(positions: int, block: int) -> NDArray:
    """For each ordering of `positions` items, the index of it with two neighbours exchanged."""
    free = positions - block
    index = np.arange(factorial(positions))
    head, tail = np.divmod(index, factorial(free - 2))
    prefix, digits = np.divmod(head, free * (free - 1))
    # The ranks of the two items, each among those not placed before it.
    first, second = np.divmod(digits, free - 1)
    first, second = second + (second >= first), first - (second < first)
    return ((prefix * free + first) * (free - 1) + second) * factorial(free - 2) + tail


@lru_cache(maxsize=4)
def layer_schedule(positions: int) -> tuple[NDArray, NDArray]:
    """One layer as (passes, pairs).

    A pass is a row (block, offset, begin, end, layer): apply the block to the tours
    offset + pairs[begin:end], whose amplitudes are all zero before that layer. Tours are counted
    in rows of the state, which has two for each.
    """
    # Stretches of this many positions are not split. 4! tours fit any first-level cache, but with
    # many tours, the list of so many short passes would itself crowd the cache.
    tile = min(positions, 4) if positions <= 6 else 5
    tables = []
    for block in range(positions - 1):
        span = max(positions - block, tile)
        partner = partners(span, block - (positions - span))
        lower = np.flatnonzero(partner > np.arange(len(partner)))
        tables.append(np.column_stack([lower, partner[lower]]))
    bounds = np.cumsum([0, *map(len, tables)]).tolist()

    def passes(block: int, offset: int, begin: int, end: int, layer: int) -> Iterator[Pass]:
        for first in range(begin, end, MAX_PAIRS_A_PASS):
            yield block, 2 * offset, first, min(first + MAX_PAIRS_A_PASS, end), layer

    def visit(block: int, offset: int, layer: int) -> Iterator[Pass]:
        free, begin = positions - block, bounds[block]
        if free <= tile:
            for last in range(block, positions - 1):
                yield from passes(last, offset, bounds[last], bounds[last + 1], layer)
            return
        for part in range(free):
            # A layer moves a city at most one place forward, so later parts stay empty for longer.
            reached = max(layer, part - 1)
            end = begin + (free - 1 - part) * factorial(free - 2)
            yield from passes(block, offset, begin, end, reached)
            yield from visit(block + 1, offset + part * factorial(free - 1), reached)
            begin = end

    return np.array(list(visit(0, 0, 0)), dtype=np.int64), 2 * np.vstack(tables).astype(np.uint32)
