"""The swap circuit forwards and backwards, pass by pass.

The state has two rows for each tour t: row 2t with the ancilla at 0, and row 2t + 1 with it at 1.

The circuit runs as an opening rotation, and then a swap and a rotation for each block. So `shears`,
`sines` and `slopes` have one row more than there are angles. The opening rotation is the identity,
or the closing one is if blocks rotate first. One code then serves both orders.
"""

import numpy as np
from numpy.typing import NDArray

from vqtsp.engines.compilation import helper
from vqtsp.engines.lanes import load, store, zero
from vqtsp.engines.rotations import Turn, load_angles, rotate
from vqtsp.engines.swap_blocks import Ring, Sums, apply_one, apply_two, undo_one, undo_two
from vqtsp.engines.swap_schedule import Schedule


@helper
def load_turns(theta: NDArray, first: int, work: Schedule, shears: NDArray, sines: NDArray) -> int:
    """Fill the rows for the runs from `first` on, and return the row of their first angle."""
    angles = theta.shape[1]
    lead = 0 if work.rotate_first else 1
    shears[0] = sines[0] = shears[angles] = sines[angles] = 0
    load_angles(theta, first, shears[lead : lead + angles], sines[lead : lead + angles])
    return lead


@helper
def ring_rows(ring: np.record, by: int) -> Ring:
    """The rows of a ring's tours, moved by a pass's offset."""
    return ring.a + by, ring.b + by, ring.c + by, ring.d + by, ring.e + by, ring.f + by


@helper
def turn_at(shears: NDArray, sines: NDArray, angle: int) -> Turn:
    """The last two arguments of `rotate`, for the angle in this row."""
    return load(shears, angle), load(sines, angle)


@helper
def turn_back_at(shears: NDArray, sines: NDArray, angle: int) -> Turn:
    """Like `turn_at`, for the opposite angle."""
    return zero() - load(shears, angle), zero() - load(sines, angle)


@helper
def add_to(slopes: NDArray, angle: int, sums: Sums) -> None:
    """Add one pass's share to the slope of an angle."""
    gain, loss = sums
    store(slopes, angle, load(slopes, angle) + (gain - loss))


@helper
def open_circuit(state: NDArray, shears: NDArray, sines: NDArray) -> None:
    """Put every lane on the first tour, and apply the opening rotation."""
    state[:] = 0
    state[0] = 1
    at_zero, at_one = rotate(load(state, 0), zero(), *turn_at(shears, sines, 0))
    store(state, 0, at_zero)
    store(state, 1, at_one)


@helper
def add_opening_slope(state: NDArray, adjoint: NDArray, out: NDArray) -> None:
    """Before the first swap, only the first tour has any amplitude."""
    gain = load(adjoint, 1) * load(state, 0)
    add_to(out, 0, (gain, load(adjoint, 0) * load(state, 1)))


@helper
def forward(state: NDArray, shears: NDArray, sines: NDArray, work: Schedule) -> None:
    """Fill `state` with the state of Eq. 15, which starts from the first tour."""
    passes, rings, blocks, _ = work
    open_circuit(state, shears, sines)
    for layer in range((len(shears) - 1) // blocks):
        for k in range(len(passes)):
            step = passes[k]
            if layer < step.first_layer:
                continue
            angle = 1 + layer * blocks + step.block
            offset = step.offset  # read once: the compiler cannot tell that no store changes it
            # Unsigned indices spare Numba the check for negative ones.
            chosen = range(np.uint64(step.begin), np.uint64(step.end))
            if step.block == blocks - 1:  # the last block has no next
                lone = turn_at(shears, sines, angle)
                for r in chosen:
                    apply_one(state, offset + rings[r].a, offset + rings[r].b, lone)
            else:
                turns = turn_at(shears, sines, angle), turn_at(shears, sines, angle + 1)
                for r in chosen:
                    apply_two(state, ring_rows(rings[r], offset), turns)


@helper
def backward(
    state: NDArray, adjoint: NDArray, shears: NDArray, sines: NDArray, out: NDArray, work: Schedule
) -> None:
    """Undo `forward`, and fill `out` with half the gradient: <adjoint| d/dθ |state>."""
    passes, rings, blocks, _ = work
    out[:] = 0
    for layer in range((len(shears) - 1) // blocks - 1, -1, -1):
        for k in range(len(passes) - 1, -1, -1):
            step = passes[k]
            if layer < step.first_layer:
                continue
            angle = 1 + layer * blocks + step.block
            offset = step.offset
            chosen = range(np.uint64(step.begin), np.uint64(step.end))
            sums = next_sums = zero(), zero()
            if step.block == blocks - 1:
                back = turn_back_at(shears, sines, angle)
                for r in chosen:
                    p, q = offset + rings[r].a, offset + rings[r].b
                    sums = undo_one(state, adjoint, p, q, back, sums)
            else:
                backs = turn_back_at(shears, sines, angle), turn_back_at(shears, sines, angle + 1)
                for r in chosen:
                    ring = ring_rows(rings[r], offset)
                    sums, next_sums = undo_two(state, adjoint, ring, backs, (sums, next_sums))
                add_to(out, angle + 1, next_sums)
            add_to(out, angle, sums)
    add_opening_slope(state, adjoint, out)
