"""The swap ansatz as a float32 kernel, with a run in each lane: its blocks, layers and gradient.

The state is real. A tour is named by its row p with the ancilla at 0, and row p + 1 has the ancilla
at 1. Their amplitudes are called p0 and p1. Blocks are orthogonal, so the gradient undoes them one
by one and needs no tape. Its adjoint has the layout of the state.

Two neighbouring blocks permute three cities, so they mix the tours in rings of six. The first block
joins tours b-c, d-e and f-a of a ring, and the second a-b, c-d and e-f. Applying both while the
amplitudes are in registers halves the loads and stores.
"""

from typing import Any, TypeVar

import numpy as np
from numba import typeof
from numpy.typing import NDArray

from vqtsp.engines.compilation import compiled, helper
from vqtsp.engines.lanes import (
    MATRIX,
    VECTOR,
    WIDTH,
    Lanes,
    Turn,
    aligned,
    flip_bit,
    fma,
    load,
    load_angles,
    new_rows,
    rotate,
    store,
    zero,
)
from vqtsp.engines.swap.schedule import Schedule, layer_schedule

T = TypeVar("T")
Two = tuple[T, T]
Ring = tuple[int, int, int, int, int, int]
Sums = Two[Lanes]  # gain and loss: the slope in an angle is their difference
Pair = tuple[Lanes, Lanes, Lanes, Lanes]  # p0, p1, q0, q1
SCHEDULE = typeof(layer_schedule(positions=2, rotate_first=False))  # all sizes have one type
STRIP = 120  # tours moved between lanes and rows at a time, so that they stay in cache


@helper
def _load_one(rows: NDArray, p: int) -> Two[Lanes]:
    return load(rows, p), load(rows, p + 1)


@helper
def _store_one(rows: NDArray, p: int, p0: Lanes, p1: Lanes) -> None:
    store(rows, p, p0)
    store(rows, p + 1, p1)


@helper
def _load(rows: NDArray, p: int, q: int) -> Pair:
    return _load_one(rows, p) + _load_one(rows, q)


@helper
def _store(rows: NDArray, p: int, q: int, p0: Lanes, p1: Lanes, q0: Lanes, q1: Lanes) -> None:
    _store_one(rows, p, p0, p1)
    _store_one(rows, q, q0, q1)


@helper
def _swap(p0: Lanes, p1: Lanes, q0: Lanes, q1: Lanes) -> Pair:
    """The controlled swap (Eq. 12) exchanges the tours where the ancilla is 1."""
    return p0, q1, q0, p1


@helper
def _rotate(turn: Turn, p0: Lanes, p1: Lanes, q0: Lanes, q1: Lanes) -> Pair:
    """Apply Ry(2θ) to the ancilla."""
    return rotate(p0, p1, *turn) + rotate(q0, q1, *turn)


@helper
def _add_slope(sums: Sums, state: Pair, adjoint: Pair) -> Sums:
    """Add <adjoint| d/dθ |state>, which is the same on either side of the rotation by θ."""
    gain, loss = sums
    p0, p1, q0, q1 = state
    dp0, dp1, dq0, dq1 = adjoint
    return fma(dp1, p0, fma(dq1, q0, gain)), fma(dp0, p1, fma(dq0, q1, loss))


@helper
def apply_one(state: NDArray, p: int, q: int, turn: Turn) -> None:
    """Apply one block (Eq. 13) to the tours p and q, which it exchanges."""
    _store(state, p, q, *_rotate(turn, *_swap(*_load(state, p, q))))


@helper
def undo_one(state: NDArray, adjoint: NDArray, p: int, q: int, back: Turn, sums: Sums) -> Sums:
    """Undo `apply_one` on the state and its adjoint, and add its slope to `sums`."""
    ket, bra = _load(state, p, q), _load(adjoint, p, q)
    _store(state, p, q, *_swap(*_rotate(back, *ket)))
    _store(adjoint, p, q, *_swap(*_rotate(back, *bra)))
    return _add_slope(sums, ket, bra)


@helper
def apply_to_pair(state: NDArray, p: int, q: int, p1: Lanes, q1: Lanes, turns: Two[Turn]) -> None:
    """Apply both blocks to a pair of the second. The first has swapped in `p1` and `q1`."""
    first, second = turns
    pair = _rotate(first, load(state, p), p1, load(state, q), q1)
    _store(state, p, q, *_rotate(second, *_swap(*pair)))


