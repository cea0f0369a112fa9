"""Which tours each block of the swap ansatz exchanges, and in what order to visit them.

In lexicographic order, block i exchanges tours only within stretches of (M-i)! that share their
first i cities. So after a block has passed over a stretch, all later blocks of the layer can
finish one part of it before the next part is touched. Most of the work then stays in cache.

The state has two rows for each tour t: row 2t with the ancilla at 0, and row 2t + 1 with it at 1.
A schedule names a tour by its even row.
"""

from collections.abc import Iterator
from functools import lru_cache
from math import comb, factorial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

# Short sums keep the float32 gradient accurate.
MAX_RINGS_A_PASS = 512
# Stretches of this many positions are not split: 5! tours with their adjoints take 30 kB.
TILE = 5
# The six tours that two neighbouring blocks mix. kernel.py says which of them are joined.
RING = np.dtype([(tour, np.uint32) for tour in "abcdef"])
# A pass applies `block` and the next to rings[begin:end], with `offset` added to every row. Before
# `first_layer`, the amplitudes of those tours are all zero, and the pass is skipped.
PASS = np.dtype([(f, np.int64) for f in ("block", "offset", "begin", "end", "first_layer")])


class Schedule(NamedTuple):
    """All that the kernel needs to know of one layer of the circuit."""

    passes: NDArray  # of PASS, in the order in which they are applied
    rings: NDArray  # of RING
    blocks: int  # in a layer
    lead: int  # the row of the first angle in kernel.py: 0 if blocks rotate first, and else 1


def partners(positions: int, block: int, index: NDArray) -> NDArray:
    """From the indices of orderings, to those that they have with two neighbours exchanged."""
    free = positions - block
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
    index = np.arange(factorial(positions))
    first, second = (partners(positions, min(b, positions - 2), index) for b in (block, block + 1))
    ring = [np.flatnonzero((first > index) & (second > index))]
    for partner in (second, first, second, first, second):
        ring.append(partner[ring[-1]])
    return np.column_stack(ring)


@lru_cache(maxsize=4)
def layer_schedule(positions: int, rotate_first: bool) -> Schedule:
    """Order the work of one layer on M = `positions` registers.

    A stage is a block and the next. Its span is the number of last positions that its rings cover.
    """
    tile = min(positions, TILE)
    blocks = range(0, positions - 1, 2)  # the first of each stage
    spans = [max(positions - block, tile) for block in blocks]
    tables = [_rings(span, 2 * stage - (positions - span)) for stage, span in enumerate(spans)]
    bounds = np.cumsum([0, *map(len, tables)]).tolist()

    def passes(stage: int, offset: int, begin: int, end: int, layer: int) -> Iterator[tuple]:
        for first in range(begin, end, MAX_RINGS_A_PASS):
            yield blocks[stage], 2 * offset, first, min(first + MAX_RINGS_A_PASS, end), layer

    def visit(stage: int, offset: int, layer: int) -> Iterator[tuple]:
        """The passes of this stage and all later ones, on the stretch from tour `offset` on."""
        free, begin = spans[stage], bounds[stage]
        if free == tile:
            for last in range(stage, len(blocks)):
                yield from passes(last, offset, bounds[last], bounds[last + 1], layer)
            return
        # The tours of a part share their next city. Those of a stretch share the next two.
        size, stretch = factorial(free - 1), factorial(spans[stage + 1])
        for part in range(free):
            # A layer moves a city at most one place forward, so later parts stay empty for longer.
            reached = max(layer, part - 1)
            # A ring belongs to the part of the smallest of its three cities.
            end = begin + comb(free - 1 - part, 2) * factorial(free - 3)
            yield from passes(stage, offset, begin, end, reached)
            for second, inner in enumerate(range(part * size, (part + 1) * size, stretch)):
                yield from visit(stage + 1, offset + inner, max(reached, second - 1))
            begin = end

    rings = (2 * np.vstack(tables)).astype(np.uint32).view(RING).ravel()
    return Schedule(np.fromiter(visit(0, 0, 0), PASS), rings, positions - 1, int(not rotate_first))
