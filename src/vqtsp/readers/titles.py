"""Where the data begins: below titles, comments and a count of the cities."""

import re

from vqtsp.errors import InputError
from vqtsp.readers.grid import Reading, Row
from vqtsp.readers.numbers import holds_number, is_text
from vqtsp.readers.table import Table


def below_titles(rows: list[Row], reading: Reading) -> Table:
    numeric = (row for row in reversed(rows) if count_numbers(row) and not _is_comment(row))
    if (last := next(numeric, None)) is None:
        raise InputError("it holds no numbers")
    first = 0
    while rows[first] is not last and _is_title(rows[first], rows[first + 1], last, reading):
        first += 1
    comments = [row for row in rows[first:] if _is_comment(row)]
    reading.note_unused(
        f"the comment in {row.place}" for row in comments if re.search(r"\d", "".join(row.cells))
    )
    body = [row for row in rows[first:] if not _is_comment(row) and row.cells != ["EOF"]]
    return Table(rows[:first], body)


def count_numbers(row: Row) -> int:
    return sum(map(holds_number, row.cells))


def _is_comment(row: Row) -> bool:
    """Not a city such as "#1 Depot", or a spreadsheet's error such as "#REF!"."""
    if not row.cells[0].startswith(("#", "%", "//")):
        return False
    text = " ".join(row.cells)
    is_error = re.match(r"#([A-Z/0]+[!?]|N/A)", text)
    return not is_error and (not count_numbers(row) or text[1:].startswith(("#", "/", " ")))


def _is_title(row: Row, following: Row, last: Row, reading: Reading) -> bool:
    """`last` is the last row that holds numbers, which shows the shape of the data."""
    if row.cells[-1].lower() == "nan":  # a missing value, and no word
        return False
    numbers = count_numbers(row)
    if not numbers or _is_comment(row):
        return True
    # Split at its spaces, "Distances in 2024" has a number, but not the shape of the data.
    texts = [cell for cell in row.cells if is_text(cell) and not holds_number(cell)]
    words = sum(len(cell.split()) for cell in texts)
    if words <= numbers:
        return False
    if numbers == 1 and (count_numbers(following) or count_numbers(last)) > 2:
        return True
    ends_differently = is_text(row.cells[-1]) != is_text(last.cells[-1])
    return reading.separator == " " and (ends_differently or not any(map(is_text, last.cells)))


def without_count(table: Table) -> tuple[Table, Row | None]:
    """Take off a number that stands alone or with a word, unless it tips a triangle."""
    top, *rest = table.rows
    is_tip = all(len(row.cells) == len(top.cells) + i for i, row in enumerate(table.rows))
    numbers = [cell for cell in top.cells if not is_text(cell)]
    is_alone = len(top.cells) == 1 and re.fullmatch(r"[1-9][0-9]{0,8}", top.cells[0])
    is_labelled = len(top.cells) == 2 and numbers == [str(len(rest))]  # such as "cities, 5"
    if is_tip or not (is_alone or is_labelled):
        return table, None
    # A header or a list of names may follow the count.
    first = next((index for index, row in enumerate(rest) if count_numbers(row)), 0)
    return Table(table.head + rest[:first], rest[first:]), Row(top.place, numbers)
