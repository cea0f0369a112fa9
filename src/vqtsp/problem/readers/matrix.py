"""Distance matrices, full or triangular, with or without names."""

from collections import Counter
from dataclasses import dataclass
from itertools import product

from vqtsp.problem.instance import Instance
from vqtsp.problem.readers.cities import Cell, checked_names, matrix_instance, require_size
from vqtsp.problem.readers.grid import Reading, Row, quoted
from vqtsp.problem.readers.numbers import Numbers, is_text, is_void, parse

Cells = dict[tuple[int, int], Cell]
DIAGONAL_MARKS = {"x", "×", "*", ".", "/", "\\"}


@dataclass(frozen=True)
class Table:
    """Rows of values, with the names above and beside them taken off."""

    header: Row | None
    labels: list[Cell]
    rows: list[Row]

    def above(self, count: int) -> list[Cell]:
        """The header's names, if it has so many, with or without a corner cell."""
        cells = self.header.cells if self.header else []
        fits = self.header and len(cells) - count in (0, 1) and all(cells[-count:])
        return [(self.header, cell) for cell in cells[-count:]] if self.header and fits else []


def is_filler(cell: str) -> bool:
    return is_void(cell) or cell.lower() in DIAGONAL_MARKS


def is_zero(cell: str) -> bool:
    return is_filler(cell) or 0 in (parse(cell, "point"), parse(cell, "comma"))


def _trimmed(row: Row) -> list[str]:
    kept = [index for index, cell in enumerate(row.cells) if not is_filler(cell)]
    return row.cells[kept[0] : kept[-1] + 1] if kept else []


def triangle_side(table: Table) -> str | None:
    counts = [count for row in table.rows if (count := len(_trimmed(row)))]
    rising = list(range(1, len(counts) + 1))
    if len(counts) < 2:
        return None
    return "lower" if counts == rising else "upper" if counts == rising[::-1] else None


def read_matrix(table: Table, semicolons: bool, reading: Reading) -> Instance:
    numbers, side = Numbers(table.rows, reading.options.decimal, semicolons), triangle_side(table)
    cells, n, names = _triangle(table, side, reading) if side else _square(table, reading)
    require_size(n, table.rows[-1])
    for (a, b), (row, cell) in cells.items():
        if a == b and is_text(cell) and not is_filler(cell):
            numbers.read(row, cell)
    reading.notes.append(
        f"the {side} triangle of a distance matrix" if side else "a distance matrix"
    )
    return matrix_instance(cells, n, checked_names(names), numbers, reading)


def _triangle(table: Table, side: str, reading: Reading) -> tuple[Cells, int, list[Cell]]:
    rows = [(row, values) for row in table.rows if (values := _trimmed(row))]
    n = len(rows) + (not _has_diagonal(table, side, rows, reading))
    cells: Cells = {}
    for index, (row, values) in enumerate(rows):
        a, first = (index + n - len(rows), 0) if side == "lower" else (index, n - len(values))
        cells |= {(a, first + offset): (row, value) for offset, value in enumerate(values)}
    if len(table.labels) == n or not table.labels:
        return cells, n, table.labels or table.above(n)
    # As in a road atlas, one city has a column but no row.
    above = table.above(n) or table.above(n - 1)
    known = {name for _, name in table.labels}
    extra = [
        cell for cell in (above[:2] if side == "lower" else above[-1:]) if cell[1] not in known
    ]
    if not extra or len(table.labels) != n - 1:
        raise table.rows[0].fault(
            f"the triangle is of {n} cities, but it names {len(table.labels)}"
        )
    return cells, n, extra[-1:] + table.labels if side == "lower" else table.labels + extra


def _has_diagonal(
    table: Table, side: str, rows: list[tuple[Row, list[str]]], reading: Reading
) -> bool:
    if reading.options.diagonal is not None:
        return reading.options.diagonal
    edge = [values[-1 if side == "lower" else 0] for _, values in rows]
    if len(table.rows) > len(rows):  # a row without a number can only lack its diagonal
        return False
    if all(map(is_zero, edge)):
        return True
    if len(set(edge)) == 1 or 2 * sum(map(is_zero, edge)) > len(edge):
        raise rows[0][0].fault(
            "it is ambiguous whether this triangle includes the diagonal: "
            "use --diagonal or --no-diagonal"
        )
    return False


def _square(table: Table, reading: Reading) -> tuple[Cells, int, list[Cell]]:
    rows, n = table.rows, len(table.rows)
    _require_square(rows, reading)
    cells = {
        (a, b): (rows[a], "".join(rows[a].cells[b : b + 1])) for a, b in product(range(n), repeat=2)
    }
    above = table.above(n)
    checked_names(above), checked_names(table.labels)
    if above and table.labels:
        order = _column_order(above, table.labels)
        cells = {(a, b): cells[a, order[b]] for a, b in cells}
    for side, empty in (("upper", int.__gt__), ("lower", int.__lt__)):
        zeros = {pair for pair in cells if empty(*pair)}
        if n > 2 and all(is_zero(cells[pair][1]) for pair in zeros):
            reading.notes.append(f"only the {side} triangle is filled, so the other mirrors it")
            cells = {pair: cell for pair, cell in cells.items() if pair not in zeros}
            break
    return cells, n, table.labels or above


def _require_square(rows: list[Row], reading: Reading) -> None:
    n, (usual, _) = len(rows), Counter(len(row.cells) for row in rows).most_common(1)[0]
    width = n if any(len(row.cells) == n for row in rows) and usual <= n else usual
    for index, row in enumerate(rows):
        # A row may end early in a blank diagonal, or in missing roads if there are such.
        short = index == len(row.cells) == n - 1 or (reading.options.missing and len(row.cells) < n)
        if len(row.cells) != width and not short:
            hint = ". If blank cells end it, use --missing" if len(row.cells) < width == n else ""
            raise row.fault(
                f"a ragged row: {len(row.cells)} values, where {width} are expected{hint}"
            )
    if width != n:
        require_size(max(n, width), rows[-1])
        raise rows[-1].fault(
            f"{n} rows of {width} values are no square matrix. If they are coordinates, name their "
            "columns x and y, or latitude and longitude"
        )


def _column_order(above: list[Cell], beside: list[Cell]) -> list[int]:
    columns, rows = ([name.casefold() for _, name in names] for names in (above, beside))
    if len(set(rows)) == len(rows) and set(columns) == set(rows):
        return [columns.index(name) for name in rows]
    for (row, name), own, column in zip(beside, rows, columns, strict=True):
        if own != column and (own in columns or column in rows):
            raise row.fault(f"the row {quoted(name)} does not match its column {quoted(column)}")
    return list(range(len(rows)))
