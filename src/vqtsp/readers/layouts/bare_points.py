"""Points in two columns that no known word names, perhaps beside a third number."""

import re
from collections import Counter
from itertools import filterfalse

from vqtsp.errors import InputError
from vqtsp.problem.instance import Instance
from vqtsp.readers import positions
from vqtsp.readers.cities import size_fault
from vqtsp.readers.grid import Reading, Row, listed, quoted
from vqtsp.readers.numbers import counts_up, is_number, rough_value
from vqtsp.readers.table import Fit, Misfit, Table
from vqtsp.readers.vocabulary import MEASURES, columns_with

KINDS = tuple(positions.POINT_KINDS)
# Headings such as V1 or b. But N and E are points of the compass.
_MEANINGLESS = re.compile(r"(?i)(col(umn)?|row|var|field|dim|pc|pos|coord|[a-df-mo-z])?[ _]?\d*")


def recognise(table: Table, reading: Reading) -> Fit | Misfit:
    rows, columns = table.rows, table.number_columns
    # A stray value at the end of one row is that row's fault, and makes no column.
    [(usual, _)] = Counter(len(row.cells) for row in rows).most_common(1)
    columns = [column for column in columns if column < usual]
    if len(columns) not in (2, 3):
        advice = "name the columns x and y, or latitude and longitude"
        return Misfit(0, rows[0].fault(f"{len(columns)} numbers a row: {advice}"))
    axes = _axes(table, columns)
    if fault := size_fault(len(rows), rows[-1]):
        return Misfit(0.5, fault)
    if faults := [fault for row in rows if (fault := _fault(row, axes, usual))]:
        return Misfit(1 - len(faults) / len(rows), faults[0])
    return _fit(table, columns, axes, reading)


def _fit(table: Table, columns: list[int], axes: list[int], reading: Reading) -> Fit:
    is_spaced = reading.separator == " "  # then a title has several cells too
    headings = [] if is_spaced and len(table.headings) != table.width else table.headings
    named = [headings[axis] for axis in axes if headings]
    unknown = listed(map(quoted, filterfalse(_MEANINGLESS.fullmatch, named)))
    points = positions.positions_in(table, axes)
    are_angles = positions.are_angles(points)

    def read() -> Instance:
        if unknown:
            reading.notes.append(f"the positions are taken from {unknown}")
        kind = reading.options.kind or ("latlon" if are_angles else "coordinates")
        return positions.points_instance(table, headings, axes, kind, reading)

    kinds, doubt = {"coordinates": _meaning(columns, axes)}, ""
    is_numbered = axes == columns[1:] and counts_up(table.column(columns[0]))
    has_a_distance = len(columns_with(named, MEASURES)) == 1
    may_be_no_plane = has_a_distance or positions.could_be_degrees(points, whole=not is_spaced)
    if columns != axes and not is_numbered:
        doubt = "three numbers a row are ambiguous"
    elif unknown and may_be_no_plane and not are_angles:
        kinds, doubt = positions.POINT_KINDS, f"it is ambiguous what the columns {unknown} hold"
    return Fit(kinds, read, [table.header] if headings else [], doubt)


def _axes(table: Table, columns: list[int]) -> list[int]:
    """Of three columns the first two, unless the first numbers the cities or is the odd one out."""
    first, *others = ([rough_value(cell) or 0 for cell in table.column(c)] for c in columns)
    if len(columns) == 2 or any(number % 1 for number in first):
        return columns[:2]
    has_names = any(column < columns[0] for column in table.text_columns)
    may_number = len(set(first)) == len(first) and (not has_names or first == sorted(first))
    others_have_fractions = all(any(number % 1 for number in column) for column in others)
    return columns[1:] if may_number or others_have_fractions else columns[:2]


def _meaning(columns: list[int], axes: list[int]) -> str:
    if columns == axes:
        return "x and y"
    return "a city's number, x and y" if axes == columns[1:] else "x, y and a number to leave out"


def _fault(row: Row, axes: list[int], width: int) -> InputError | None:
    if len(row.cells) <= max(axes) or any(map(is_number, row.cells[width:])):
        return row.ragged(width)
    for cell in row.only(axes).cells:
        if not is_number(cell):
            return row.fault(f"{quoted(cell)} is not a number")
    return None