@helper
def apply_two(state: NDArray, ring: Ring, turns: Two[Turn]) -> None:
    """Apply two neighbouring blocks to the six tours that they mix."""
    a, b, c, d, e, f = ring
    from_a, from_b, from_d = load(state, a + 1), load(state, b + 1), load(state, d + 1)
    apply_to_pair(state, a, b, load(state, f + 1), load(state, c + 1), turns)
    apply_to_pair(state, c, d, from_b, load(state, e + 1), turns)
    apply_to_pair(state, e, f, from_d, from_a, turns)


@helper
def undo_on_pair(
    state: NDArray, adjoint: NDArray, p: int, q: int, backs: Two[Turn], sums: Two[Sums]
) -> tuple[Two[Lanes], Two[Lanes], Two[Sums]]:
    """Undo all but the first swap on a pair, and return what that swap takes from each tour."""
    first_back, second_back = backs
    first_sums, second_sums = sums
    ket, bra = _load(state, p, q), _load(adjoint, p, q)
    second_sums = _add_slope(second_sums, ket, bra)
    ket, bra = _swap(*_rotate(second_back, *ket)), _swap(*_rotate(second_back, *bra))
    first_sums = _add_slope(first_sums, ket, bra)
    p0, p1, q0, q1 = _rotate(first_back, *ket)
    dp0, dp1, dq0, dq1 = _rotate(first_back, *bra)
    put(state, adjoint, p, p0, dp0)
    put(state, adjoint, q, q0, dq0)
    return (p1, dp1), (q1, dq1), (first_sums, second_sums)


@helper
def put(state: NDArray, adjoint: NDArray, row: int, ket: Lanes, bra: Lanes) -> None:
    """Write one row of both the state and its adjoint."""
    store(state, row, ket)
    store(adjoint, row, bra)


@helper
def undo_two(
    state: NDArray, adjoint: NDArray, ring: Ring, backs: Two[Turn], sums: Two[Sums]
) -> Two[Sums]:
    """Undo `apply_two` on the state and its adjoint, and add both slopes to `sums`."""
    a, b, c, d, e, f = ring
    from_a, from_b, sums = undo_on_pair(state, adjoint, a, b, backs, sums)
    from_c, from_d, sums = undo_on_pair(state, adjoint, c, d, backs, sums)
    put(state, adjoint, b + 1, *from_c)
    put(state, adjoint, c + 1, *from_b)
    from_e, from_f, sums = undo_on_pair(state, adjoint, e, f, backs, sums)
    put(state, adjoint, d + 1, *from_e)
    put(state, adjoint, e + 1, *from_d)
    put(state, adjoint, f + 1, *from_a)
    put(state, adjoint, a + 1, *from_f)
    return sums


# The same blocks on a *fold* of paired.py, whose lanes hold the tours of one run.
#
# The first block joins the family u with itself and v with w. The second joins u with v, and w with
# itself. A family that is joined with itself has one bit of its lanes flipped, that of its `pair`.


@helper
def _add_family_slope(sums: Sums, ket: Two[Lanes], bra: Two[Lanes]) -> Sums:
    (gain, loss), (p0, p1), (dp0, dp1) = sums, ket, bra
    return fma(dp1, p0, gain), fma(dp0, p1, loss)


@helper
def _apply_within(p0: Lanes, p1: Lanes, pair: int, turn: Turn) -> Two[Lanes]:
    return rotate(p0, flip_bit(p1, pair), *turn)


@helper
def _undo_within(p0: Lanes, p1: Lanes, pair: int, back: Turn) -> Two[Lanes]:
    p0, p1 = rotate(p0, p1, *back)
    return p0, flip_bit(p1, pair)


@helper
def apply_one_folded(state: NDArray, p: int, pair: int, turn: Turn) -> None:
    """Apply one block to the family p, whose pair it exchanges."""
    _store_one(state, p, *_apply_within(*_load_one(state, p), pair, turn))


@helper
def undo_one_folded(
    state: NDArray, adjoint: NDArray, p: int, pair: int, back: Turn, sums: Sums
) -> Sums:
    """Undo `apply_one_folded` on the state and its adjoint, and add its slope to `sums`."""
    ket, bra = _load_one(state, p), _load_one(adjoint, p)
    _store_one(state, p, *_undo_within(*ket, pair, back))
    _store_one(adjoint, p, *_undo_within(*bra, pair, back))
    return _add_family_slope(sums, ket, bra)


