"""Train on the mean energy with Adam in a kernel: the paper's two ansätze, and `classical_swap`.

adam.py is its slow twin, and takes every other ansatz and objective. This needs no Torch.
"""

from collections.abc import Sequence
from math import factorial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from vqtsp.engines import classical_swap, onehot
from vqtsp.engines.adam_kernel import Batch, Course
from vqtsp.engines.lanes import WIDTH
from vqtsp.engines.swap import trainer as swap
from vqtsp.engines.swap.schedule import layer_schedule
from vqtsp.plugins import ANSATZES, builtin_name
from vqtsp.settings.training import COMPILED_OPTIONS, Recipe
from vqtsp.training.preparation import DEFAULT_BETAS, EPSILON, learning_rate, standardised

CACHE_LINE = 64  # bytes


class CompiledCircuit(NamedTuple):
    """A kernel, and what it needs to know of one circuit."""

    kernel: Any
    layout: Any  # the kernel's first argument
    lanes: int
    num_parameters: int
    row_of_tour: NDArray  # where the kernel keeps each of `all_tours`


class TrainedRuns(NamedTuple):
    """How each run ended. Every array has a row for each run.

    `likeliest` has the shape (runs, rules, checkpoints). It says where a run ends that may take as
    many steps as the checkpoint, and stops early by that rule. The first rule never stops, and the
    others are those of the tolerances.
    """

    angles: NDArray  # after the last step
    probabilities: NDArray  # of each tour, after the last step
    likeliest: NDArray  # the index of a tour
    stops: NDArray  # after how many steps each tolerance stops the run, or else all the steps


def compiled_circuit(ansatz: str, n: int, depth: int, recipe: Recipe) -> CompiledCircuit | None:
    """The compiled form of the ansatz of this name, or None if it or the recipe needs Torch."""
    if not recipe.suits_compiled_trainer(ansatz, n):
        return None
    ansatz, positions = builtin_name(ansatz, ANSATZES), n - 1
    blocks, in_order = depth * (positions - 1), np.arange(factorial(positions))
    if ansatz == "swap":
        schedule = layer_schedule(positions, recipe.rotate_first)
        return CompiledCircuit(swap.train, schedule, WIDTH, blocks, in_order)
    if ansatz == "classical_swap":
        pairs = classical_swap.exchanged_pairs(positions)
        return CompiledCircuit(classical_swap.train, pairs, WIDTH, blocks, in_order)
    wiring = [bool(recipe.ansatz_options.get(name)) for name in COMPILED_OPTIONS[ansatz]]
    angles, rows = positions * (positions - 1) // 2, onehot.choice_of_each_tour(positions, *wiring)
    return CompiledCircuit(onehot.train, positions, onehot.LANES, angles, rows)


def train_compiled(
    circuit: CompiledCircuit,
    lengths: NDArray,
    starts: NDArray,
    recipe: Recipe,
    checkpoints: Sequence[int] = (),
    tolerances: Sequence[float] = (),
    until: int | None = None,
) -> TrainedRuns:
    """Train from `starts` (runs, angles).

    Args:
        lengths: A row of tour lengths for each instance. The runs go instance by instance, and
            each has equally many.
        checkpoints: Numbers of steps, up to the recipe's, after which to note the likeliest tour.
        tolerances: Rules for stopping, as changes of the loss in the unit of the lengths.
        until: Stop after so many of the recipe's steps.
    """
    runs, tour_of_row = len(starts), np.argsort(circuit.row_of_tour)
    run_of_lane = np.minimum(np.arange(runs + -runs % circuit.lanes), runs - 1)  # the last repeats
    run_of_lane = run_of_lane.reshape(-1, circuit.lanes)
    instance_of_lane = run_of_lane // (runs // len(lengths))
    units = np.column_stack([lengths.mean(axis=1), lengths.std(axis=1)])
    due = np.array([[recipe.steps] * len(tolerances) + list(checkpoints)], np.int32)
    for_all = np.zeros_like(run_of_lane)
    costs = standardised(lengths)[:, tour_of_row].astype(np.float32)
    batch = Batch(
        costs=_in_lanes(costs, instance_of_lane),
        units=_in_lanes(units.astype(np.float32), instance_of_lane),
        theta=_in_lanes(starts.astype(np.float32), run_of_lane),
        probabilities=_in_lanes(np.zeros_like(costs), for_all),
        due=_in_lanes(due, for_all),
        likeliest=_in_lanes(due, for_all),
    )
    circuit.kernel(circuit.layout, _course(recipe, tolerances, until or recipe.steps), batch)

    def by_run(lanes: NDArray) -> NDArray:
        return lanes.transpose(0, 2, 1).reshape(run_of_lane.size, -1)[:runs]

    stops = by_run(batch.due)[:, : len(tolerances)]
    at_stops, at_checkpoints = np.hsplit(tour_of_row[by_run(batch.likeliest)], [len(tolerances)])
    has_stopped = stops[:, :, None] <= np.array(checkpoints)
    by_rules = np.where(has_stopped, at_stops[:, :, None], at_checkpoints[:, None, :])
    likeliest = np.concatenate([at_checkpoints[:, None, :], by_rules], axis=1)
    probabilities = by_run(batch.probabilities[:, circuit.row_of_tour])
    return TrainedRuns(by_run(batch.theta), probabilities, likeliest, stops)


def _course(recipe: Recipe, tolerances: Sequence[float], steps: int) -> Course:
    (beta1, _), beta2, taken = DEFAULT_BETAS, recipe.beta2, np.arange(1, steps + 1)
    rates = [learning_rate(recipe, done / recipe.steps) for done in range(steps)]
    step_sizes = (rates / (1 - beta1**taken)).astype(np.float32)
    square_scales = ((1 - beta2**taken) ** -0.5).astype(np.float32)
    least_changes = np.array(tolerances, np.float32)
    return Course(step_sizes, square_scales, beta1, beta2, EPSILON, least_changes)


def _in_lanes(rows: NDArray, row_of_lane: NDArray) -> NDArray:
    """Give each lane of (vectors, lanes) one of the rows, as an array (vectors, columns, lanes)."""
    turned = rows[row_of_lane].transpose(0, 2, 1)
    memory = np.empty(turned.nbytes + CACHE_LINE, np.uint8)
    skip = -memory.ctypes.data % CACHE_LINE  # so that no vector straddles two cache lines
    lanes = memory[skip : skip + turned.nbytes].view(rows.dtype).reshape(turned.shape)
    lanes[:] = turned
    return lanes
