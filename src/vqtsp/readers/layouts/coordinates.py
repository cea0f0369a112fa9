"""A row for each city, with its position in the plane or on the globe."""

import re
from functools import partial
from itertools import filterfalse
from statistics import mode

import numpy as np

from vqtsp.problem.instance import Instance
from vqtsp.readers import positions, vocabulary
from vqtsp.readers.cities import size_fault
from vqtsp.readers.grid import Reading, Row, listed, quoted
from vqtsp.readers.numbers import counts_up, decimals_of, is_number, rough_value
from vqtsp.readers.table import Fit, Misfit, Table, offers
from vqtsp.readers.vocabulary import MEASURES, RESULTS, axis_columns, columns_with, named_axes

SMALL_SPAN = 3  # a column whose range is so many times less than the others' is rather a demand
KINDS = tuple(positions.POINT_KINDS)
# Headings such as V1 or b. But N and E are points of the compass.
_MEANINGLESS = re.compile(r"(?i)(col(umn)?|row|var|field|dim|pc|pos|coord|[a-df-mo-z])?[ _]?\d*")
_ORDERS = {"latlon": "lat.*l(on|ng)", "lonlat": "l(on|ng).*lat|经纬", "coordinates": r"\bx\W*y\b"}


def recognise(table: Table, reading: Reading) -> Fit | Misfit:
    named, paired = _named(table, reading), _paired(table, reading)
    if paired and len(table.number_columns) < 2:  # then it is a title that names the axes
        return paired
    return named or paired or _bare(table, reading)


def _named(table: Table, reading: Reading) -> Fit | None:
    """Under a header that names x and y, or latitude and longitude."""
    for index, header in reversed(list(enumerate(table.head))):
        if not named_axes(header.cells):
            continue
        if set(table.column(0)) <= set(header.cells):  # two cities are called x and y
            return None
        is_plain = ("x", "y") in named_axes(header.cells) or all(
            columns_with(header.cells, vocabulary.AXES[axis]) for axis in ("lat", "lon")
        )
        if reading.options.kind == "coordinates" and not is_plain:  # the user overrules a likeness
            return None
        # Below the header, a row without numbers is a faulty city, unless it rules or gives units.
        below = [row for row in table.head[index + 1 :] if row.cells[0][:1] not in "#-="]
        read = partial(_read_named, Table([], below + table.rows), header, reading)
        return Fit({"coordinates": "positions"}, read, [header], is_marked=True)
    return None


def _read_named(table: Table, header: Row, reading: Reading) -> Instance:
    headings = header.cells
    if len(headings) > table.width and headings[0] == "#":  # as NumPy writes a header
        headings = headings[1:]
    elif all(len(row.cells) == len(headings) + 1 for row in table.rows):
        headings = Table([header], table.rows).headings or ["", *headings]
    kind, axes = _axes_under(Row(header.place, headings), reading)
    for row in table.rows:
        if not max(axes) < len(row.cells) <= len(headings):
            raise row.ragged(len(headings))
    are_degrees = all(vocabulary.speaks_of_degrees(headings[axis]) for axis in axes)
    are_degrees |= positions.are_angles(positions.positions_in(table, axes))
    if kind == "coordinates" and len(axes) == 2 and are_degrees:
        kind = reading.options.kind or "lonlat"
    return positions.points_instance(table, headings, axes, kind, reading)


def _axes_under(header: Row, reading: Reading) -> tuple[str, list[int]]:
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


def _paired(table: Table, reading: Reading) -> Fit | None:
    """With both coordinates in one cell, such as `38.72, -9.14`."""
    if len(table.pair_columns) != 1 or named_axes(table.headings):
        return None

    def read() -> Instance:
        kind = reading.options.kind or _kind_of_pairs(table, table.pair_columns[0], reading)
        return positions.points_instance(table, table.headings, table.pair_columns, kind, reading)

    headers = [table.header] if table.headings else []
    return Fit(positions.POINT_KINDS, read, headers, is_marked=True)


def _kind_of_pairs(table: Table, column: int, reading: Reading) -> str:
    heading = table.headings[column].lower() if table.headings else ""
    for kind, pattern in _ORDERS.items():
        if re.search(pattern, heading[:100].replace("_", " ")):
            return kind
    pairs, cell = positions.positions_in(table, [column]), table.rows[0].cell(column)
    if positions.are_angles(pairs):
        return "latlon"
    if not positions.could_be_degrees(pairs, whole=vocabulary.speaks_of_degrees(heading)):
        return "coordinates"
    if cell.startswith(("(", "[")):  # programs write either order, and planar points too
        raise table.rows[0].fault(f"{quoted(cell)} is ambiguous. {offers(positions.POINT_KINDS)}")
    reading.notes.append("if the pairs are something else, say so with --kind")
    # Well-known text has the longitude first, and maps copy the latitude first.
    return "lonlat" if "POINT" in cell.upper() else "latlon"


