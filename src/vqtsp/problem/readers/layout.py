"""Find the titles, the header and the names in rows of cells, and tell a matrix from points."""

import re
from collections import Counter

from vqtsp.errors import InputError
from vqtsp.problem.instance import Instance
from vqtsp.problem.readers.coordinates import Columns, named_columns, read_points
from vqtsp.problem.readers.grid import Reading, Row
from vqtsp.problem.readers.matrix import Table, is_filler, is_zero, read_matrix, triangle_side
from vqtsp.problem.readers.numbers import is_number, is_text, parse


def read_rows(rows: list[Row], separator: str, reading: Reading) -> Instance:
    head, body = _head_and_body(rows, separator)
    semicolons, kind = separator == ";", reading.options.kind
    table = _table(head, body)
    if kind != "matrix" and not _names_agree(table):
        for index, header in reversed(list(enumerate(head))):
            if columns := named_columns(header, body, reading):
                _note_skipped(head[:index], reading)
                _refuse_doubtful_header(table, reading)
                # Below the header, a row without numbers is a faulty city, unless it is a rule.
                below = [row for row in head[index + 1 :] if row.cells[0][:1] not in list("#-=")]
                return read_points(below + body, columns, semicolons, reading)
    columns = None if kind == "matrix" else _unnamed_columns(table, body, reading)
    if columns:
        _note_skipped(head, reading)
        return read_points(body, columns, semicolons, reading)
    used = [row for row, _ in table.labels + table.above(len(table.rows))]
    _note_skipped([row for row in head if row not in used], reading)
    if table.labels and all(is_number(name) for _, name in table.labels):
        reading.notes.append("the numbers in its first column are taken as names")
    return read_matrix(table, semicolons, reading)


def _note_skipped(rows: list[Row], reading: Reading) -> None:
    if rows:
        reading.notes.append(f"{', '.join(row.place for row in rows)} taken as a title")


def _count(row: Row) -> int:
    return sum(map(is_number, row.cells))


def _head_and_body(rows: list[Row], separator: str) -> tuple[list[Row], list[Row]]:
    numeric = [row for row in rows if _count(row)]
    if not numeric:
        raise InputError("it holds no numbers")
    last = numeric[-1]

    def is_title(row: Row) -> bool:
        if row.cells[-1].lower() == "nan":
            return False
        if not _count(row) or _is_comment(row):
            return True
        # Split at its spaces, "Distances in 2024" has a number, but not the shape of the data.
        wordy = sum(len(cell.split()) for cell in row.cells if is_text(cell)) > _count(row)
        unlike = is_text(row.cells[-1]) != is_text(last.cells[-1]) or not any(
            map(is_text, last.cells)
        )
        following = _count(numeric[min(numeric.index(row) + 1, len(numeric) - 1)])
        return wordy and (_count(row) == 1 < following - 1 or (unlike and separator == " "))

    first = next((index for index, row in enumerate(rows) if not is_title(row)), len(rows) - 1)
    body = [row for row in rows[first:] if not _is_comment(row) and row.cells != ["EOF"]] or [last]
    announced = body[0].cells == [str(len(body) - 1)] and len(body) > 3
    if announced and len(body[1].cells) == len(body[-1].cells):  # the count, above the data
        return rows[: first + 1], body[1:]
    return rows[:first], body


def _is_comment(row: Row) -> bool:
    """Not a city such as "#1 Depot", or a spreadsheet's error such as "#REF!"."""
    text = " ".join(row.cells)
    marked = text.startswith(("#", "%", "//")) and not re.match(r"#([A-Z/0]+[!?]|N/A)", text)
    return marked and (not _count(row) or text[1] in "#/ ")


def _counts_up(cells: list[str]) -> bool:
    values = [parse(cell, "point") for cell in cells]
    return any(values == list(range(first, first + len(cells))) for first in (0, 1))


