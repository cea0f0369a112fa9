"""One triangle of a symmetric matrix, with or without its diagonal and names."""

from itertools import dropwhile, takewhile

from vqtsp.errors import InputError
from vqtsp.problem.instance import Instance
from vqtsp.readers.cities import Cells, checked_names, matrix_instance, require_size
from vqtsp.readers.grid import MAX_WIDTH, Cell, Reading, Row
from vqtsp.readers.numbers import counts_up, is_filler, is_number, is_text, is_zero
from vqtsp.readers.table import Fit, Misfit, Table

KINDS = ("matrix",)


def recognise(table: Table, reading: Reading) -> Fit | Misfit | None:
    if len(table.rows) > MAX_WIDTH:
        return None
    header, table = table.header, _with_one_label_first(table)
    labelled = 0 in table.text_columns or _repeats_the_header(table)
    if labelled:
        table = _with_first_name(table)
    rows = [_values(row, labelled) for row in table.rows]
    filled = [row for row in rows if row.cells]
    if len({len(row.cells) for row in filled}) < max(2, len(filled) / 2):
        return None
    side = "lower" if len(filled[0].cells) < len(filled[-1].cells) else "upper"
    if side == "lower" and is_filler(table.rows[-2].cell(labelled)) and rows[-2].cells:
        return None  # it leans to the right, so the columns are in reverse order
    if faults := _faults(rows, filled, side):
        return Misfit(1 - len(faults) / len(filled), faults[0])

    def read() -> Instance:
        n = len(filled) if _has_diagonal(rows, filled, side, reading) else len(filled) + 1
        require_size(n, filled[-1])
        names = checked_names(_names(table, labelled, n, side))
        reading.layout = f"the {side} triangle of a distance matrix"
        return matrix_instance(_cells(filled, n, side), n, names, reading)

    has_names_above = any(table.names_above(len(filled) + extra) for extra in (0, 1))
    headers = [table.rows[0], header if has_names_above else None]
    return Fit({"matrix": "distances"}, read, headers, is_marked=True)


def _faults(rows: list[Row], filled: list[Row], side: str) -> list[InputError]:
    """Each row has one number more than its neighbour towards the tip."""
    widths = range(1, len(filled) + 1) if side == "lower" else range(len(filled), 0, -1)
    ragged = [r.ragged(own) for r, own in zip(filled, widths, strict=True) if len(r.cells) != own]
    inner = rows[1:] if side == "lower" else rows[:-1]  # only the tip may be a name alone
    return ragged + [r.fault("a row of the triangle has no numbers") for r in inner if not r.cells]


def _with_one_label_first(table: Table) -> Table:
    """Names may come last, or be followed by further words, such as an address."""
    lasts = {row.cells[-1] for row in table.rows if is_text(row.cells[-1])}
    if len(lasts) == len(table.rows) and not is_text(table.rows[-1].cells[0]):
        turned = [Row(row.place, [row.cells[-1], *row.cells[:-1]]) for row in table.rows]
        return Table(table.head, turned)
    first = int(1 in table.text_columns and counts_up(table.column(0)))  # after the rows' numbers
    words = takewhile(table.text_columns.__contains__, range(first, table.width))
    if (labels := first + len(list(words))) < 2:
        return table
    kept = [first, *range(labels, MAX_WIDTH)]
    return Table([row.only(kept) for row in table.head], [row.only(kept) for row in table.rows])


def _repeats_the_header(table: Table) -> bool:
    firsts, above = table.column(0), table.header.cells if table.header else []
    return above[-len(firsts) :] == firsts or (len(above) > 1 and above[1:] == firsts[:-1])


def _with_first_name(table: Table) -> Table:
    """Without a diagonal, the first row is a name alone or with dashes, and looked like a title."""
    top = table.rows[0]
    if not table.head or not all(map(is_filler, table.head[-1].cells[1 : len(table.rows) + 1])):
        return table
    has_dashes = len(table.head[-1].cells) > 1
    if has_dashes or (len(top.cells) == 2 and not is_zero(top.cells[1])):
        return Table(table.head[:-1], [table.head[-1], *table.rows])
    return table


def _values(row: Row, labelled: bool) -> Row:
    """Without the name, the blanks or dashes at either end, and notes after the last number."""
    cells = list(dropwhile(is_filler, row.cells[1:] if labelled else row.cells))
    while cells and not is_number(cells[-1]):
        cells.pop()
    return Row(row.place, cells)


def _has_diagonal(rows: list[Row], filled: list[Row], side: str, reading: Reading) -> bool:
    if reading.options.diagonal is not None:
        return reading.options.diagonal
    edge = [row.cells[-1 if side == "lower" else 0] for row in filled]
    has_name_alone = len(rows) > len(filled)  # such a row can only lack its diagonal
    if has_name_alone and not all(map(is_zero, edge)):
        return False
    if all(map(is_zero, edge)) and not has_name_alone:
        return True
    if len(set(edge)) == 1 or 2 * sum(map(is_zero, edge)) > len(edge):
        raise filled[0].fault(
            "it is ambiguous whether this triangle includes the diagonal: "
            "use --diagonal or --no-diagonal"
        )
    return False


def _cells(filled: list[Row], n: int, side: str) -> Cells:
    cells: Cells = {}
    for index, row in enumerate(filled):
        city = index + n - len(filled) if side == "lower" else index
        first = 0 if side == "lower" else n - len(row.cells)
        cells |= {(city, first + offset): (row, cell) for offset, cell in enumerate(row.cells)}
    return cells


def _names(table: Table, labelled: bool, n: int, side: str) -> list[Cell]:
    labels = [(row, row.cells[0]) for row in table.rows] if labelled else []
    if len(labels) in (0, n):
        return labels or table.names_above(n)
    # As in a road atlas, one city has a column but no row.
    above = table.names_above(n) or table.names_above(n - 1)
    known = {name for _, name in labels}
    ends = above[:2] if side == "lower" else above[-1:]
    extra = [(row, name) for row, name in ends if name not in known]
    if not extra or len(labels) != n - 1:
        raise table.rows[0].fault(f"the triangle is of {n} cities, but it names {len(labels)}")
    return extra[-1:] + labels if side == "lower" else labels + extra