@helper
def apply_two_folded(state: NDArray, fold: np.record, turns: Two[Turn]) -> None:
    """Apply two neighbouring blocks to the three families that they mix."""
    u, v, w, pair = fold.u, fold.v, fold.w, fold.pair
    first, second = turns
    from_v = load(state, v + 1)
    apply_to_pair(state, u, v, flip_bit(load(state, u + 1), pair), load(state, w + 1), turns)
    _store_one(state, w, *_apply_within(*rotate(load(state, w), from_v, *first), pair, second))


@helper
def undo_two_folded(
    state: NDArray, adjoint: NDArray, fold: np.record, backs: Two[Turn], sums: Two[Sums]
) -> Two[Sums]:
    """Undo `apply_two_folded` on the state and its adjoint, and add both slopes to `sums`."""
    u, v, w, pair = fold.u, fold.v, fold.w, fold.pair
    first_back, second_back = backs
    (u1, du1), from_v, (first_sums, second_sums) = undo_on_pair(state, adjoint, u, v, backs, sums)
    put(state, adjoint, u + 1, flip_bit(u1, pair), flip_bit(du1, pair))
    ket, bra = _load_one(state, w), _load_one(adjoint, w)
    second_sums = _add_family_slope(second_sums, ket, bra)
    ket, bra = _undo_within(*ket, pair, second_back), _undo_within(*bra, pair, second_back)
    (w0, w1), (dw0, dw1) = rotate(*ket, *first_back), rotate(*bra, *first_back)
    put(state, adjoint, w, w0, dw0)
    put(state, adjoint, v + 1, w1, dw1)
    put(state, adjoint, w + 1, *from_v)
    return _add_family_slope(first_sums, ket, bra), second_sums


# The swap circuit forwards and backwards, pass by pass.
#
# The circuit runs as an opening rotation, and then a swap and a rotation for each block. So
# `shears`, `sines` and `slopes` have one row more than there are angles. The opening rotation is
# the identity, or the closing one is if blocks rotate first. One code then serves both orders.
# Only paired.py has `folds`. Without them, Numba leaves their branches out of the kernel.


@helper
def load_turns(theta: NDArray, first: int, work: Schedule, shears: NDArray, sines: NDArray) -> None:
    """Fill the rows for the runs from `first` on."""
    angles, lead = theta.shape[1], work.lead
    shears[0] = sines[0] = shears[angles] = sines[angles] = 0
    load_angles(theta, first, shears[lead : lead + angles], sines[lead : lead + angles])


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
def _span(begin: int, end: int) -> range:
    """Unsigned indices spare Numba the check for negative ones."""
    return range(np.uint64(begin), np.uint64(end))


