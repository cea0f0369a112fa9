"""The swap circuit forwards and backwards, pass by pass.

It runs as a rotation, and then a swap and a rotation for each block. The opening rotation is the
identity, or the closing one if blocks rotate first. So one code serves both orders.
"""

import numpy as np
from numpy.typing import NDArray

from vqtsp.ansatz.engines.compilation import helper
from vqtsp.ansatz.engines.lanes import add, load, multiply, store, subtract, zero
from vqtsp.ansatz.engines.rotations import load_angles, rotate
from vqtsp.ansatz.engines.swap_blocks import (
    Ring,
    Sums,
    Turn,
    apply_one,
    apply_two,
    undo_one,
    undo_two,
)

Plan = tuple[NDArray, NDArray, int, bool]  # passes, rings, blocks a layer, rotate first


@helper
def load_turns(theta: NDArray, first: int, plan: Plan, shears: NDArray, sines: NDArray) -> int:
    """Fill the rows for the runs from `first` on, and return the row of their first angle."""
    angles, lead = theta.shape[1], 0 if plan[3] else 1
    shears[0] = sines[0] = shears[angles] = sines[angles] = 0
    load_angles(theta, first, shears[lead : lead + angles], sines[lead : lead + angles])
    return lead


@helper
def _ring(rings: NDArray, r: int, offset: int) -> Ring:
    a, b, c = offset + rings[r, 0], offset + rings[r, 1], offset + rings[r, 2]
    return a, b, c, offset + rings[r, 3], offset + rings[r, 4], offset + rings[r, 5]


@helper
def _turn(shears: NDArray, sines: NDArray, angle: int) -> Turn:
    return load(shears, angle), load(sines, angle)


@helper
def _turn_back(shears: NDArray, sines: NDArray, angle: int) -> Turn:
    return subtract(zero(), load(shears, angle)), subtract(zero(), load(sines, angle))


@helper
def _add_to(slopes: NDArray, angle: int, sums: Sums) -> None:
    store(slopes, angle, add(load(slopes, angle), subtract(*sums)))


@helper
def forward(state: NDArray, shears: NDArray, sines: NDArray, plan: Plan) -> None:
    passes, rings, blocks, _ = plan
    state[:] = 0
    state[0] = 1
    start = rotate(load(state, 0), zero(), *_turn(shears, sines, 0))
    store(state, 0, start[0])
    store(state, 1, start[1])
    for layer in range((len(shears) - 1) // blocks):
        for k in range(len(passes)):
            if layer < passes[k, 4]:
                continue
            angle, offset = 1 + layer * blocks + passes[k, 0], passes[k, 1]
            chosen = range(np.uint64(passes[k, 2]), np.uint64(passes[k, 3]))
            first = _turn(shears, sines, angle)
            if passes[k, 0] == blocks - 1:
                for r in chosen:
                    apply_one(state, offset + rings[r, 0], offset + rings[r, 1], first)
            else:
                second = _turn(shears, sines, angle + 1)
                for r in chosen:
                    apply_two(state, _ring(rings, r, offset), first, second)


@helper
def backward(
    state: NDArray, adjoint: NDArray, shears: NDArray, sines: NDArray, slopes: NDArray, plan: Plan
) -> None:
    """Fill `slopes` with half the gradient: <adjoint| d/dθ |state> at each block."""
    passes, rings, blocks, _ = plan
    slopes[:] = 0
    for layer in range((len(shears) - 1) // blocks - 1, -1, -1):
        for k in range(len(passes) - 1, -1, -1):
            if layer < passes[k, 4]:
                continue
            angle, offset = 1 + layer * blocks + passes[k, 0], passes[k, 1]
            chosen = range(np.uint64(passes[k, 2]), np.uint64(passes[k, 3]))
            back, sums = _turn_back(shears, sines, angle), (zero(), zero())
            if passes[k, 0] == blocks - 1:
                for r in chosen:
                    p, q = offset + rings[r, 0], offset + rings[r, 1]
                    sums = undo_one(state, adjoint, p, q, back, sums)
                _add_to(slopes, angle, sums)
            else:
                backs, both = (back, _turn_back(shears, sines, angle + 1)), (sums, sums)
                for r in chosen:
                    both = undo_two(state, adjoint, _ring(rings, r, offset), backs, both)
                _add_to(slopes, angle, both[0])
                _add_to(slopes, angle + 1, both[1])
    # Before the first swap, only the first tour has any amplitude.
    gain = multiply(load(adjoint, 1), load(state, 0))
    _add_to(slopes, 0, (gain, multiply(load(adjoint, 0), load(state, 1))))
