"""A device's trajectories as arrays (seeds, points), and the statistics that compare them."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from vqtsp.errors import InputError
from vqtsp.paper.nmr.repeats import QUANTITIES, Curves


class Band(NamedTuple):
    """The median over seeds, and the ends of the range that holds the central 95% of them."""

    median: NDArray
    low: NDArray
    high: NDArray


def band(values: NDArray) -> Band:
    """Summarise values over the seeds, which lie along the first axis."""
    return Band(*np.percentile(values, [50, 2.5, 97.5], axis=0))


def recorded_curves(found: dict[str, Any]) -> Curves:
    """Give a device's own trajectories, as those of a single seed. An unknown value is NaN."""
    return {
        processing: {
            quantity: np.array([[point[quantity] for point in one["points"]]], dtype=float)
            for quantity in QUANTITIES
        }
        for processing, one in found["trajectories"].items()
    }


def shown_curves(found: dict[str, Any]) -> Curves:
    """Give what figures and tables show: a recording as it is, and the emulator over its seeds."""
    return recorded_curves(found) if found["recorded"] else found["repeats"]


def merit(curves: Curves, processing: str, by: str) -> NDArray:
    """Score each seed's trajectory for a ranking, so that higher is better.

    `by` is the final "target_probability" or "loss", the "closeness" of the target probability to
    the noise-free one, or its "stability" from point to point.
    """
    target = curves[processing]["target_probability"]
    match by:
        case "target_probability":
            return target[:, -1]
        case "loss":
            return -curves[processing]["loss"][:, -1]
        case "closeness":
            return -np.abs(target - curves["noise-free"]["target_probability"]).mean(axis=1)
        case "stability":
            return -np.diff(target).std(axis=1, ddof=1)
    raise InputError(f"trajectories cannot be ranked by {by!r}")


def leads(curves: Curves, ranking: list[str], by: str) -> NDArray:
    """Give the lead (neighbours, seeds) of each mitigation in a ranking over the next."""
    return -np.diff([merit(curves, processing, by) for processing in ranking], axis=0)
