"""Points under a header that names x and y, or latitude and longitude."""

from functools import partial

from vqtsp.problem.instance import Instance
from vqtsp.readers import positions, vocabulary
from vqtsp.readers.grid import Reading, Row
from vqtsp.readers.table import Fit, Table
from vqtsp.readers.vocabulary import AXES, axis_columns, columns_with, named_axes

KINDS = tuple(positions.POINT_KINDS)


def recognise(table: Table, reading: Reading) -> Fit | None:
    for index, header in reversed(list(enumerate(table.head))):
        if not named_axes(header.cells):
            continue
        if set(table.column(0)) <= set(header.cells):  # two cities are called x and y
            return None
        is_plain = ("x", "y") in named_axes(header.cells) or all(
            columns_with(header.cells, AXES[axis]) for axis in ("lat", "lon")
        )
        if reading.options.kind == "coordinates" and not is_plain:  # the user overrules a likeness
            return None
        # Below the header, a row without numbers is a faulty city, unless it rules or gives units.
        below = [row for row in table.head[index + 1 :] if row.cells[0][:1] not in "#-="]
        read = partial(_read, Table([], below + table.rows), header, reading)
        return Fit({"coordinates": "positions"}, read, [header], is_marked=True)
    return None


def _read(table: Table, header: Row, reading: Reading) -> Instance:
    headings = header.cells
    if len(headings) > table.width and headings[0] == "#":  # as NumPy writes a header
        headings = headings[1:]
    elif all(len(row.cells) == len(headings) + 1 for row in table.rows):
        headings = Table([header], table.rows).headings or ["", *headings]
    kind, axes = _axes(Row(header.place, headings), reading)
    for row in table.rows:
        if not max(axes) < len(row.cells) <= len(headings):
            raise row.ragged(len(headings))
    are_degrees = all(vocabulary.speaks_of_degrees(headings[axis]) for axis in axes)
    are_degrees |= positions.are_angles(positions.positions_in(table, axes))
    if kind == "coordinates" and len(axes) == 2 and are_degrees:
        kind = reading.options.kind or "lonlat"
    return positions.points_instance(table, headings, axes, kind, reading)


def _axes(header: Row, reading: Reading) -> tuple[str, list[int]]:
    """The kind of position, and its columns in that order."""
    pairs, found, kind = named_axes(header.cells), axis_columns(header.cells), reading.options.kind
    if len(pairs) == 2 and not kind:
        raise header.fault(
            "it names both kinds of position: use --kind latlon or --kind coordinates"
        )
    axes = list(pairs[-1] if kind == "coordinates" else pairs[0])
    if axes == ["x", "y"] and kind in ("latlon", "lonlat"):
        axes = ["y", "x"]
    elif axes == ["x", "y"] and found["z"]:
        axes.append("z")
    for axis in axes:
        if len(found[axis]) > 1:
            raise header.fault(f"{len(found[axis])} columns could be {axis}: rename all but one")
    return "coordinates" if axes[0] == "x" else "latlon", [found[axis][0] for axis in axes]
