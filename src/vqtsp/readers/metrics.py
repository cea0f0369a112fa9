"""Distances between points. TSPLIB's follow G. Reinelt's specification, with its rounding."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

EARTH_KM = 6371.0088  # the mean radius


def _gaps(points: NDArray) -> NDArray:
    return np.abs(points[:, None] - points)


def euclidean(points: NDArray) -> NDArray:
    return np.sqrt((_gaps(points) ** 2).sum(axis=2))


def great_circle(degrees: NDArray) -> NDArray:
    """Kilometres, from rows of latitude and longitude, by the haversine formula."""
    radians = np.radians(degrees)
    half, cosines = np.sin(_gaps(radians) / 2) ** 2, np.cos(radians[:, 0])
    haversine = half[..., 0] + np.outer(cosines, cosines) * half[..., 1]
    return 2 * EARTH_KM * np.arcsin(np.sqrt(haversine.clip(0, 1)))


def _nearest(values: NDArray) -> NDArray:
    return np.floor(values + 0.5)


def _geo(points: NDArray) -> NDArray:
    """Points are degrees.minutes. Truncating the degrees is what gives the published optima."""
    degrees = np.trunc(points)
    latitude, longitude = (3.141592 * (degrees + 5 * (points - degrees) / 3) / 180).T
    q1 = np.cos(longitude[:, None] - longitude)
    q2, q3 = np.cos(latitude[:, None] - latitude), np.cos(latitude[:, None] + latitude)
    return np.floor(6378.388 * np.arccos((((1 + q1) * q2 - (1 - q1) * q3) / 2).clip(-1, 1)) + 1)


TSPLIB: dict[str, Callable[[NDArray], NDArray]] = {
    **dict.fromkeys(["EXACT_2D", "EXACT_3D", "FLOAT_2D"], euclidean),  # not in the specification
    "CEIL_2D": lambda points: np.ceil(euclidean(points)),
    "ATT": lambda points: np.ceil(np.sqrt((_gaps(points) ** 2).sum(axis=2) / 10)),
    "GEO": _geo,
    **dict.fromkeys(["EUC_2D", "EUC_3D"], lambda points: _nearest(euclidean(points))),
    **dict.fromkeys(["MAN_2D", "MAN_3D"], lambda points: _nearest(_gaps(points).sum(axis=2))),
    **dict.fromkeys(["MAX_2D", "MAX_3D"], lambda points: _nearest(_gaps(points).max(axis=2))),
}
