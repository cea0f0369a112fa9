"""The straight line through each device's results in the paper's Table 2.

A state that is optimal with the probability P has the loss optimum + s (1 - P), where s is the
mean extra cost of its other outcomes. If a device's three runs share s, they lie on that line.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from vqtsp.paper.claims import find_claims, quoted

# Half of the last digit that Table 2 prints.
LOSS_ROUNDING, PROBABILITY_ROUNDING = 0.005, 0.0005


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
    rows = []
    for claim in find_claims("device_value", of="loss", at=at):
        probability = claim.where | {"of": "target_probability"}
        rows.append(
            {
                "device": claim.claim.partition(",")[0],
                "processing": claim.where["processing"],
                "loss": quoted("device_value", **claim.where),
                "P": quoted("device_value", **probability),
            }
        )
    return pd.DataFrame(rows)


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
    """The line of each device."""
    devices = points.groupby("device", sort=False)
    return {str(device): fit_line(own["P"], own["loss"]) for device, own in devices}


def chance_near_whole(distance: float) -> float:
    """How often a number with a uniform fractional part lies this near a whole number."""
    return min(1.0, 2 * abs(distance))
