"""From trajectories (seeds, points) to the two small tables that all else is made from."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from vqtsp.errors import InputError
from vqtsp.paper.claims import find_claims
from vqtsp.settings.nmr import CITIES

QUANTITIES = ("loss", "target_probability", "true_loss", "true_target_probability")
TOUR_COLUMNS = [f"tour_{place}" for place in range(CITIES)]
NO_TOUR = (-1,) * CITIES  # stands for a final state that is infeasible
BAND_PARTS = ("median", "low", "high")
BAND_DECIMALS = 4  # as they are published, since rounding twice would move some last digits
MERITS = {
    "target_probability": (+1, "final_target_probability"),
    "loss": (-1, "final_loss"),
    "closeness": (-1, "distance_from_noise_free"),
    "stability": (-1, "step_deviation"),
}
# By processing, each quantity (seeds, points) and the final "tour" (seeds, cities).
Curves = dict[str, dict[str, NDArray]]
Tables = dict[str, pd.DataFrame]  # by processing


def band(values: NDArray) -> NDArray:
    """The median over seeds (the first axis), and the ends of the range of their central 95%."""
    return np.percentile(values, [50, 2.5, 97.5], axis=0)


def point_bands(curves: Curves) -> Tables:
    """Give a row for each point, with the band of each quantity."""
    return {
        processing: pd.DataFrame(
            {
                f"{quantity}_{part}": values.round(BAND_DECIMALS)
                for quantity in QUANTITIES
                for part, values in zip(BAND_PARTS, band(own[quantity]), strict=True)
            }
        )
        for processing, own in curves.items()
    }


def seed_statistics(curves: Curves) -> Tables:
    """Give a row for each seed, with all that a table or a verdict asks of its trajectory."""
    noise_free = curves["noise-free"]["target_probability"]
    return {processing: _statistics(own, noise_free) for processing, own in curves.items()}


def _statistics(own: dict[str, NDArray], noise_free: NDArray) -> pd.DataFrame:
    columns = {}
    for of in ("loss", "target_probability"):
        columns[f"start_{of}"] = own[of][:, 0]
        columns[f"median_{of}"] = np.median(own[of], axis=1)
        columns[f"final_{of}"] = own[of][:, -1]
        columns[f"final_true_{of}"] = own[f"true_{of}"][:, -1]
    target = own["target_probability"]
    columns["distance_from_noise_free"] = np.abs(target - noise_free).mean(axis=1)
    columns["step_deviation"] = np.diff(target).std(axis=1, ddof=1)
    excess = target - own["true_target_probability"]
    columns["mean_above_truth"] = excess.mean(axis=1)
    columns["points_above_truth"] = (excess > 0).sum(axis=1)
    iterations = target[:, 1:-1]  # the start and the final measurement are none
    for level in sorted({claim.where["level"] for claim in find_claims("device_above")}):
        columns[f"iterations_above_{level}"] = (iterations > level).sum(axis=1)
    return pd.DataFrame(columns | dict(zip(TOUR_COLUMNS, own["tour"].T, strict=True)))


def own_statistics(found: dict[str, Any]) -> Tables:
    """Reduce a device's own trajectories, as those of a single seed. An unknown value is NaN."""
    curves = {}
    for processing, one in found["trajectories"].items():
        curves[processing] = {
            quantity: np.array([[point[quantity] for point in one["points"]]], dtype=float)
            for quantity in QUANTITIES
        }
        curves[processing]["tour"] = np.array([one["summary"]["tour"] or NO_TOUR])
    return seed_statistics(curves)


def merit(seeds: Tables, processing: str, by: str) -> NDArray:
    """Score each seed's trajectory for a ranking by one of the MERITS. Higher is better."""
    if by not in MERITS:
        raise InputError(f"trajectories cannot be ranked by {by!r}")
    sign, column = MERITS[by]
    return sign * seeds[processing][column].to_numpy()


def leads(seeds: Tables, ranking: list[str], by: str) -> NDArray:
    """Give the lead (neighbours, seeds) of each mitigation in a ranking over the next."""
    return -np.diff([merit(seeds, processing, by) for processing in ranking], axis=0)
