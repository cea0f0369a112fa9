"""The swap ansatz from ten cities on, where one run takes all the lanes.

For 16 lanes, pair up eight cities: (1, 2), (3, 4), (5, 6) and (7, 8). Eight lanes take three pairs.
A *family* is the tours that differ only in which city of each pair comes first. They share the
lanes of a row: bit k of a lane's number is 1 if pair k is in descending order. A family is named by
its *head*, the tour in lane 0. Family f has the rows 2f and 2f + 1, like a tour in kernel.py.

A block that exchanges two unpaired cities exchanges two whole families, lane for lane. One that
exchanges the cities of pair k stays in the family, and flips bit k of the lanes. So the ring of
six tours in kernel.py is a ring of six families, or *folds* into three if it holds a pair.
This module lists both kinds, and kernel.py applies them.
"""

from functools import lru_cache, partial
from math import factorial
from typing import Any, NamedTuple

import numpy as np
from numba import typeof
from numpy.lib.recfunctions import unstructured_to_structured as as_records
from numpy.typing import NDArray

from vqtsp.engines.autograd import Layout
from vqtsp.engines.compilation import compiled, helper
from vqtsp.engines.lanes import (
    LANE_BITS as PAIRS,
    MATRIX,
    VECTOR,
    WIDTH,
    aligned,
    fma,
    lane_sum,
    load,
    new_rows,
    store,
)
from vqtsp.engines.slow import swap_probabilities
from vqtsp.engines.swap import kernel
from vqtsp.engines.swap.kernel import backward, forward, load_turns
from vqtsp.engines.swap.schedule import PASS, RING, Schedule, layer_schedule, partners

# A tile is the families that differ only in so many last positions. It stays in the nearest caches.
TILE = 6
UNPAIRED = -1
# With a pair pp and another city x, u is ppx, v is pxp and w is xpp.
FOLD = np.dtype([(name, np.uint32) for name in ("u", "v", "w", "pair")])
# A pass of schedule.py, with no offset, that goes on to folds[fold_begin:fold_end].
FOLDING_PASS = np.dtype([*PASS.descr, ("fold_begin", np.int64), ("fold_end", np.int64)])


class PairedSchedule(NamedTuple):
    """All that the kernel needs to know of one layer of the circuit."""

    layer: Schedule  # whose passes are of FOLDING_PASS
    folds: NDArray  # of FOLD
    heads: NDArray  # the index of each family's head among all tours
    strides: NDArray  # (families, PAIRS): what a descending pair adds to that index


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
    return as_records(rings, RING), as_records(np.column_stack([folds, pair[is_fold]]), FOLD)