@helper
def forward(
    state: NDArray, shears: NDArray, sines: NDArray, work: Schedule, folds: Any = None
) -> None:
    """Fill `state` with the state of Eq. 15, which starts from the first tour."""
    passes, rings, blocks, _ = work
    state[:] = 0
    state[0, : WIDTH if folds is None else 1] = 1  # in a family, the first tour is lane 0 alone
    _store_one(state, 0, *rotate(load(state, 0), zero(), *turn_at(shears, sines, 0)))
    for layer in range((len(shears) - 1) // blocks):
        for k in range(len(passes)):
            step = passes[k]
            if layer < step.first_layer:
                continue
            angle = 1 + layer * blocks + step.block
            offset = step.offset  # read once: the compiler cannot tell that no store changes it
            chosen = _span(step.begin, step.end)
            if step.block == blocks - 1:  # the last block has no next
                lone = turn_at(shears, sines, angle)
                for r in chosen:
                    apply_one(state, offset + rings[r].a, offset + rings[r].b, lone)
                if folds is not None:
                    for f in _span(step.fold_begin, step.fold_end):
                        apply_one_folded(state, folds[f].u, folds[f].pair, lone)
            else:
                turns = turn_at(shears, sines, angle), turn_at(shears, sines, angle + 1)
                for r in chosen:
                    apply_two(state, ring_rows(rings[r], offset), turns)
                if folds is not None:
                    for f in _span(step.fold_begin, step.fold_end):
                        apply_two_folded(state, folds[f], turns)


@helper
def backward(
    state: NDArray,
    adjoint: NDArray,
    shears: NDArray,
    sines: NDArray,
    out: NDArray,
    work: Schedule,
    folds: Any = None,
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
            chosen = _span(step.begin, step.end)
            sums = zero(), zero()
            if step.block == blocks - 1:
                back = turn_back_at(shears, sines, angle)
                for r in chosen:
                    p, q = offset + rings[r].a, offset + rings[r].b
                    sums = undo_one(state, adjoint, p, q, back, sums)
                if folds is not None:
                    for f in _span(step.fold_begin, step.fold_end):
                        u, pair = folds[f].u, folds[f].pair
                        sums = undo_one_folded(state, adjoint, u, pair, back, sums)
            else:
                backs = turn_back_at(shears, sines, angle), turn_back_at(shears, sines, angle + 1)
                both = sums, sums
                for r in chosen:
                    both = undo_two(state, adjoint, ring_rows(rings[r], offset), backs, both)
                if folds is not None:
                    for f in _span(step.fold_begin, step.fold_end):
                        both = undo_two_folded(state, adjoint, folds[f], backs, both)
                sums, next_sums = both
                add_to(out, angle + 1, next_sums)
            add_to(out, angle, sums)
    # Before the first swap, only the first tour has any amplitude.
    add_to(out, 0, (load(adjoint, 1) * load(state, 0), load(adjoint, 0) * load(state, 1)))


@helper
def _weigh(state: NDArray, values: NDArray, first: int, adjoint: NDArray) -> NDArray:
    """Set the adjoint to values × state, and return each lane's expectation."""
    tours = values.shape[1]
    totals = np.zeros(WIDTH)  # in float64, from the float32 sum of each strip
    partial = new_rows(1)
    for begin in range(0, tours, STRIP):
        end = min(begin + STRIP, tours)
        for lane in range(WIDTH):
            own = values[min(first + lane, len(values) - 1), begin:end]
            for t in range(len(own)):
                adjoint[np.uint64(2 * (begin + t)), lane] = own[t]
        total = zero()
        for row in range(2 * begin, 2 * end, 2):
            value, a, b = load(adjoint, row), load(state, row), load(state, row + 1)
            store(adjoint, row, value * a)
            store(adjoint, row + 1, value * b)
            total = fma(value, fma(a, a, b * b), total)
        store(partial, 0, total)
        for lane in range(WIDTH):
            totals[lane] += partial[0, lane]
    return totals


@compiled(MATRIX, SCHEDULE, VECTOR, MATRIX)
def probabilities(theta: NDArray, work: Schedule, memory: NDArray, out: NDArray) -> None:
    """Eq. 17, as `Layout` in autograd.py describes it."""
    runs, tours = out.shape
    state = aligned(memory, 2 * tours)
    shears, sines = new_rows(theta.shape[1] + 1), new_rows(theta.shape[1] + 1)
    for first in range(0, runs, WIDTH):
        load_turns(theta, first, work, shears, sines)
        forward(state, shears, sines, work)
        for begin in range(0, tours, STRIP):
            for lane in range(min(WIDTH, runs - first)):
                for t in range(begin, min(begin + STRIP, tours)):
                    a, b = state[2 * t, lane], state[2 * t + 1, lane]
                    out[first + lane, t] = a * a + b * b


@compiled(MATRIX, MATRIX, SCHEDULE, VECTOR, VECTOR, MATRIX)
def expectation(
    theta: NDArray, values: NDArray, work: Schedule, memory: NDArray, out: NDArray, grad: NDArray
) -> None:
    """Eq. 18 and its gradient, as `Layout` in autograd.py describes them."""
    runs, angles = theta.shape
    state, adjoint = aligned(memory, 4 * values.shape[1]).reshape(2, -1, WIDTH)
    shears, sines, slopes = new_rows(angles + 1), new_rows(angles + 1), new_rows(angles + 1)
    for first in range(0, runs, WIDTH):
        load_turns(theta, first, work, shears, sines)
        forward(state, shears, sines, work)
        totals = _weigh(state, values, first, adjoint)
        if len(grad):
            backward(state, adjoint, shears, sines, slopes, work)
        for lane in range(min(WIDTH, runs - first)):
            out[first + lane] = totals[lane]
            if len(grad):
                for j in range(angles):
                    grad[first + lane, j] = np.float32(2) * slopes[work.lead + j, lane]
