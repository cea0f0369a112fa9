"""Points with both coordinates in one cell, such as `38.72, -9.14`."""

import re

from vqtsp.problem.instance import Instance
from vqtsp.readers import positions
from vqtsp.readers.grid import Reading, quoted
from vqtsp.readers.table import Fit, Table, offers
from vqtsp.readers.vocabulary import named_axes, speaks_of_degrees

KINDS = tuple(positions.POINT_KINDS)
_ORDERS = {"latlon": "lat.*l(on|ng)", "lonlat": "l(on|ng).*lat|经纬", "coordinates": r"\bx\W*y\b"}


def recognise(table: Table, reading: Reading) -> Fit | None:
    if len(table.pair_columns) != 1 or named_axes(table.headings):
        return None

    def read() -> Instance:
        kind = reading.options.kind or _kind(table, table.pair_columns[0], reading)
        return positions.points_instance(table, table.headings, table.pair_columns, kind, reading)

    headers = [table.header] if table.headings else []
    return Fit(positions.POINT_KINDS, read, headers, is_marked=True)


def _kind(table: Table, column: int, reading: Reading) -> str:
    heading = table.headings[column].lower() if table.headings else ""
    for kind, pattern in _ORDERS.items():
        if re.search(pattern, heading[:100].replace("_", " ")):
            return kind
    pairs, cell = positions.positions_in(table, [column]), table.rows[0].cell(column)
    if positions.are_angles(pairs):
        return "latlon"
    if not positions.could_be_degrees(pairs, whole=speaks_of_degrees(heading)):
        return "coordinates"
    if cell.startswith(("(", "[")):  # programs write either order, and planar points too
        raise table.rows[0].fault(f"{quoted(cell)} is ambiguous. {offers(positions.POINT_KINDS)}")
    reading.notes.append("if the pairs are something else, say so with --kind")
    # Well-known text has the longitude first, and maps copy the latitude first.
    return "lonlat" if "POINT" in cell.upper() else "latlon"
