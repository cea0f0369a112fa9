"""A square matrix of distances, perhaps with names around it and columns of notes."""

from itertools import combinations
from statistics import mode

import numpy as np

from vqtsp.limits import MIN_CITIES
from vqtsp.problem.instance import Instance
from vqtsp.readers.cities import Cells, checked_names, matrix_instance, size_fault
from vqtsp.readers.grid import Cell, Reading, Row, listed, quoted
from vqtsp.readers.numbers import counts_up, is_filler, is_zero
from vqtsp.readers.table import Fit, Misfit, Table, has_zero_diagonal
from vqtsp.readers.vocabulary import DETAILS, NAMES, words

KINDS = ("matrix",)
WIDEST_LIST = 6  # columns of numbers that a list of cities plausibly has
BARELY_NEAR = 0.01  # its reason is still better than that of a layout with no likeness at all


def recognise(table: Table, reading: Reading) -> Fit | Misfit:
    n = len(table.rows)
    if (fault := size_fault(n, table.rows[-1])) and (n > MIN_CITIES or table.width <= n + 1):
        return Misfit(BARELY_NEAR if n > MIN_CITIES else 1, fault)
    name = _name_column(table)
    columns = _distance_columns(table, name)
    rows = [row.only(columns) for row in table.rows]
    if misfit := _not_square(rows, reading) or _half_blank(rows):
        return misfit
    labels = [] if name is None else [(row, row.cell(name)) for row in table.rows]
    above = _names_above(table, columns)

    def read() -> Instance:
        _note_columns(table, columns, name, reading)
        return _read(rows, labels, above, reading)

    names_agree = bool(above) and {name for _, name in above} == {name for _, name in labels}
    marked = names_agree or (bool(above or labels) and has_zero_diagonal(rows))
    doubt = _rowless_columns(table, [*columns, name])
    if not marked and _may_be_a_list(rows, has_header=bool(above)):
        doubt = f"{n} rows of {n} numbers are ambiguous"
    return Fit({"matrix": "distances"}, read, [table.header] if above else [], doubt, marked)


def _may_be_a_list(rows: list[Row], has_header: bool) -> bool:
    """A list of cities or roads may happen to be square. It then lacks the diagonal."""
    diagonal = {row.cell(city) for city, row in enumerate(rows)}
    has_diagonal = has_zero_diagonal(rows) or len(diagonal) == 1
    is_numbered = counts_up([row.cell(0) for row in rows])
    looks_listed = is_numbered or (has_header and len(rows) <= WIDEST_LIST)
    return len(rows) == MIN_CITIES or (looks_listed and not has_diagonal)


def _note_columns(table: Table, columns: list[int], name: int | None, reading: Reading) -> None:
    reading.note_unused(table.unused_columns([*columns, name], table.headings))
    skipped = set(range(columns[0], columns[-1])).difference(columns)
    has_blank_column = any(not any(table.column(column)) for column in skipped)
    if has_blank_column and any(row.after_gap for row in table.rows[1:]):
        reading.notes.append("a blank row and column inside it are taken as no city")
    if name is not None and name not in table.text_columns:
        reading.notes.append(f"the numbers in column {name + 1} are taken as names")


def _name_column(table: Table) -> int | None:
    n, headings = len(table.rows), table.headings
    for column in [*table.text_columns, 0]:  # the names that the header repeats
        beside = [heading for index, heading in enumerate(headings) if index != column]
        if set(table.column(column)) <= set(beside):
            return column
    if 0 in table.text_columns:
        return 0
    complete = [c for c in table.text_columns if len(set(table.column(c)) - {""}) == n]
    called_name = [c for c in complete if headings and words(headings[c]) & set(NAMES)]
    if complete:
        return (called_name or complete)[0]
    return 0 if _numbers_its_cities(table) else None


def _numbers_its_cities(table: Table) -> bool:
    """Whether the first column is one too many for a square, and so holds names."""
    n = len(table.rows)
    if n < MIN_CITIES or any(len(row.cells) != n + 1 for row in table.rows):
        return False
    diagonal = {row.cells[city + 1] for city, row in enumerate(table.rows)}
    return counts_up(table.column(0)) or (bool(table.header) and len(diagonal) == 1)


def _distance_columns(table: Table, name: int | None) -> list[int]:
    n, headings = len(table.rows), table.headings
    columns = [c for c in range(table.width) if c != name and c not in table.text_columns]
    if len(columns) > n:
        columns = [c for c in columns if any(table.column(c))]
    if len(columns) <= n or not headings:
        return columns
    names = set() if name is None else set(table.column(name))
    for chosen in (
        [c for c in columns if headings[c] in names],
        [c for c in columns if headings[c] and not words(headings[c]) & DETAILS],
    ):
        if len(chosen) == n:
            return chosen
    return columns


