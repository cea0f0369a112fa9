"""The straight line through each device's results in the paper's Table 2.

A state that is optimal with the probability P has the loss optimum + s (1 - P), where s is the
mean extra cost of its other outcomes. If a device's three runs share s, they lie on that line.

It is set beside the lines that random instances would show, if a device's errors were even. Even
errors leave each register right with the same chance, and favour no wrong code.
"""

from itertools import combinations, product
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from vqtsp.paper.claims import find_claims, papers_protocol, quoted
from vqtsp.seeds import stream
from vqtsp.settings.nmr import CITIES
from vqtsp.tasks.storage import write_csv

# Half of the last digit that Table 2 prints.
LOSS_ROUNDING, PROBABILITY_ROUNDING = 0.005, 0.0005
DRAWS = 20_000
WINDOW = 2  # an instance is kept if its optimum is this near the mean of the paper's intercepts

REGISTERS = CITIES - 1
# The cities of every bit string. At five cities each code is valid, so μ plays no part.
STRINGS = np.array(list(product(range(1, CITIES), repeat=REGISTERS)))
REPEATS = np.sum([a == b for a, b in combinations(STRINGS.T, 2)], axis=0)  # Eq. 8
IS_TOUR = REPEATS == 0


class LossLine(NamedTuple):
    """A least-squares line of the loss against 1 - P, with two kinds of standard error."""

    intercept: float
    slope: float
    intercept_rounding: float
    slope_rounding: float
    intercept_scatter: float
    slope_scatter: float
    largest_residual: float
    largest_rounding: float  # the furthest that rounding can take a point from the true line

    @property
    def intercept_error(self) -> float:
        """The larger of the two, since three points may fall in line by luck."""
        return max(self.intercept_rounding, self.intercept_scatter)


def papers_points(at: str = "final") -> pd.DataFrame:
    """The loss and the target probability P that the paper quotes at "start" or "final"."""
    return pd.DataFrame(
        {
            "device": claim.claim.partition(",")[0],
            "processing": claim.where["processing"],
            "loss": claim.paper,
            "P": quoted("device_value", **claim.where | {"of": "target_probability"}),
        }
        for claim in find_claims("device_value", of="loss", at=at)
    )


def fit_line(probability: ArrayLike, loss: ArrayLike) -> LossLine:
    """Fit loss = intercept + slope (1 - P) to three points or more."""
    design = np.vander(1 - np.asarray(probability), 2, increasing=True)
    weights = np.linalg.pinv(design)  # of each loss, in the intercept and in the slope
    intercept, slope = weights @ np.asarray(loss)
    residuals = np.asarray(loss) - design @ [intercept, slope]
    moved_by_p = abs(slope) * PROBABILITY_ROUNDING
    rounding = np.hypot(LOSS_ROUNDING, moved_by_p) / np.sqrt(3)  # it is uniform
    scatter = np.sqrt(np.sum(residuals**2) / (len(residuals) - 2))
    intercept_gain, slope_gain = np.linalg.norm(weights, axis=1)
    return LossLine(
        intercept=intercept,
        slope=slope,
        intercept_rounding=rounding * intercept_gain,
        slope_rounding=rounding * slope_gain,
        intercept_scatter=scatter * intercept_gain,
        slope_scatter=scatter * slope_gain,
        largest_residual=np.abs(residuals).max(),
        largest_rounding=LOSS_ROUNDING + moved_by_p,
    )


def fit_lines(points: pd.DataFrame) -> dict[str, LossLine]:
    devices = points.groupby("device", sort=False)
    return {str(device): fit_line(own["P"], own["loss"]) for device, own in devices}


def chance_near_whole(distance: float) -> float:
    """How often a number with a uniform fractional part lies this near a whole number."""
    return min(1.0, 2 * abs(distance))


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


def slope_at(instances: pd.DataFrame, penalty: pd.Series) -> pd.Series:
    """The slope that even errors give each instance at its own λ."""
    return instances["slope_at_0"] + penalty * instances["slope_per_lambda"]


def implied_penalty(instances: pd.DataFrame, slope: float) -> pd.Series:
    """The λ at which even errors give each instance this slope. It may be negative."""
    return (slope - instances["slope_at_0"]) / instances["slope_per_lambda"]


def intercept_bias(instances: pd.DataFrame, slope: float) -> pd.Series:
    """The intercept less the optimum, at that λ. Errors in several registers bend the line."""
    from_penalty = implied_penalty(instances, slope) * instances["intercept_per_lambda"]
    return instances["intercept_at_0"] + from_penalty - instances["optimum"]


def _quantities(line: LossLine, instances: pd.DataFrame) -> dict[str, float]:
    off_whole = line.intercept - round(line.intercept)
    safe, ours = instances["safe_lambda"], instances["our_lambda"]
    implied = implied_penalty(instances, line.slope)
    bias = intercept_bias(instances, line.slope)
    three_decimals = {
        "intercept": line.intercept,
        "standard error of the intercept, from rounding": line.intercept_rounding,
        "standard error of the intercept, from scatter": line.intercept_scatter,
        "slope": line.slope,
        "standard error of the slope, from rounding": line.slope_rounding,
        "standard error of the slope, from scatter": line.slope_scatter,
        "furthest point from the line": line.largest_residual,
        "furthest that rounding can move a point": line.largest_rounding,
        "intercept less optimum under even errors, median": bias.median(),
    }
    chances = {
        "real optima as near a whole number as the intercept, %": off_whole,
        "real optima within two standard errors of a whole number, %": 2 * line.intercept_error,
    }
    one_decimal = {name: 100 * chance_near_whole(gap) for name, gap in chances.items()} | {
        "random instances": len(instances),
        "smallest safe λ, median": safe.median(),
        "slope at that λ, lowest": slope_at(instances, safe).min(),
        "slope at that λ, median": slope_at(instances, safe).median(),
        "our λ, median": ours.median(),
        "slope at our λ, lowest": slope_at(instances, ours).min(),
        "slope at our λ, median": slope_at(instances, ours).median(),
        "λ that gives the paper's slope, 2.5th percentile": implied.quantile(0.025),
        "λ that gives the paper's slope, median": implied.median(),
        "λ that gives the paper's slope, 97.5th percentile": implied.quantile(0.975),
        "instances on which that λ is safe, %": 100 * (implied > safe).mean(),
    }
    rounded = {name: round(value, 3) for name, value in three_decimals.items()}
    return rounded | {name: round(value, 1) for name, value in one_decimal.items()}


def inference_table(lines: dict[str, LossLine], instances: pd.DataFrame) -> pd.DataFrame:
    """A row for each quantity, and a column for each device."""
    own = dict(list(instances.groupby("device")))
    columns = {device: _quantities(line, own[device]) for device, line in lines.items()}
    return pd.DataFrame(columns).reset_index(names="quantity")
