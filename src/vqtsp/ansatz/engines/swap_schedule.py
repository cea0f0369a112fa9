"""Which tours each block of the swap ansatz exchanges, and in what order to visit them.

In lexicographic order, block i exchanges tours only within stretches of (M-i)! that share their
first i cities. So after a block has passed over a stretch, all later blocks of the layer can
finish one part of it before the next part is touched. Most of the work then stays in cache.
"""

from collections.abc import Iterator
from functools import lru_cache
from math import comb, factorial

import numpy as np
from numpy.typing import NDArray

# Short sums keep the float32 gradient accurate.
MAX_RINGS_A_PASS = 512
# Stretches of this many positions are not split: 5! tours with their adjoints take 30 kB.
TILE = 5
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


def _rings(positions: int, block: int) -> NDArray:
    """The tours that a block and the next mix, a ring of six in each row.

    A layer's last block may have no next. Its rings are pairs, three times over.
    """
    first, second = (partners(positions, min(b, positions - 2)) for b in (block, block + 1))
    index = np.arange(len(first))
    ring = [np.flatnonzero((first > index) & (second > index))]
    for partner in (second, first, second, first, second):
        ring.append(partner[ring[-1]])
    return np.column_stack(ring)


@lru_cache(maxsize=4)
def layer_schedule(positions: int) -> tuple[NDArray, NDArray]:
    """One layer as (passes, rings).

    A pass is a row (block, offset, begin, end, layer): apply the block and the next to the tours
    offset + rings[begin:end], whose amplitudes are all zero before that layer. Tours are counted
    in rows of the state, which has two for each.
    """
    tile, blocks = min(positions, TILE), range(0, positions - 1, 2)
    spans = [max(positions - block, tile) for block in blocks]
    tables = [
        _rings(span, block - (positions - span)) for block, span in zip(blocks, spans, strict=True)
    ]
    bounds = np.cumsum([0, *map(len, tables)]).tolist()

    def passes(stage: int, offset: int, begin: int, end: int, layer: int) -> Iterator[Pass]:
        for first in range(begin, end, MAX_RINGS_A_PASS):
            yield blocks[stage], 2 * offset, first, min(first + MAX_RINGS_A_PASS, end), layer

    def visit(stage: int, offset: int, layer: int) -> Iterator[Pass]:
        free, begin = spans[stage], bounds[stage]
        if free == tile:
            for last in range(stage, len(blocks)):
                yield from passes(last, offset, bounds[last], bounds[last + 1], layer)
            return
        size, stretch = factorial(free - 1), factorial(spans[stage + 1])
        for part in range(free):
            # A layer moves a city at most one place forward, so later parts stay empty for longer.
            reached = max(layer, part - 1)
            end = begin + comb(free - 1 - part, 2) * factorial(free - 3)
            yield from passes(stage, offset, begin, end, reached)
            for second, inner in enumerate(range(part * size, (part + 1) * size, stretch)):
                yield from visit(stage + 1, offset + inner, max(reached, second - 1))
            begin = end

    return np.array(list(visit(0, 0, 0)), dtype=np.int64), 2 * np.vstack(tables).astype(np.uint32)
