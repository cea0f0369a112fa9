"""What each run achieved. Training never sees the optimum: it enters only here."""

import json

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from vqtsp.errors import InputError
from vqtsp.problem.tours import is_shortest

CELL = ["variant", "ansatz", "n", "depth", "instance"]  # a circuit on an instance
IDENTITY_COLUMNS = [*CELL, "start"]
SCORE_COLUMNS = ["energy", "tour", "length", "optimal_length", "p_optimal", "success", "p_feasible"]
LARGEST_ROUNDING = 1e-3  # of a total probability, in float32 over thousands of gates


def score(tours: NDArray, lengths: NDArray, final: NDArray) -> pd.DataFrame:
    """Score runs by their final states, which may leak probability to outcomes that are no tours.

    Args:
        tours: Every tour, of shape (tours, n).
        lengths: Their lengths, of shape (1, tours) or (runs, tours).
        final: Their probabilities, of shape (runs, tours).

    Returns:
        A row of SCORE_COLUMNS for each run. `energy` is the mean length of the shots that give a
        tour, so that a leak cannot lower it. With no such shots it is NaN, and the run has failed.
    """
    if faulty := (~np.isfinite(final).all(axis=1)).sum():
        raise InputError(
            f"{faulty} of {len(final)} runs ended on probabilities that are not finite. The "
            "circuit or the objective has no value at some angles, or the optimiser diverged"
        )
    final, runs = np.ascontiguousarray(final), np.arange(len(final))
    optimal = np.broadcast_to(is_shortest(lengths), final.shape)
    lengths = np.broadcast_to(lengths, final.shape)
    feasible = final.sum(axis=1, dtype=np.float64)
    likeliest = final.argmax(axis=1)
    names = {index: json.dumps(tours[index].tolist()) for index in set(likeliest.tolist())}
    with np.errstate(invalid="ignore"):
        energy = (final / feasible[:, None] * lengths).sum(axis=1)
    return pd.DataFrame(
        {
            "energy": energy,
            "tour": [names[index] for index in likeliest.tolist()],
            "length": lengths[runs, likeliest],
            "optimal_length": lengths.min(axis=1),
            "p_optimal": _trimmed((final * optimal).sum(axis=1, dtype=np.float64)),
            "success": (optimal[runs, likeliest] & (feasible > 0)).astype(int),
            "p_feasible": _trimmed(feasible),
        }
    )


def success_rates(runs: pd.DataFrame) -> pd.DataFrame:
    """From a row for each run to a row for each circuit and instance."""
    ratio = (runs["length"] / runs["optimal_length"]).where(runs["success"] == 0, 1.0)
    cells = runs.assign(ratio=ratio).groupby(CELL, sort=False, as_index=False)
    return cells.agg(
        runs=("success", "size"),
        successes=("success", "sum"),
        mean_p_optimal=("p_optimal", "mean"),
        mean_length_ratio=("ratio", "mean"),
        mean_p_feasible=("p_feasible", "mean"),
    )


def _trimmed(probabilities: NDArray) -> NDArray:
    """Remove rounding above 1. A larger excess is a fault in the ansatz, and stays in sight."""
    is_rounding = (probabilities > 1) & (probabilities < 1 + LARGEST_ROUNDING)
    return np.where(is_rounding, 1, probabilities)