def _bare(table: Table, reading: Reading) -> Fit | Misfit:
    """In two columns that no known word names, perhaps beside a third number."""
    rows = table.rows
    # A stray value at the end of one row is that row's fault, and makes no column.
    usual = mode(len(row.cells) for row in rows)
    columns = [column for column in table.number_columns if column < usual]
    if len(columns) not in (2, 3):
        advice = "name the columns x and y, or latitude and longitude"
        return Misfit(0, rows[0].fault(f"{len(columns)} numbers a row: {advice}"))
    axes = _likely_axes(table, columns)
    if table.headings and columns_with([table.headings[axis] for axis in axes], RESULTS):
        return Misfit(1, rows[0].fault("these are numbers about instances, and no positions"))
    if fault := size_fault(len(rows), rows[-1]):
        return Misfit(0.5, fault)
    faults = []
    for row in rows:
        if len(row.cells) <= max(axes) or any(map(is_number, row.cells[usual:])):
            faults.append(row.ragged(usual))
        elif others := list(filterfalse(is_number, row.only(axes).cells)):
            faults.append(row.fault(f"{quoted(others[0])} is not a number"))
    if faults:
        return Misfit(1 - len(faults) / len(rows), faults[0])
    return _bare_fit(table, columns, axes, reading)


def _bare_fit(table: Table, columns: list[int], axes: list[int], reading: Reading) -> Fit:
    is_spaced = reading.separator == " "  # then a title has several cells too
    headings = [] if is_spaced and len(table.headings) != table.width else table.headings
    named = [headings[axis] for axis in axes if headings]
    unknown = listed(map(quoted, filterfalse(_MEANINGLESS.fullmatch, named)))
    points = positions.positions_in(table, axes)
    are_angles, skips_first = positions.are_angles(points), axes == columns[1:]

    def read() -> Instance:
        if skips_first and not headings:
            _question_the_first_column(table, columns, reading)
        if unknown:
            reading.notes.append(f"the positions are taken from {unknown}")
        kind = reading.options.kind or ("latlon" if are_angles else "coordinates")
        return positions.points_instance(table, headings, axes, kind, reading)

    three = "a city's number, x and y" if skips_first else "x, y and a number to leave out"
    kinds, doubt = {"coordinates": "x and y" if columns == axes else three}, ""
    is_numbered = skips_first and counts_up(table.column(columns[0]))
    has_a_distance = len(columns_with(named, MEASURES)) == 1
    may_be_no_plane = has_a_distance or positions.could_be_degrees(points, whole=not is_spaced)
    if columns != axes and not is_numbered:
        doubt = "three numbers a row are ambiguous"
    elif unknown and may_be_no_plane and not are_angles:
        kinds, doubt = positions.POINT_KINDS, f"it is ambiguous what the columns {unknown} hold"
    return Fit(kinds, read, [table.header] if headings else [], doubt)


def _likely_axes(table: Table, columns: list[int]) -> list[int]:
    """Of three columns the first two, unless the first numbers the cities or is the odd one out."""
    if len(columns) == 2:
        return columns
    values = [_values(table, column) for column in columns]
    first_decimals, *other_decimals = (max(map(decimals_of, own)) for own in values)
    if first_decimals:
        return columns[1:] if first_decimals + 1 < min(other_decimals) else columns[:2]
    first = values[0]
    has_names = any(column < columns[0] for column in table.text_columns)
    ends_in_numbers = counts_up(table.column(columns[-1]))
    may_number = len(set(first)) == len(first) and (
        first == sorted(first) or not (has_names or ends_in_numbers)
    )
    return columns[1:] if may_number or min(other_decimals) else columns[:2]


def _values(table: Table, column: int) -> list[float]:
    return [rough_value(cell) or 0 for cell in table.column(column)]


def _question_the_first_column(table: Table, columns: list[int], reading: Reading) -> None:
    """Whole numbers in no order may be the cities' own, but as well x, before y and a demand."""
    first, second, third = (_values(table, column) for column in columns)
    is_shuffled_count = np.ptp(first) == len(first) - 1
    if first == sorted(first) or is_shuffled_count or np.any(np.mod(second, 1)):
        return
    advice = "add a header that names x and y"
    if SMALL_SPAN * np.ptp(third) < min(np.ptp(first), np.ptp(second)):
        raise table.rows[0].fault(f"it is ambiguous which two numbers are the position: {advice}")
    reading.notes.append(f"the first number of a row is taken as no coordinate: if it is, {advice}")
