"""A compiled circuit: plane rotations of real numbers, and their slow simulation in Torch.

A *row* holds the real or the imaginary part of one amplitude. Row 0 starts at 1, and the others at
0. A rotation by the angle α turns each of its pairs of rows (a, b) into
(a cos α - b sin α, a sin α + b cos α). An outcome's probability is the sum of its rows' squares.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor

from vqtsp.engines.gate_angles import Angle

NO_OUTCOME = -1  # for a row whose square counts towards none


class Program(NamedTuple):
    """All but the last two arrays have an entry for each rotation."""

    columns: NDArray  # these three make its `Angle`
    weights: NDArray
    offsets: NDArray
    spans: NDArray  # where its pairs begin and end in `pairs`
    pairs: NDArray
    outcome_of_row: NDArray


def make_program(rotations: Sequence[tuple[Angle, NDArray]], outcome_of_row: NDArray) -> Program:
    """From each rotation's angle and pairs. Rotations that share an array share its memory."""
    distinct = {id(pairs): pairs for _, pairs in rotations}
    ends = np.cumsum([len(pairs) for pairs in distinct.values()])
    end_of = dict(zip(distinct, ends, strict=True))
    spans = [(end_of[id(pairs)] - len(pairs), end_of[id(pairs)]) for _, pairs in rotations]
    return Program(
        columns=np.array([angle.column for angle, _ in rotations], np.int64),
        weights=np.array([angle.weight for angle, _ in rotations], np.float64),
        offsets=np.array([angle.offset for angle, _ in rotations], np.float64),
        spans=np.array(spans, np.int64).reshape(-1, 2),
        pairs=np.concatenate(
            [np.empty((0, 2)), *distinct.values()], dtype=np.uint32, casting="unsafe"
        ),
        outcome_of_row=outcome_of_row.astype(np.int64),
    )


def probabilities_in_torch(columns: Tensor, program: Program, outcomes: int) -> Tensor:
    """Each outcome's probability (runs, outcomes), in any precision and on any device."""

    def indices(array: NDArray) -> Tensor:
        return torch.from_numpy(array.astype(np.int64)).to(columns.device)

    state = columns.new_zeros((len(program.outcome_of_row), len(columns)))
    state[0] = 1
    each_rotation = program.columns, program.weights, program.offsets, program.spans
    for column, weight, offset, (begin, end) in zip(*each_rotation, strict=True):
        angle = weight * columns[:, column] + offset if weight else columns.new_tensor(offset)
        cos, sin, rows = angle.cos(), angle.sin(), indices(program.pairs[begin:end].T)
        a, b = state[rows]
        state[rows] = torch.stack([a * cos - b * sin, a * sin + b * cos])
    counted = np.flatnonzero(program.outcome_of_row != NO_OUTCOME)
    totals = columns.new_zeros((outcomes, len(columns)))
    squares = state[indices(counted)].square()
    return totals.index_add(0, indices(program.outcome_of_row[counted]), squares).T.contiguous()
