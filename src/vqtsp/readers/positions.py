"""From the positions of cities to their distances."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from vqtsp.problem.instance import Instance
from vqtsp.readers.cities import checked_names, require_size
from vqtsp.readers.grid import Reading, Row, listed, quoted
from vqtsp.readers.numbers import Numbers, as_degrees, as_pair, is_text, rough_value
from vqtsp.readers.table import Table
from vqtsp.readers.vocabulary import NAMES, NUMBERINGS, named_axes, words

POINT_KINDS = {
    "coordinates": "x and y",
    "latlon": "latitude and longitude",
    "lonlat": "longitude and latitude",
}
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


# These follow G. Reinelt's specification, with its rounding.
TSPLIB: dict[str, Callable[[NDArray], NDArray]] = {
    **dict.fromkeys(["EXACT_2D", "EXACT_3D", "FLOAT_2D"], euclidean),  # not in the specification
    "CEIL_2D": lambda points: np.ceil(euclidean(points)),
    "ATT": lambda points: np.ceil(np.sqrt((_gaps(points) ** 2).sum(axis=2) / 10)),
    "GEO": _geo,
    **dict.fromkeys(["EUC_2D", "EUC_3D"], lambda points: _nearest(euclidean(points))),
    **dict.fromkeys(["MAN_2D", "MAN_3D"], lambda points: _nearest(_gaps(points).sum(axis=2))),
    **dict.fromkeys(["MAX_2D", "MAX_3D"], lambda points: _nearest(_gaps(points).max(axis=2))),
}


def positions_in(table: Table, axes: Sequence[int]) -> list[Row]:
    """Each city's position alone, from a column for each axis or from one column of pairs."""
    require_size(len(table.rows), table.rows[-1])
    if len(axes) == 1:
        return [_split(row, row.cell(axes[0])) for row in table.rows]
    sides = [set(table.column(axis + 1)) for axis in axes]
    if all(side <= {"N", "S"} or side <= {"E", "W"} for side in sides):  # columns of their own
        return [
            Row(row.place, [f"{row.cell(axis).rstrip('°')}°{row.cell(axis + 1)}" for axis in axes])
            for row in table.rows
        ]
    return [row.only(axes) for row in table.rows]


def _split(row: Row, cell: str) -> Row:
    if pair := as_pair(cell):
        return Row(row.place, list(pair))
    raise row.fault(f"{quoted(cell)} is not a pair of numbers")


def are_angles(positions: Sequence[Row]) -> bool:
    """Whether the cells themselves say that they are degrees, as `38.72°N` does."""
    return any(as_degrees(cell) is not None for row in positions for cell in row.cells)


def could_be_degrees(positions: Sequence[Row], *, whole: bool = True) -> bool:
    """Whether they are on the globe in one order. Single digits are rather a sketch on a grid."""
    sizes = np.abs([[rough_value(cell) or 0 for cell in row.cells[:2]] for row in positions])
    smaller, larger = sorted(sizes.max(axis=0))
    return bool(smaller <= 90 and larger <= 180 and ((sizes % 1).any() or (whole and larger >= 10)))


def points_instance(
    table: Table, headings: Sequence[str], axes: Sequence[int], kind: str, reading: Reading
) -> Instance:
    """The instance whose positions stand in the columns `axes`, as one of POINT_KINDS."""
    positions, name = positions_in(table, axes), _name_column(table, headings, axes)
    reading.note_unused(table.unused_columns([*axes, name], headings))
    names = [] if name is None else _names(table, name, positions, reading)
    points = _points(positions, kind, reading)
    if len(np.unique(points, axis=0)) < len(points):
        reading.notes.append("some cities are at the same place, so at distance 0")
    if kind == "coordinates":
        if could_be_degrees(positions):
            reading.notes.append("if they are degrees, use --kind latlon or --kind lonlat")
        reading.layout = "coordinates, with straight-line distances"
        return Instance(euclidean(points), names or None, points[:, :2])
    for row, (latitude, longitude) in zip(positions, points, strict=True):
        if abs(latitude) > 90 or abs(longitude) > 360:
            raise row.fault(
                f"latitude {latitude:g}, longitude {longitude:g} is not on the globe. If these are "
                "planar or in the other order, say so with --kind"
            )
    reading.layout = f"{POINT_KINDS[kind]}, with great-circle distances in km"
    return Instance(great_circle(points), names or None, points[:, ::-1])


def _points(positions: list[Row], kind: str, reading: Reading) -> NDArray:
    """A row for each city: x, y and perhaps z, or else the latitude and the longitude."""
    if kind != "coordinates":
        # No latitude or longitude has thousands, so a comma in one is its decimal mark.
        has_commas = any("," in row.text for row in positions)
        reading.suggest(decimal="comma" if has_commas else "point")
        positions = [_latitude_first(row, kind) for row in positions]
    numbers = Numbers(((row, cell) for row in positions for cell in row.cells), reading)
    return np.array([[numbers.read(row, cell) for cell in row.cells] for row in positions])


def _names(table: Table, column: int, positions: list[Row], reading: Reading) -> list[str]:
    """Two stops in one town are numbered. A name that repeats at the same place is a slip."""
    places = defaultdict[str, list[list[str]]](list)
    names = []
    for row, position in zip(table.rows, positions, strict=True):
        name = row.cell(column)
        is_another = bool(name and places[name]) and position.cells not in places[name]
        places[name].append(position.cells)
        names.append((row, f"{name} ({len(places[name])})" if is_another else name))
    if repeated := listed(quoted(name) for name, own in places.items() if len(own) > 1):
        reading.notes.append(f"{repeated} stands for several places, which are numbered")
    return checked_names(names)


def _name_column(table: Table, headings: Sequence[str], axes: Sequence[int]) -> int | None:
    """Of the columns beside the positions, the one that most likely names the cities."""
    others = [i for i in range(len(headings) or table.width) if i not in axes]

    def headed(known: Sequence[str]) -> list[int]:
        return [i for word in known for i in others if headings and word in words(headings[i])]

    texts = [i for i in others if all(map(_may_be_name, table.column(i)))]
    distinct = [i for i in texts if len(set(table.column(i))) == len(table.rows)]
    is_first = 0 in others and (0 in table.text_columns or not named_axes(headings))
    first = [0] if is_first else []  # words, so that duplicates are reported, or the numbering
    called_name = [i for i in headed(NAMES) if len(set(table.column(i))) == len(table.rows)]
    return next(iter(called_name + distinct + headed(NAMES) + headed(NUMBERINGS) + first), None)


def _may_be_name(cell: str) -> bool:
    """Not a list of numbers, such as a city's distances or a second position."""
    return is_text(cell) and not as_pair(cell) and not re.match(r"[\[(][-\d\[]", cell)


def _latitude_first(row: Row, kind: str) -> Row:
    """A compass letter in a cell settles its axis, whatever the order."""
    first, second = row.cells
    sides = set(first) if as_degrees(first) is not None else set()
    swapped = bool(sides & {"E", "W"}) or (kind == "lonlat" and not sides & {"N", "S"})
    return Row(row.place, [second, first]) if swapped else row
