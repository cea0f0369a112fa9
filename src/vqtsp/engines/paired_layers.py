"""One run of the swap circuit forwards and backwards, in the layout of paired_schedule.py.

The rows of `shears`, `sines` and `slopes` are those of swap_layers.py. Every lane has the same
angles here, and a slope is the sum of its lanes.
"""

import numpy as np
from numpy.typing import NDArray

from vqtsp.engines.compilation import helper
from vqtsp.engines.lanes import zero
from vqtsp.engines.paired_blocks import (
    Fold,
    apply_one_folded,
    apply_two_folded,
    undo_one_folded,
    undo_two_folded,
)
from vqtsp.engines.paired_schedule import PairedSchedule
from vqtsp.engines.swap_blocks import apply_one, apply_two, undo_one, undo_two
from vqtsp.engines.swap_layers import (
    add_opening_slope,
    add_to,
    open_circuit,
    ring_rows,
    turn_at,
    turn_back_at,
)


@helper
def _fold(fold: np.record) -> Fold:
    return fold.u, fold.v, fold.w, fold.pair


@helper
def _chosen(step: np.record) -> tuple[range, range]:
    """A pass's rings and folds. Unsigned indices spare Numba the check for negative ones."""
    rings = range(np.uint64(step.begin), np.uint64(step.end))
    return rings, range(np.uint64(step.fold_begin), np.uint64(step.fold_end))


@helper
def forward(state: NDArray, shears: NDArray, sines: NDArray, work: PairedSchedule) -> None:
    """Fill `state` with the state of Eq. 15, which starts from the first tour."""
    passes, rings, folds, blocks = work.passes, work.rings, work.folds, work.blocks
    open_circuit(state, shears, sines)
    state[:2, 1:] = 0  # the first tour is lane 0 alone
    for layer in range((len(shears) - 1) // blocks):
        for k in range(len(passes)):
            step = passes[k]
            if layer < step.first_layer:
                continue
            angle = 1 + layer * blocks + step.block
            own_rings, own_folds = _chosen(step)
            if step.block == blocks - 1:  # the last block has no next
                lone = turn_at(shears, sines, angle)
                for r in own_rings:
                    apply_one(state, rings[r].a, rings[r].b, lone)
                for f in own_folds:
                    apply_one_folded(state, folds[f].u, folds[f].pair, lone)
            else:
                turns = turn_at(shears, sines, angle), turn_at(shears, sines, angle + 1)
                for r in own_rings:
                    apply_two(state, ring_rows(rings[r], 0), turns)
                for f in own_folds:
                    apply_two_folded(state, _fold(folds[f]), turns)


@helper
def backward(
    state: NDArray,
    adjoint: NDArray,
    shears: NDArray,
    sines: NDArray,
    out: NDArray,
    work: PairedSchedule,
) -> None:
    """Undo `forward`, and fill `out` with half the gradient: <adjoint| d/dθ |state>."""
    passes, rings, folds, blocks = work.passes, work.rings, work.folds, work.blocks
    out[:] = 0
    for layer in range((len(shears) - 1) // blocks - 1, -1, -1):
        for k in range(len(passes) - 1, -1, -1):
            step = passes[k]
            if layer < step.first_layer:
                continue
            angle = 1 + layer * blocks + step.block
            own_rings, own_folds = _chosen(step)
            sums = next_sums = zero(), zero()
            if step.block == blocks - 1:
                back = turn_back_at(shears, sines, angle)
                for r in own_rings:
                    sums = undo_one(state, adjoint, rings[r].a, rings[r].b, back, sums)
                for f in own_folds:
                    sums = undo_one_folded(state, adjoint, folds[f].u, folds[f].pair, back, sums)
            else:
                backs = turn_back_at(shears, sines, angle), turn_back_at(shears, sines, angle + 1)
                both = sums, next_sums
                for r in own_rings:
                    both = undo_two(state, adjoint, ring_rows(rings[r], 0), backs, both)
                for f in own_folds:
                    both = undo_two_folded(state, adjoint, _fold(folds[f]), backs, both)
                sums, next_sums = both
                add_to(out, angle + 1, next_sums)
            add_to(out, angle, sums)
    add_opening_slope(state, adjoint, out)
