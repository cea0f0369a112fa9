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

# Stretches are not split below this many positions: 4! tours fit any first-level cache.
TILE_POSITIONS = 4
# Short sums keep the float32 gradient accurate.
MAX_PAIRS_A_PASS = 2048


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

    A pass is a row (block, offset, begin, end): apply the block to the tours
    offset + pairs[begin:end]. Tours are counted in rows of the state, which has two for each.
    """
    tile = min(positions, TILE_POSITIONS)
    tables = []
    for block in range(positions - 1):
        span = max(positions - block, tile)
        partner = partners(span, block - (positions - span))
        lower = np.flatnonzero(partner > np.arange(len(partner)))
        tables.append(np.column_stack([lower, partner[lower]]))
    bounds = np.cumsum([0, *map(len, tables)]).tolist()

    def visit(block: int, offset: int) -> Iterator[tuple[int, int, int, int]]:
        if block == positions - 1:
            return
        for begin in range(bounds[block], bounds[block + 1], MAX_PAIRS_A_PASS):
            yield block, 2 * offset, begin, min(begin + MAX_PAIRS_A_PASS, bounds[block + 1])
        free = positions - block
        for part in range(free if free > tile else 1):
            yield from visit(block + 1, offset + part * factorial(free - 1))

    return np.array(list(visit(0, 0)), dtype=np.int64), 2 * np.vstack(tables).astype(np.uint32)