@lru_cache(maxsize=2)
def paired_schedule(positions: int, rotate_first: bool) -> PairedSchedule:
    """Order the work of one layer on M = `positions` registers, which hold all the pairs.

    A stage is a block and the next. It has a pass for each tile, over the rings and folds whose
    first family is there. As in schedule.py, the later stages stay within a stretch of tours,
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
        own = np.zeros(len(tile_starts), FOLDING_PASS)
        own["block"], own["first_layer"] = block, first_layers
        own["begin"], own["end"] = ring_edges[:-1], ring_edges[1:]
        own["fold_begin"], own["fold_end"] = fold_edges[:-1], fold_edges[1:]
        has_work = np.diff(ring_edges + fold_edges) > 0
        stretch = factorial(max(positions - block - 2, TILE))
        passes.append(own[has_work])
        stretches.append(heads[tile_starts[has_work]] // stretch * stretch)
    ordered = np.concatenate(passes)[np.argsort(np.concatenate(stretches), kind="stable")]
    layer = Schedule(ordered, rings, positions - 1, lead=int(not rotate_first))
    return PairedSchedule(layer, folds, heads.astype(np.uint32), _strides(cities))


# The kernels of kernel.py for large instances, where one run takes all the lanes.
#
# Runs go one after the other, so only one state is held. Every lane has the same angles, and a
# slope is the sum of its lanes. So only the sums over the tours have another order than there.


SCHEDULE = typeof(paired_schedule(2 * PAIRS, rotate_first=False))  # all sizes have one type
STRIP = 64  # families whose values are gathered at a time


@helper
def _tour(heads: NDArray, strides: NDArray, family: Any, lane: int) -> np.uint64:
    """The index among all tours of one lane of a family."""
    index = heads[family]
    for pair in range(PAIRS):
        index += strides[family, pair] * np.uint32(lane >> pair & 1)
    return np.uint64(index)


@helper
def _weigh(state: NDArray, values: NDArray, work: PairedSchedule, adjoint: NDArray) -> float:
    """Set the adjoint to values × state, and return the expectation."""
    heads, strides, gathered, total = work.heads, work.strides, new_rows(STRIP), 0.0
    for begin in range(0, len(heads), STRIP):
        count = min(STRIP, len(heads) - begin)
        for j in range(count):
            for lane in range(WIDTH):
                gathered[j, lane] = values[_tour(heads, strides, np.uint64(begin + j), lane)]
        for j in range(count):
            row = 2 * (begin + j)
            value, a, b = load(gathered, j), load(state, row), load(state, row + 1)
            store(adjoint, row, value * a)
            store(adjoint, row + 1, value * b)
            total += lane_sum(value * fma(a, a, b * b))
    return total


@compiled(MATRIX, SCHEDULE, VECTOR, MATRIX)
def probabilities(theta: NDArray, work: PairedSchedule, memory: NDArray, out: NDArray) -> None:
    heads, strides = work.heads, work.strides
    state = aligned(memory, 2 * len(heads))
    shears, sines = new_rows(theta.shape[1] + 1), new_rows(theta.shape[1] + 1)
    for run in range(len(theta)):
        load_turns(theta[run : run + 1], 0, work.layer, shears, sines)
        forward(state, shears, sines, work.layer, work.folds)
        for family in range(len(heads)):
            for lane in range(WIDTH):
                a, b = state[2 * family, lane], state[2 * family + 1, lane]
                out[run, _tour(heads, strides, family, lane)] = a * a + b * b


@compiled(MATRIX, MATRIX, SCHEDULE, VECTOR, VECTOR, MATRIX)
def expectation(
    theta: NDArray,
    values: NDArray,
    work: PairedSchedule,
    memory: NDArray,
    out: NDArray,
    grad: NDArray,
) -> None:
    runs, angles = theta.shape
    state, adjoint = aligned(memory, 4 * len(work.heads)).reshape(2, -1, WIDTH)
    shears, sines, slopes = new_rows(angles + 1), new_rows(angles + 1), new_rows(angles + 1)
    for run in range(runs):
        load_turns(theta[run : run + 1], 0, work.layer, shears, sines)
        forward(state, shears, sines, work.layer, work.folds)
        out[run] = _weigh(state, values[min(run, len(values) - 1)], work, adjoint)
        if len(grad):
            backward(state, adjoint, shears, sines, slopes, work.layer, work.folds)
            for j in range(angles):
                grad[run, j] = 2 * lane_sum(load(slopes, work.layer.lead + j))


# From ten cities on, a state in each lane overflows the cache. The size alone decides, and never
# the number of runs, so that a run's result does not depend on its batch.
FEWEST_PAIRED_POSITIONS = 9


def layout(positions: int, rotate_first: bool, paired: bool | None = None) -> Layout:
    """The layout that suits M = `positions` registers, unless `paired` names one."""
    if paired is None:
        paired = positions >= FEWEST_PAIRED_POSITIONS
    tours = factorial(positions)
    amplitudes = 2 * tours  # of one run, with the ancilla at 0 and at 1
    twin = partial(swap_probabilities, positions=positions, rotate_first=rotate_first)
    if paired:
        schedule: Any = paired_schedule(positions, rotate_first)
        return Layout(probabilities, expectation, schedule, tours, amplitudes, twin)
    schedule, amplitudes = layer_schedule(positions, rotate_first), amplitudes * WIDTH
    return Layout(kernel.probabilities, kernel.expectation, schedule, tours, amplitudes, twin)
