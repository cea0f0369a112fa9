"""Lists of points: planar, or latitude and longitude."""

import re
from dataclasses import dataclass

import numpy as np

from vqtsp.problem.instance import Instance
from vqtsp.problem.readers import metrics
from vqtsp.problem.readers.cities import checked_names, require_size
from vqtsp.problem.readers.grid import Reading, Row
from vqtsp.problem.readers.numbers import Numbers, is_text

AXES = {
    "lat": {"lat", "latitude", "breitengrad", "breite", "latitud", "latitudine"},
    "lon": {"lon", "lng", "long", "longitude", "längengrad", "länge", "longitud", "longitudine"},
    "x": {"x", "xcoord", "easting"},
    "y": {"y", "ycoord", "northing"},
    "z": {"z", "zcoord"},
}
NAME_COLUMNS = ("name", "city", "town", "label", "place", "location", "stop", "node", "id")


@dataclass(frozen=True)
class Columns:
    axes: list[int]
    name: int | None
    geographic: bool
    width: int


def _words(cell: str) -> set[str]:
    """Without units in brackets, so that `Lat (deg)`, `x_km` and `coordX` all count."""
    bare = re.sub(r"[(\[].*", "", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", cell))
    return set(re.findall(r"[^\W\d_]+", bare.lower())) | {cell.lower()}


def named_columns(header: Row, body: list[Row], reading: Reading) -> Columns | None:
    """The columns that a header names, if it is one of coordinates."""
    cells, width = header.cells, max((len(row.cells) for row in body), default=0)
    if len(cells) > width and cells[0] == "#":  # as NumPy writes a header
        cells = cells[1:]
    elif len(cells) == width - 1:  # as R leaves the names' column unnamed
        cells = ["", *cells] if all(len(row.cells) == width for row in body) else cells
    words = [_words(cell) for cell in cells]
    found = {
        axis: [i for i, own in enumerate(words) if own & names] for axis, names in AXES.items()
    }
    pairs = [pair for pair in (["lat", "lon"], ["x", "y"]) if all(found[axis] for axis in pair)]
    pairs = [pair for pair in pairs if found[pair[0]] != found[pair[1]]]
    if not pairs:
        return None
    if len(pairs) == 2 and not reading.options.kind:
        raise header.fault(
            "it names both kinds of position: use --kind latlon or --kind coordinates"
        )
    chosen = pairs[-1] if reading.options.kind == "coordinates" else pairs[0]
    if chosen == ["x", "y"]:
        chosen = (
            ["y", "x"] if reading.options.kind == "latlon" else chosen + ["z"] * bool(found["z"])
        )
    for axis in chosen:
        if len(found[axis]) > 1:
            raise header.fault(f"{len(found[axis])} columns could be {axis}: rename all but one")
    axes = [found[axis][0] for axis in chosen]
    others = [i for i in range(len(cells)) if i not in axes]
    ranked = [i for name in NAME_COLUMNS[:-2] for i in others if name in words[i]]
    values = {i: {"".join(row.cells[i : i + 1]) for row in body} for i in others}
    texts = [i for i in others if all(map(is_text, values[i]))]
    ranked += [i for i in texts if len(values[i]) == len(body)]
    ranked += [i for name in NAME_COLUMNS[-2:] for i in others if name in words[i]]
    ranked += [i for i in texts if i == 0]  # so that its duplicates are reported
    return Columns(axes, next(iter(ranked), None), chosen[0] != "x", len(cells))


def read_points(body: list[Row], columns: Columns, semicolons: bool, reading: Reading) -> Instance:
    for row in body:
        if not max(columns.axes) < len(row.cells) <= columns.width:
            raise row.fault(
                f"a ragged row: {len(row.cells)} values, where {columns.width} are expected"
            )
    require_size(len(body), body[-1])
    if body[-1].cells[0].lower() in ("total", "totals", "sum"):
        raise body[-1].fault("a row of totals is no city: remove it")
    values = [Row(row.place, [row.cells[i] for i in columns.axes]) for row in body]
    # No latitude or longitude has thousands, so a comma in one is its decimal mark.
    commas = columns.geographic and any("," in cell for row in values for cell in row.cells)
    decimal = reading.options.decimal or (
        ("comma" if commas else "point") if columns.geographic else None
    )
    numbers = Numbers(values, decimal, semicolons)
    points = np.array([[numbers.read(row, cell) for cell in row.cells] for row in values])
    name = columns.name
    names = checked_names(
        [] if name is None else [(r, "".join(r.cells[name : name + 1])) for r in body]
    )
    if not columns.geographic:
        reading.notes.append("coordinates, with straight-line distances")
        return Instance(metrics.euclidean(points), names, points[:, :2])
    for row, (latitude, longitude) in zip(body, points, strict=True):
        if abs(latitude) > 90 or abs(longitude) > 360:
            raise row.fault(f"latitude {latitude:g}, longitude {longitude:g} is not on the globe")
    reading.notes.append("latitude and longitude, with great-circle distances in km")
    return Instance(metrics.great_circle(points), names, points[:, ::-1])
