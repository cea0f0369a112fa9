"""The ansatz `classical_swap` for adam_kernel.py. Its state is a probability for each tour.

A block mixes each pair of tours that it exchanges. That shrinks their difference by cos 2θ, which
may be 0, so the way back cannot undo a block. The way forward keeps a tape of those differences.
"""

from math import factorial
from typing import NamedTuple

import numpy as np
from numba import types
from numpy.typing import NDArray

from vqtsp.engines.adam_kernel import BATCH, COURSE, Batch, Course, train_batch
from vqtsp.engines.compilation import compiled, helper
from vqtsp.engines.lanes import Lanes, fma, load, new_rows, sine_and_cosine, store, zero
from vqtsp.engines.swap.schedule import partners


class ClassicalScratch(NamedTuple):
    pairs: NDArray  # as `exchanged_pairs` gives them
    stay: NDArray  # cos² θ
    swap: NDArray  # sin² θ
    turning: NDArray  # the slope of `swap`
    state: NDArray
    expected: NDArray  # the mean final cost, given the tour after some block
    tape: NDArray  # for each block and pair, the first tour's probability less the second's


def exchanged_pairs(positions: int) -> NDArray:
    """The tours that each block of a layer exchanges, as an array (blocks, pairs, 2)."""
    tours = np.arange(factorial(positions))
    others = (partners(positions, block, tours) for block in range(positions - 1))
    pairs = [np.column_stack([tours, other])[tours < other] for other in others]
    return np.ascontiguousarray(pairs, np.uint32)


@helper
def _mix(rows: NDArray, p: int, q: int, stay: Lanes, swap: Lanes) -> Lanes:
    """Apply a block to the rows p and q, and return their difference before it."""
    at_p, at_q = load(rows, p), load(rows, q)
    store(rows, p, fma(stay, at_p, swap * at_q))
    store(rows, q, fma(stay, at_q, swap * at_p))
    return at_p - at_q


@helper
def _prepare(own: ClassicalScratch, theta: NDArray) -> None:
    for j in range(len(theta)):
        sin, cos = sine_and_cosine(load(theta, j))
        store(own.stay, j, cos * cos)
        store(own.swap, j, sin * sin)
        store(own.turning, j, (sin + sin) * cos)
    pairs, state, tape = own.pairs, own.state, own.tape
    blocks, count, _ = pairs.shape
    state[:] = 0
    state[0] = 1
    for j in range(len(theta)):
        block, stay, swap = j % blocks, load(own.stay, j), load(own.swap, j)
        for k in range(count):
            gap = _mix(state, pairs[block, k, 0], pairs[block, k, 1], stay, swap)
            store(tape, j * count + k, gap)


@helper
def _measure(own: ClassicalScratch, out: NDArray) -> None:
    for tour in range(len(out)):
        store(out, tour, load(own.state, tour))


@helper
def _descend(own: ClassicalScratch, costs: NDArray, energies: NDArray, slopes: NDArray) -> None:
    """A block is its own transpose, so the same mixing carries the costs back through it."""
    pairs, expected, tape = own.pairs, own.expected, own.tape
    blocks, count, _ = pairs.shape
    for tour in range(len(costs)):
        store(expected, tour, load(costs, tour))
    for j in range(len(slopes) - 1, -1, -1):
        block, stay, swap = j % blocks, load(own.stay, j), load(own.swap, j)
        saving = zero()  # of a certain swap, against none
        for k in range(count):
            gap = _mix(expected, pairs[block, k, 0], pairs[block, k, 1], stay, swap)
            saving = fma(gap, load(tape, j * count + k), saving)
        store(slopes, j, zero() - load(own.turning, j) * saving)
    store(energies, 0, load(expected, 0))


@compiled(types.uint32[:, :, ::1], COURSE, BATCH)
def train(pairs: NDArray, course: Course, batch: Batch) -> None:
    """Train a batch of WIDTH lanes."""
    tours, angles = batch.costs.shape[1], batch.theta.shape[1]
    scratch = ClassicalScratch(
        pairs,
        stay=new_rows(angles),
        swap=new_rows(angles),
        turning=new_rows(angles),
        state=new_rows(tours),
        expected=new_rows(tours),
        tape=new_rows(angles * pairs.shape[1]),
    )
    train_batch(_prepare, _measure, _descend, scratch, course, batch)
