"""A table without the margins that sum up the rest of it."""

import re
from dataclasses import replace

from vqtsp.limits import MIN_CITIES
from vqtsp.readers.grid import MAX_WIDTH, Reading, Row
from vqtsp.readers.numbers import as_pair, is_text, is_zero, parse
from vqtsp.readers.summaries import MOST_STACKED, Line, find_summaries
from vqtsp.readers.table import Table
from vqtsp.readers.vocabulary import TOTALS, axis_columns, named_axes
from vqtsp.settings.reading import Decimal


def totals_choices(table: Table, reading: Reading) -> list[Table]:
    """The table with its margins as data, without them, or both if that is open."""
    totals = reading.options.totals
    if totals is False or not MIN_CITIES <= len(table.rows) <= MAX_WIDTH:
        return [table]
    end = len(table.rows)
    while end >= MIN_CITIES and _is_called_total(table.rows[end - 1]):
        end -= 1
    rows, columns, possible = _search(replace(table, rows=table.rows[:end]), reading)
    rows += range(end, len(table.rows))
    if totals and not rows:
        rows = possible
    if not rows and not columns:
        advice = "taken as a city: if it sums up the others, use --totals"
        notes = [f"{table.rows[row].place} {advice}" for row in possible]
        return [replace(table, notes=[*table.notes, *notes])]
    trimmed = _without(table, rows, columns)
    corner = table.rows[rows[0]].cell(columns[0]) if rows and columns else ""
    # A city has the diagonal's usual number there, and a margin has the grand total.
    occurrences = sum(row.cells.count(corner) for row in table.rows)
    if totals or (not is_zero(corner) and occurrences == 1):
        return [trimmed]
    return [replace(table, choices=table.choices | {"totals": False}), trimmed]


def _is_called_total(row: Row) -> bool:
    label = next(filter(is_text, row.cells), "").lower().removeprefix("grand ").rstrip(":.")
    return label in TOTALS or bool(re.fullmatch(r"\d\d%", label))  # pandas' quartiles


def _search(table: Table, reading: Reading) -> tuple[list[int], list[int], list[int]]:
    """The rows and the columns that are summaries, and the rows that merely could be."""
    texts = [column for column in table.text_columns if column not in table.pair_columns]
    labels = table.column(texts[0]) if texts else []
    decimal = _likely_decimal(table, reading)
    rows, columns, possible = list[int](), list[int](), list[int]()
    for chosen in _data_columns(table):
        values = _values(table, chosen, decimal)
        if not rows:
            rows, possible = find_summaries(values, labels)
        if not columns and len(values[0]) == len(chosen):
            turned = [list(column) for column in zip(*values, strict=True)]
            headings = [table.headings[column] for column in chosen] if table.headings else []
            columns = [chosen[index] for index in find_summaries(turned, headings).sure]
    return rows, columns, possible


def _values(table: Table, columns: list[int], decimal: Decimal) -> list[Line]:
    cells = [[row.cell(column) for column in columns] for row in table.rows]
    if table.pair_columns:
        cells = [list(as_pair(cell) or ("", "")) for cell in table.column(table.pair_columns[0])]
    return [[parse(cell, decimal) for cell in line] for line in cells]


def _data_columns(table: Table) -> list[list[int]]:
    """Each set of columns that may hold the distances or coordinates."""
    if pairs := named_axes(table.headings):
        return [[axis_columns(table.headings)[axis][0] for axis in pairs[0]]]
    numbers = table.number_columns
    # Beyond a point's two coordinates, the first column may be names that are numbers.
    return [numbers, numbers[1:]] if len(numbers) > 2 else [numbers]


def _likely_decimal(table: Table, reading: Reading) -> Decimal:
    cells = [cell for row in table.rows[-MOST_STACKED:] for cell in row.cells]
    has_commas = any(parse(cell, "point") is None and parse(cell, "comma") for cell in cells)
    return reading.options.decimal or ("comma" if has_commas else "point")


def _without(table: Table, rows: list[int], columns: list[int]) -> Table:
    kept = [column for column in range(table.width) if column not in columns]
    head = [
        Row(row.place, table.headings).only(kept) if row is table.header and table.headings else row
        for row in table.head
    ]
    body = [row.only(kept) for index, row in enumerate(table.rows) if index not in rows]
    places = [table.rows[row].place for row in rows] + [f"column {c + 1}" for c in columns]
    choices = table.choices | {"totals": True}
    return Table(head if columns else table.head, [r for r in body if r.cells], choices, places)
