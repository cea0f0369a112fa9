"""Whether the first row of numbers is data, or a header that is made of numbers.

Throughout, `top` is that row and `rest` the rows below it.
"""

import re
from dataclasses import replace

from vqtsp.limits import MIN_CITIES
from vqtsp.readers.grid import MAX_WIDTH, Row
from vqtsp.readers.numbers import counts_up, is_number, is_text, rough_value
from vqtsp.readers.table import Table, has_zero_diagonal
from vqtsp.readers.titles import count_numbers
from vqtsp.readers.vocabulary import NAMES, NUMBERINGS, is_plainly_a_city

COORDINATES = 2  # of a point


def header_choices(table: Table, header: bool | None) -> list[Table]:
    """The table with its first row of numbers as data, as a header, or both if that is open."""
    top, *rest = table.rows
    if header is False or len(table.rows) < MIN_CITIES or (header and table.headings):
        return [table]
    headed = Table([*table.head, top], rest, {"header": True})
    if header or _must_be_header(top, rest):
        return [headed]
    has_header = len(table.headings) == table.width
    if len(rest) < MIN_CITIES or has_header or not _may_be_header(top, rest):
        return [table]
    if _is_likely_point(top, rest):
        note = f"{top.place} taken as a city: if it is a header, use --header"
        return [replace(table, notes=[note])]
    return [replace(table, choices={"header": False}), headed]


def _must_be_header(top: Row, rest: list[Row]) -> bool:
    corner, *names = top.cells
    # pandas' stack() writes rows of origin, destination and distance, and calls the last one 0.
    if names[1:] == ["0"] and is_text(rest[0].cell(1)) and len(rest[0].cells) == len(top.cells):
        ends = (cell for row in rest for cell in row.cells[:2])
        return {corner, names[0]}.isdisjoint(ends)
    if _repeats_first_column(top, rest):
        return _names_the_rows(top, rest)
    return _numbers_the_columns(top, rest[0])


def _repeats_first_column(top: Row, rest: list[Row]) -> bool:
    """With or without a corner cell before it."""
    first_column = [row.cells[0] for row in rest]
    return len(top.cells) - len(rest) in (0, 1) and top.cells[-len(rest) :] == first_column


def _names_the_rows(top: Row, rest: list[Row]) -> bool:
    """Names that are numbers. But a symmetric matrix repeats its first row as a column too."""
    below = rest[0]
    if len(top.cells) == len(rest):  # no corner, so the rows' names make them longer than `top`
        return len(below.cells) != len(rest)
    corner, *names = top.cells
    is_corner = not corner or (is_text(corner) and not re.search(r"\d|#", corner))
    is_diagonal = corner == below.cell(1) and not counts_up(names)
    return is_corner and not is_diagonal and all(name.isdigit() or is_text(name) for name in names)


def _numbers_the_columns(top: Row, below: Row) -> bool:
    """A corner and then 0, 1, 2, ..., above rows that have names."""
    corner, *names = top.cells
    is_corner = corner.lower() in ("", *NAMES, *NUMBERINGS)
    # A matrix with a blank diagonal begins with a blank as well.
    is_blank_diagonal = not corner and not below.cell(1) and is_number(below.cell(0))
    numbers = list(filter(is_number, names))
    is_index = bool(below.cell(0)) and len(numbers) > 1 and counts_up(numbers)
    return is_corner and is_index and not is_blank_diagonal


def _may_be_header(top: Row, rest: list[Row]) -> bool:
    cells, height, width = top.cells, len(rest), len(rest[-1].cells)
    if _repeats_first_column(top, rest):
        return _may_name_the_rows(top, rest)
    if cells == [str(height), str(width)]:  # the table's size
        return True
    # The rest is a whole matrix. In three columns it could be points, so that needs more.
    if len(cells) == height == width and has_zero_diagonal(rest):
        return width > MIN_CITIES or counts_up(cells)
    if len(cells) != width:  # pandas and R print no corner above the rows' numbers
        return len(cells) == width - 1 > 1 and counts_up(cells)
    if any(map(is_plainly_a_city, filter(is_text, cells))):
        return False
    numbers = list(filter(is_number, cells))
    if len(numbers) == COORDINATES:  # as pandas numbers the two columns of positions
        return counts_up(numbers)
    completes_a_square = height + 1 == width
    numbers_its_row = counts_up([row.cell(0) for row in [top, *rest]])
    return counts_up(cells) and not completes_a_square and not numbers_its_row


def _may_name_the_rows(top: Row, rest: list[Row]) -> bool:
    """A symmetric matrix's first row, unless it counts up or its corner is not the diagonal's."""
    corner, *names = top.cells
    below = rest[0]
    # Three distances may be consecutive by chance, so three names must start at 0 or 1.
    starts = (0, 1) if len(rest) == MIN_CITIES else [rough_value(names[0])]
    on_a_line = counts_up(below.cells[1:])  # cities at equal steps count up in every row
    if counts_up(names, starts) and not on_a_line:
        return True
    is_odd_corner = corner != below.cell(1) and is_number(corner)
    return is_odd_corner and has_zero_diagonal(rest, first_column=1)


def _is_likely_point(top: Row, rest: list[Row]) -> bool:
    """Among single digits, 0,1 is an ordinary point. No program writes 1,2, so that needs less."""
    numbers = list(filter(is_number, top.cells))
    cells = [cell for row in rest[:MAX_WIDTH] for cell in row.cells if is_number(cell)]
    is_single_digit = [abs(rough_value(cell) or 0) < 10 for cell in cells]
    is_typed = any(map(str.isdigit, cells))  # a program writes a fraction in every cell or in none
    has_two_each = len(numbers) == COORDINATES == count_numbers(rest[-1])
    fits_in = any(is_single_digit) if numbers == ["1", "2"] else all(is_single_digit)
    return has_two_each and is_typed and fits_in
