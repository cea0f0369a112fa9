"""The layout that gives all the lanes to one run of the swap ansatz, and the order of its work.

For 16 lanes, pair up eight cities: (1, 2), (3, 4), (5, 6) and (7, 8). Eight lanes take three pairs.
A *family* is the tours that differ only in which city of each pair comes first. They share the
lanes of a row: bit k of a lane's number is 1 if pair k is in descending order. A family is named by
its *head*, the tour in lane 0.

A block that exchanges two unpaired cities exchanges two whole families, lane for lane. One that
exchanges the cities of pair k stays in the family, and flips bit k of the lanes. So the ring of six
tours in swap_blocks.py is a ring of six families, or *folds* into three if it holds a pair.

Family f has two rows: row 2f with the ancilla at 0, and row 2f + 1 with it at 1.
"""

from functools import lru_cache
from math import factorial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from vqtsp.engines.lanes import LANE_BITS as PAIRS
from vqtsp.engines.swap_schedule import RING, partners

# A tile is the families that differ only in so many last positions. It stays in the nearest caches.
TILE = 6
UNPAIRED = -1
# With a pair pp and another city x, u is ppx, v is pxp and w is xpp.
FOLD = np.dtype([(name, np.uint32) for name in ("u", "v", "w", "pair")])
# A pass applies `block` and the next to rings[begin:end] and to folds[fold_begin:fold_end]. Before
# `first_layer`, all their amplitudes are zero, and the pass is skipped.
PASS = np.dtype(
    [
        (name, np.int32)
        for name in ("block", "begin", "end", "fold_begin", "fold_end", "first_layer")
    ]
)


class PairedSchedule(NamedTuple):
    """All that the kernel needs to know of one layer of the circuit."""

    passes: NDArray  # of PASS, in the order in which they are applied
    rings: NDArray  # of RING
    folds: NDArray  # of FOLD
    heads: NDArray  # the index of each family's head among all tours
    strides: NDArray  # (families, PAIRS): what a descending pair adds to that index
    blocks: int  # in a layer
    rotate_first: bool


def _families(positions: int) -> tuple[NDArray, NDArray]:
    """Each head's cities less 1, as (families, positions), and its index among all tours."""
    everyone = np.arange(positions, dtype=np.int16)
    bits = 1 << everyone
    must_follow = np.where((everyone % 2 == 1) & (everyone < 2 * PAIRS), bits >> 1, 0)
    cities, index, placed = np.zeros((1, 0), np.int8), np.zeros(1, np.int64), np.zeros(1, np.int16)
    for position in range(positions):
        parent, city = np.nonzero(placed[:, None] & (bits | must_follow) == must_follow)
        smaller_left = np.bitwise_count(~placed[parent] & (bits[city] - 1))
        index = index[parent] * (positions - position) + smaller_left
        cities = np.column_stack([cities[parent], city.astype(np.int8)])
        placed = placed[parent] | bits[city]
    return cities, index


def _strides(cities: NDArray) -> NDArray:
    """Exchanging the names of a pair raises one digit of the index, at the first one's position."""
    positions = cities.shape[1]
    worth = np.array([factorial(left) for left in reversed(range(positions))], np.uint32)
    return np.column_stack([worth[(cities == 2 * pair).argmax(axis=1)] for pair in range(PAIRS)])


def _pair(lower: NDArray, higher: NDArray) -> NDArray:
    """The number of the pair that two cities form, or UNPAIRED."""
    return np.where((lower // 2 == higher // 2) & (lower < 2 * PAIRS), lower // 2, UNPAIRED)


def _groups(cities: NDArray, heads: NDArray, block: int) -> tuple[NDArray, NDArray]:
    """The rings and the folds of a block and the next, in the order of their first families.

    A layer's last block may have no next. It uses only a and b of a ring, and u of a fold.
    """
    positions = cities.shape[1]
    following = min(block + 1, positions - 2)
    at_block, at_following = (cities[:, at : at + 2].T for at in (block, following))
    is_first = np.less(*at_block) & np.less(*at_following)  # its three cities ascend
    early_pair = _pair(*at_block)
    pair = np.maximum(early_pair, _pair(*at_following))
    is_ring, is_fold = is_first & (pair == UNPAIRED), is_first & (pair != UNPAIRED)

    def walk(starts: NDArray, *blocks: int) -> NDArray:
        """The rows that these blocks lead through, one after the other."""
        tours = [heads[starts]]
        for each in blocks:
            tours.append(partners(positions, each, tours[-1]))
        return 2 * np.searchsorted(heads, tours).T

    rings = walk(is_ring, following, block, following, block, following)
    from_u, from_w = walk(is_fold, following, block), walk(is_fold, block, following)
    folds = np.where(early_pair[is_fold, None] != UNPAIRED, from_u, from_w[:, ::-1])
    return _records(rings, RING), _records(np.column_stack([folds, pair[is_fold]]), FOLD)


def _records(table: NDArray, kind: np.dtype) -> NDArray:
    return np.ascontiguousarray(table, np.uint32).view(kind).ravel()


@lru_cache(maxsize=2)
def paired_schedule(positions: int, rotate_first: bool) -> PairedSchedule:
    """Order the work of one layer on M = `positions` registers, which hold all the pairs.

    A stage is a block and the next. It has a pass for each tile, over the rings and folds whose
    first family is there. As in swap_schedule.py, the later stages stay within a stretch of tours,
    and finish it before this stage goes on to the next stretch.
    """
    cities, heads = _families(positions)
    _, tile_starts = np.unique(heads // factorial(TILE), return_index=True)
    edges = 2 * np.append(tile_starts, len(heads))  # as rows
    # A layer moves a city at most one place forward, so far-moved families stay empty for longer.
    first_layers = ((cities[tile_starts] - np.arange(positions)).max(axis=1) - 1).clip(0)
    passes, stretches = [], []
    rings, folds = np.empty(0, RING), np.empty(0, FOLD)
    for block in range(0, positions - 1, 2):
        own_rings, own_folds = _groups(cities, heads, block)
        is_lone = block == positions - 2
        fold_firsts = own_folds["u"] if is_lone else np.minimum(own_folds["u"], own_folds["w"])
        ring_edges = len(rings) + np.searchsorted(own_rings["a"], edges)
        fold_edges = len(folds) + np.searchsorted(fold_firsts, edges)
        rings, folds = np.append(rings, own_rings), np.append(folds, own_folds)
        own = np.empty(len(tile_starts), PASS)
        own["block"], own["first_layer"] = block, first_layers
        own["begin"], own["end"] = ring_edges[:-1], ring_edges[1:]
        own["fold_begin"], own["fold_end"] = fold_edges[:-1], fold_edges[1:]
        has_work = np.diff(ring_edges + fold_edges) > 0
        stretch = factorial(max(positions - block - 2, TILE))
        passes.append(own[has_work])
        stretches.append(heads[tile_starts[has_work]] // stretch * stretch)
    ordered = np.concatenate(passes)[np.argsort(np.concatenate(stretches), kind="stable")]
    places = heads.astype(np.uint32), _strides(cities)
    return PairedSchedule(ordered, rings, folds, *places, positions - 1, rotate_first)
