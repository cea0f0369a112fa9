"""The blocks of swap_blocks.py where they exchange a pair of cities: see paired_schedule.py.

In a fold, the first block joins u with itself and v with w. The second joins u with v, and w with
itself. A family that is joined with itself has the pair's bit of its lanes flipped.
"""

from numpy.typing import NDArray

from vqtsp.engines.compilation import helper
from vqtsp.engines.lanes import flip_bit, fma, load, store
from vqtsp.engines.rotations import Lanes, Turn, rotate
from vqtsp.engines.swap_blocks import Sums, Two, apply_to_pair, put, undo_on_pair

Fold = tuple[int, int, int, int]  # u, v, w and the pair's number


@helper
def _add_slope(sums: Sums, ket: Two[Lanes], bra: Two[Lanes]) -> Sums:
    (gain, loss), (p0, p1), (dp0, dp1) = sums, ket, bra
    return fma(dp1, p0, gain), fma(dp0, p1, loss)


@helper
def _apply(p0: Lanes, p1: Lanes, pair: int, turn: Turn) -> Two[Lanes]:
    return rotate(p0, flip_bit(p1, pair), *turn)


@helper
def _undo(p0: Lanes, p1: Lanes, pair: int, back: Turn) -> Two[Lanes]:
    p0, p1 = rotate(p0, p1, *back)
    return p0, flip_bit(p1, pair)


@helper
def _load(rows: NDArray, p: int) -> Two[Lanes]:
    return load(rows, p), load(rows, p + 1)


@helper
def _store(rows: NDArray, p: int, p0: Lanes, p1: Lanes) -> None:
    store(rows, p, p0)
    store(rows, p + 1, p1)


@helper
def apply_one_folded(state: NDArray, p: int, pair: int, turn: Turn) -> None:
    """Apply one block to the family p, whose pair it exchanges."""
    _store(state, p, *_apply(*_load(state, p), pair, turn))


@helper
def undo_one_folded(
    state: NDArray, adjoint: NDArray, p: int, pair: int, back: Turn, sums: Sums
) -> Sums:
    """Undo `apply_one_folded` on the state and its adjoint, and add its slope to `sums`."""
    ket, bra = _load(state, p), _load(adjoint, p)
    _store(state, p, *_undo(*ket, pair, back))
    _store(adjoint, p, *_undo(*bra, pair, back))
    return _add_slope(sums, ket, bra)


@helper
def apply_two_folded(state: NDArray, fold: Fold, turns: Two[Turn]) -> None:
    """Apply two neighbouring blocks to the three families that they mix."""
    (u, v, w, pair), (first, second) = fold, turns
    from_v = load(state, v + 1)
    apply_to_pair(state, u, v, flip_bit(load(state, u + 1), pair), load(state, w + 1), turns)
    _store(state, w, *_apply(*rotate(load(state, w), from_v, *first), pair, second))


@helper
def undo_two_folded(
    state: NDArray, adjoint: NDArray, fold: Fold, backs: Two[Turn], sums: Two[Sums]
) -> Two[Sums]:
    """Undo `apply_two_folded` on the state and its adjoint, and add both slopes to `sums`."""
    (u, v, w, pair), (first_back, second_back) = fold, backs
    (u1, du1), from_v, (first_sums, second_sums) = undo_on_pair(state, adjoint, u, v, backs, sums)
    put(state, adjoint, u + 1, flip_bit(u1, pair), flip_bit(du1, pair))
    ket, bra = _load(state, w), _load(adjoint, w)
    second_sums = _add_slope(second_sums, ket, bra)
    ket, bra = _undo(*ket, pair, second_back), _undo(*bra, pair, second_back)
    (w0, w1), (dw0, dw1) = rotate(*ket, *first_back), rotate(*bra, *first_back)
    put(state, adjoint, w, w0, dw0)
    put(state, adjoint, v + 1, w1, dw1)
    put(state, adjoint, w + 1, *from_v)
    return _add_slope(first_sums, ket, bra), second_sums
