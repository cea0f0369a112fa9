"""One block of the swap ansatz on a pair of tours, and two blocks on a ring of six.

Two neighbouring blocks permute three cities, so they mix the tours in rings of six. The first
block joins tours 1-2, 3-4 and 5-0 of a ring, and the second 0-1, 2-3 and 4-5. Applying both while
the amplitudes are in registers halves the loads and stores.

A tour is named by its row with the ancilla at 0. The next row has the ancilla at 1.
"""

from typing import TypeVar

from numpy.typing import NDArray

from vqtsp.ansatz.engines.compilation import helper
from vqtsp.ansatz.engines.lanes import fma, load, store
from vqtsp.ansatz.engines.rotations import Lanes, rotate

T = TypeVar("T")
Two = tuple[T, T]
Ring = tuple[int, int, int, int, int, int]
Turn = Two[Lanes]  # the shear and the sine of an angle
Sums = Two[Lanes]  # the slope in an angle is the first minus the second
Pair = tuple[Lanes, Lanes, Lanes, Lanes]  # two tours, each with the ancilla at 0 and at 1


@helper
def _load(rows: NDArray, p: int, q: int) -> Pair:
    return load(rows, p), load(rows, p + 1), load(rows, q), load(rows, q + 1)


@helper
def _store(rows: NDArray, p: int, q: int, pair: Pair) -> None:
    store(rows, p, pair[0])
    store(rows, p + 1, pair[1])
    store(rows, q, pair[2])
    store(rows, q + 1, pair[3])


@helper
def _swap(pair: Pair) -> Pair:
    return pair[0], pair[3], pair[2], pair[1]


@helper
def _rotate(pair: Pair, turn: Turn) -> Pair:
    return rotate(pair[0], pair[1], *turn) + rotate(pair[2], pair[3], *turn)


@helper
def _add_slope(sums: Sums, state: Pair, adjoint: Pair) -> Sums:
    """<adjoint| d/dθ |state>, on either side of the rotation by θ."""
    return (
        fma(adjoint[1], state[0], fma(adjoint[3], state[2], sums[0])),
        fma(adjoint[0], state[1], fma(adjoint[2], state[3], sums[1])),
    )


@helper
def apply_one(state: NDArray, p: int, q: int, turn: Turn) -> None:
    _store(state, p, q, _rotate(_swap(_load(state, p, q)), turn))


@helper
def undo_one(state: NDArray, adjoint: NDArray, p: int, q: int, back: Turn, sums: Sums) -> Sums:
    left, right = _load(state, p, q), _load(adjoint, p, q)
    _store(state, p, q, _swap(_rotate(left, back)))
    _store(adjoint, p, q, _swap(_rotate(right, back)))
    return _add_slope(sums, left, right)


@helper
def _apply_two(
    state: NDArray, p: int, q: int, into_p: Lanes, into_q: Lanes, first: Turn, second: Turn
) -> None:
    """Both blocks on a pair of the second, given the amplitudes that the first swaps in."""
    pair = _rotate((load(state, p), into_p, load(state, q), into_q), first)
    _store(state, p, q, _rotate(_swap(pair), second))


@helper
def apply_two(state: NDArray, ring: Ring, first: Turn, second: Turn) -> None:
    a, b, c, d, e, f = ring
    from_a, from_b, from_d = load(state, a + 1), load(state, b + 1), load(state, d + 1)
    _apply_two(state, a, b, load(state, f + 1), load(state, c + 1), first, second)
    _apply_two(state, c, d, from_b, load(state, e + 1), first, second)
    _apply_two(state, e, f, from_d, from_a, first, second)


@helper
def _undo_two(
    state: NDArray, adjoint: NDArray, p: int, q: int, backs: Two[Turn], sums: Two[Sums]
) -> tuple[Two[Lanes], Two[Lanes], Two[Sums]]:
    """Undo all but the first swap on a pair, and return what that swap takes from each tour."""
    left, right = _load(state, p, q), _load(adjoint, p, q)
    second = _add_slope(sums[1], left, right)
    left, right = _swap(_rotate(left, backs[1])), _swap(_rotate(right, backs[1]))
    first = _add_slope(sums[0], left, right)
    left, right = _rotate(left, backs[0]), _rotate(right, backs[0])
    _put(state, adjoint, p, (left[0], right[0]))
    _put(state, adjoint, q, (left[2], right[2]))
    return (left[1], right[1]), (left[3], right[3]), (first, second)


@helper
def _put(state: NDArray, adjoint: NDArray, row: int, both: Two[Lanes]) -> None:
    store(state, row, both[0])
    store(adjoint, row, both[1])


@helper
def undo_two(
    state: NDArray, adjoint: NDArray, ring: Ring, backs: Two[Turn], sums: Two[Sums]
) -> Two[Sums]:
    a, b, c, d, e, f = ring
    from_a, from_b, sums = _undo_two(state, adjoint, a, b, backs, sums)
    from_c, from_d, sums = _undo_two(state, adjoint, c, d, backs, sums)
    _put(state, adjoint, b + 1, from_c)
    _put(state, adjoint, c + 1, from_b)
    from_e, from_f, sums = _undo_two(state, adjoint, e, f, backs, sums)
    _put(state, adjoint, d + 1, from_e)
    _put(state, adjoint, e + 1, from_d)
    _put(state, adjoint, f + 1, from_a)
    _put(state, adjoint, a + 1, from_f)
    return sums