def _table(head: list[Row], body: list[Row]) -> Table:
    header = next((row for row in reversed(head) if len(row.cells) > 1), None)
    if header and header.cells[0].startswith("#"):
        header = None
    top, firsts = body[0], [row.cells[0] for row in body]
    if _is_numbered_header(top, body[1:]):
        return _labelled(top, body[1:])
    one_row_more = len(body) > 3 and all(len(row.cells) == len(body) - 1 for row in body)
    if one_row_more and _counts_up(top.cells) and not _counts_up(firsts):
        return Table(top, [], body[1:])
    named = sum(is_text(cell) and not is_filler(cell) for cell in firsts)
    numbered = all(len(row.cells) == len(body) + 1 for row in body) and len(body) > 2
    repeats_header = header and header.cells[-len(body) :] == firsts
    if 2 * named >= len(body) or repeats_header or (numbered and (_counts_up(firsts) or header)):
        # The first row of a triangle without its diagonal is a name alone, and looked like a title.
        lone = head[-1:] if head and head[-1] is not header and len(top.cells) == 2 else []
        fits = lone and not is_zero(top.cells[1]) and all(map(is_filler, lone[0].cells[1:]))
        if header and all(map(is_filler, header.cells[1:])):  # or a name and a dash
            return _labelled(_table(head[:-1], body).header, [header, *body])
        return _labelled(header, lone + body if fits else body)
    return Table(header, [], body)


def _is_numbered_header(top: Row, rest: list[Row]) -> bool:
    """Names that are numbers. A symmetric matrix repeats its first row as a column too."""
    names = [row.cells[0] for row in rest]
    if len(rest) < 2 or top.cells[-len(rest) :] != names or len(top.cells) > len(rest) + 1:
        return False
    if len(top.cells) == len(rest):
        return len(rest[0].cells) != len(rest)
    inner_diagonal = "".join(rest[0].cells[1:2])
    corner = top.cells[0]
    plausible = all(name.isdigit() for name in names) and not re.search(r"\d|#", corner)
    plausible = plausible and (not corner or is_text(corner))
    return plausible and (inner_diagonal != corner or _counts_up(names))


def _labelled(header: Row | None, body: list[Row]) -> Table:
    labels = [(row, row.cells[0]) for row in body]
    return Table(header, labels, [Row(row.place, row.cells[1:]) for row in body])


def _names_agree(table: Table) -> bool:
    """Then it is a matrix, even if two of its cities are called x and y."""
    above, beside = (
        {name for _, name in each} for each in (table.above(len(table.rows)), table.labels)
    )
    return bool(above) and above == beside


def _has_zero_diagonal(table: Table) -> bool:
    return all(is_zero("".join(row.cells[i : i + 1])) for i, row in enumerate(table.rows))


def _ambiguous(table: Table) -> InputError:
    n = len(table.rows)
    return table.rows[0].fault(
        f"{n} rows of {n} numbers are ambiguous. Use --kind matrix for distances, or "
        "--kind coordinates for points, each with its number first"
    )


def _refuse_doubtful_header(table: Table, reading: Reading) -> None:
    square = all(len(row.cells) == len(table.rows) > 2 for row in table.rows)
    if square and _has_zero_diagonal(table) and not reading.options.kind:
        raise _ambiguous(table)


def _unnamed_columns(table: Table, body: list[Row], reading: Reading) -> Columns | None:
    """The columns of a list of points that has no header to name them. None for a matrix."""
    kind, n, labelled = reading.options.kind, len(table.rows), bool(table.labels)
    if not kind and (triangle_side(table) or _names_agree(table)):
        return None
    width, _ = Counter(len(row.cells) for row in table.rows).most_common(1)[0]
    numbered = not labelled and _counts_up([row.cells[0] for row in body])
    name_last = width == 3 and all(is_text(row.cells[-1]) for row in body)
    if not kind and width == n and not name_last:
        named = (labelled or table.above(n)) and _has_zero_diagonal(table)
        if (n == 3 and not named) or (n > 3 and numbered and not _has_zero_diagonal(table)):
            raise _ambiguous(table)
        return None
    if width == 2:
        return Columns(
            [labelled + 0, labelled + 1], 0 if labelled else None, kind == "latlon", 2 + labelled
        )
    if name_last:
        return Columns([0, 1], 2, kind == "latlon", 3)
    if width == 3 and not labelled and (numbered or kind):
        return Columns([1, 2], 0, kind == "latlon", 3)
    if width == 3 and not labelled and n > 4:
        raise body[0].fault(
            "three numbers a row are ambiguous. Use --kind coordinates if they are a city's "
            "number, x and y, or else name the columns. Lists of edges are not read"
        )
    if kind:
        raise body[0].fault(
            f"{width} values a row: name the columns x and y, or latitude and longitude"
        )
    return None