def _rowless_columns(table: Table, used: list[int | None]) -> str:
    """A column that is left out may be a city whose row was lost."""
    others = [table.headings[c] for c in table.number_columns if c not in used]
    unknown = [quoted(heading) for heading in others if heading and not words(heading) & DETAILS]
    return f"the column {listed(unknown)} has no row, so it is no city here" if unknown else ""


def _not_square(rows: list[Row], reading: Reading) -> Misfit | None:
    n = len(rows)
    usual = mode(len(row.cells) for row in rows)
    width = n if usual <= n and any(len(row.cells) == n for row in rows) else usual
    closeness = min(n, width) / max(n, width)
    checked = rows[:-1] if len(rows[-1].cells) == n - 1 else rows  # a blank diagonal ends it early
    ragged = [row for row in checked if len(row.cells) != width]
    if reading.options.missing:  # so do missing roads
        ragged = [row for row in ragged if len(row.cells) >= n]
    if ragged:
        short = len(ragged[0].cells) < width == n
        hint = ". If blank cells end it, use --missing" if short else ""
        return Misfit(closeness * (1 - len(ragged) / n), ragged[0].ragged(width, hint))
    if width != n:
        cause = (
            f"{n} rows of {width} values are no square matrix. If they are coordinates, name their "
            "columns x and y, or latitude and longitude. If they are roads, use --kind edges"
        )
        return Misfit(max(closeness / 2, BARELY_NEAR), rows[-1].fault(cause))
    return None


def _half_blank(rows: list[Row]) -> Misfit | None:
    """That is a triangle, whose layout reads it."""
    n = len(rows)
    blank = np.array([[is_filler(row.cell(column)) for column in range(n)] for row in rows])
    lower = [np.tri(n, k=diagonal, dtype=bool) for diagonal in (0, -1)]
    if any((blank == half).all() or (blank != half).all() for half in lower):
        return Misfit(0, rows[-1].fault("half of the matrix is blank"))
    return None


def _names_above(table: Table, columns: list[int]) -> list[Cell]:
    n, header = len(table.rows), table.header
    has_other_columns = table.width > n + 1 or (table.width == n + 1 and columns[0] == 0)
    if header and has_other_columns and len(header.cells) > n and table.headings:
        return [(header, table.headings[c]) for c in columns if table.headings[c]]
    return table.names_above(n)


def _read(rows: list[Row], labels: list[Cell], above: list[Cell], reading: Reading) -> Instance:
    n = len(rows)
    names_above, names = checked_names(above), checked_names(labels)
    order = _column_order(above, labels) if len(above) == len(labels) > 0 else range(n)
    cells = {(a, b): (row, row.cell(order[b])) for a, row in enumerate(rows) for b in range(n)}
    _require_same_order(cells, n)
    upper = list(combinations(range(n), 2))
    for side, empty in [("upper", [(b, a) for a, b in upper]), ("lower", upper)]:
        if all(is_zero(cells[pair][1]) for pair in empty):
            reading.notes.append(f"only the {side} triangle is filled, so the other mirrors it")
            for pair in empty:
                del cells[pair]
            break
    instance = matrix_instance(cells, n, names or names_above, reading)
    if (instance.matrix != instance.matrix.T).any() and not reading.options.transpose:
        reading.notes.append("rows or outer keys are taken as origins: if not, use --transpose")
    reading.layout = "a distance matrix"
    return instance


def _require_same_order(cells: Cells, n: int) -> None:
    """After sorting the rows alone, each city's zero has left the diagonal."""
    zeros = [pair for pair, (_, cell) in cells.items() if cell and not cell.strip("0.,")]
    is_shuffle = len(zeros) == len({a for a, _ in zeros}) == len({b for _, b in zeros}) == n
    astray = [(a, b) for a, b in zeros if a != b]
    if is_shuffle and astray and len({cells[city, city][1] for city in range(n)}) > 1:
        raise cells[astray[0]][0].fault(
            "its zero is not on the diagonal: give the rows and the columns the same order"
        )


def _column_order(above: list[Cell], beside: list[Cell]) -> list[int]:
    columns, rows = ([name.casefold() for _, name in names] for names in (above, beside))
    if len(set(rows)) < len(rows):  # names that differ only in their case
        columns, rows = ([name for _, name in names] for names in (above, beside))
    if set(columns) == set(rows):
        return [columns.index(name) for name in rows]
    for (row, name), own, column in zip(beside, rows, columns, strict=True):
        if own != column and (own in columns or column in rows):
            raise row.fault(f"the row {quoted(name)} does not match its column {quoted(column)}")
    return list(range(len(rows)))
