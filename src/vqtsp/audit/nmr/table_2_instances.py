"""The lines that Table 2 would show on random instances, if a device's errors were even.

Even errors leave each register right with the same chance, and favour no wrong code.
"""

from itertools import combinations, product
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from vqtsp.audit.nmr.table_2 import fit_lines, papers_points
from vqtsp.paper.claims import papers_protocol
from vqtsp.seeds import stream
from vqtsp.settings.nmr import CITIES
from vqtsp.tasks.storage import write_csv

DRAWS = 20_000
WINDOW = 2  # an instance is kept if its optimum is this near the mean of the paper's intercepts

REGISTERS = CITIES - 1
# The cities of every bit string. At five cities each code is valid, so μ plays no part.
STRINGS = np.array(list(product(range(1, CITIES), repeat=REGISTERS)))
REPEATS = np.sum([a == b for a, b in combinations(STRINGS.T, 2)], axis=0)  # Eq. 8
IS_TOUR = REPEATS == 0


def distances(matrices: NDArray, strings: NDArray = STRINGS) -> NDArray:
    """Eq. 10 for matrices (instances, 5, 5), as an array (instances, strings)."""
    stops = np.pad(strings, ((0, 0), (1, 1)))  # from city 0, and back to it
    return matrices[:, stops[:, :-1], stops[:, 1:]].sum(axis=2)


def instances_near(optimum: float, seed: int) -> NDArray:
    """Draw matrices of whole weights in the paper's range, and keep those of about this optimum."""
    paper = papers_protocol()
    low, high = int(paper.lowest_weight), int(paper.highest_weight)
    drawn = stream(seed, "table 2").integers(low, high, (DRAWS, CITIES, CITIES), endpoint=True)
    upper = np.triu(drawn, 1)
    matrices = upper + upper.transpose(0, 2, 1)
    optima = distances(matrices, STRINGS[IS_TOUR]).min(axis=1)
    return matrices[np.abs(optima - optimum) <= WINDOW]


def smallest_safe_penalty(lengths: NDArray) -> NDArray:
    """The λ below which a string that is no tour costs less than the optimum."""
    saved = lengths[:, IS_TOUR].min(axis=1, keepdims=True) - lengths[:, ~IS_TOUR]
    return (saved / REPEATS[~IS_TOUR]).max(axis=1)


def even_errors(lengths: NDArray, probability: float) -> NDArray:
    """The chances (instances, strings) when an optimal tour is read with this probability."""
    targets = STRINGS[IS_TOUR][lengths[:, IS_TOUR].argmin(axis=1)]
    right = probability ** (1 / REGISTERS)
    return np.where(targets[:, None] == STRINGS, right, (1 - right) / (REGISTERS - 1)).prod(axis=2)


def expected_lines(matrices: NDArray, probabilities: NDArray) -> pd.DataFrame:
    """Each instance's line through these values of P. The loss is linear in λ, so the line is."""
    lengths = distances(matrices)
    chances = np.array([even_errors(lengths, probability) for probability in probabilities])
    slope, intercept = np.polyfit(1 - probabilities, (chances * lengths).sum(axis=2), 1)
    slope_per_lambda, intercept_per_lambda = np.polyfit(1 - probabilities, chances @ REPEATS, 1)
    return pd.DataFrame(
        {
            "optimum": lengths[:, IS_TOUR].min(axis=1),
            "safe_lambda": smallest_safe_penalty(lengths),
            "slope_at_0": slope,
            "slope_per_lambda": slope_per_lambda,
            "intercept_at_0": intercept,
            "intercept_per_lambda": intercept_per_lambda,
        }
    )


def run(seed: int, penalty: float, table: Path) -> None:
    """Write a row for each device and instance. `penalty` is our λ, in longest edges."""
    points = papers_points()
    intercepts = [line.intercept for line in fit_lines(points).values()]
    matrices = instances_near(float(np.mean(intercepts)), seed)
    ours = penalty * matrices.max(axis=(1, 2))
    parts = [
        expected_lines(matrices, own["P"].to_numpy()).assign(our_lambda=ours, device=device)
        for device, own in points.groupby("device", sort=False)
    ]
    write_csv(table, pd.concat(parts).round(6))
