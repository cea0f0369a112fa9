"""One block of the swap ansatz on a pair of tours, and two blocks on a ring of six.

Two neighbouring blocks permute three cities, so they mix the tours in rings of six. The first
block joins tours b-c, d-e and f-a of a ring, and the second a-b, c-d and e-f. Applying both while
the amplitudes are in registers halves the loads and stores.

The state has two rows for each tour. A tour p is named by its row with the ancilla at 0, and row
p + 1 has the ancilla at 1. Their amplitudes are called p0 and p1. The adjoint has the same layout.
"""

from typing import TypeVar

from numpy.typing import NDArray

from vqtsp.engines.compilation import helper
from vqtsp.engines.lanes import fma, load, store
from vqtsp.engines.rotations import Lanes, Turn, rotate

T = TypeVar("T")
Two = tuple[T, T]
Ring = tuple[int, int, int, int, int, int]
Sums = Two[Lanes]  # gain and loss: the slope in an angle is their difference
Pair = tuple[Lanes, Lanes, Lanes, Lanes]  # p0, p1, q0, q1


@helper
def _load(rows: NDArray, p: int, q: int) -> Pair:
    return load(rows, p), load(rows, p + 1), load(rows, q), load(rows, q + 1)


@helper
def _store(rows: NDArray, p: int, q: int, p0: Lanes, p1: Lanes, q0: Lanes, q1: Lanes) -> None:
    store(rows, p, p0)
    store(rows, p + 1, p1)
    store(rows, q, q0)
    store(rows, q + 1, q1)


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
