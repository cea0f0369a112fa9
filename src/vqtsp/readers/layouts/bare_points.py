"""Points in two columns that no known word names, perhaps beside a third number."""

import re
from collections import Counter
from itertools import filterfalse

import numpy as np

from vqtsp.errors import InputError
from vqtsp.problem.instance import Instance
from vqtsp.readers import positions
from vqtsp.readers.cities import size_fault
from vqtsp.readers.grid import Reading, Row, listed, quoted
from vqtsp.readers.numbers import counts_up, is_number, rough_value
from vqtsp.readers.table import Fit, Misfit, Table
from vqtsp.readers.vocabulary import MEASURES, RESULTS, columns_with

SMALL_SPAN = 3  # a column whose range is so many times less than the others' is rather a demand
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
    if table.headings and columns_with([table.headings[axis] for axis in axes], RESULTS):
        return Misfit(1, rows[0].fault("these are numbers about instances, and no positions"))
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
        if len(columns) > len(axes) and axes == columns[1:] and not headings:
            _question_the_first_column(table, columns, reading)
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
    if len(columns) == 2:
        return columns
    first_decimals, *other_decimals = (_decimals(table.column(column)) for column in columns)
    if first_decimals:
        return columns[1:] if first_decimals + 1 < min(other_decimals) else columns[:2]
    first = _values(table, columns[0])
    has_names = any(column < columns[0] for column in table.text_columns)
    ends_in_numbers = counts_up(table.column(columns[-1]))
    may_number = len(set(first)) == len(first) and (
        first == sorted(first) or not (has_names or ends_in_numbers)
    )
    return columns[1:] if may_number or min(other_decimals) else columns[:2]


def _values(table: Table, column: int) -> list[float]:
    return [rough_value(cell) or 0 for cell in table.column(column)]


def _decimals(cells: list[str]) -> int:
    """The most that any of these numbers needs."""
    values = (np.format_float_positional(rough_value(cell) or 0.0, trim="-") for cell in cells)
    return max(len(value.partition(".")[2]) for value in values)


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
