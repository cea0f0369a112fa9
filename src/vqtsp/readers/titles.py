"""Where the data begins: below titles, comments, counts and a list of names."""

import re
from dataclasses import replace

from vqtsp.errors import InputError
from vqtsp.limits import MIN_CITIES
from vqtsp.problem.instance import Instance
from vqtsp.readers import vocabulary
from vqtsp.readers.grid import MAX_WIDTH, Reading, Row
from vqtsp.readers.numbers import counts_up, holds_number, is_number, is_text, rough_value
from vqtsp.readers.table import Table, has_zero_diagonal
from vqtsp.readers.totals import LONGEST_POINT
from vqtsp.readers.vocabulary import COUNTS, INSTANCES, NAMES, NUMBERINGS, named_axes

_WHOLE = re.compile(r"[1-9][0-9]{0,8}")
_RESULT = re.compile(r"(?i)(optim\w+|best|shortest|tour|length|cost|seed)\b[\w ]*[:= ]\W*\d")
MOST_COUNTS = 2  # in one row: a graph's cities and roads
LONGEST_NAME = 4  # words, in a list of names
COORDINATES = 2  # of a point


def below_titles(rows: list[Row], reading: Reading) -> tuple[Table, list[Row]]:
    """The table, and the rows above it that count its cities or rows."""
    comments = list(filter(_is_comment, rows))
    data = [row for row in rows if not _is_comment(row) and row.cells != ["EOF"]]
    if (last := next(filter(count_numbers, reversed(data)), None)) is None:
        raise InputError("it holds no numbers")
    counts = list[Row]()
    for first, row in enumerate(data):
        is_city_0 = counts and row.cells == ["0"] and len(last.cells) == len(data[-2].cells)
        if row is not last and (is_city_0 or _is_count(row, data[first + 1 :], last)):
            counts.append(row)
        elif row is last or not _is_title(row, data[first + 1], last, reading):
            break
    head = [row for row in rows[: rows.index(data[first])] if row not in counts]
    numbered = (row for row in comments if row not in head and re.search(r"\d", row.text))
    reading.note_unused(f"the comment in {row.place}" for row in numbered)
    return Table(head, data[first:]), counts


def count_numbers(row: Row) -> int:
    return sum(map(holds_number, row.cells))


def title_among(rows: list[Row]) -> str:
    """The last that is no result, such as a length or a tour."""
    titles = [row for row in rows if not _RESULT.match(row.text.strip("#: "))]
    plainest = list(filter(_is_plainly_a_title, titles[-2:])) or titles
    return plainest[-1].text.strip("#: ") if plainest else ""


def _is_plainly_a_title(row: Row) -> bool:
    """Unlike a bare number, which may be a page's, and a row of headings."""
    are_headings = len(row.cells) > 1 and not count_numbers(row)
    return is_text(row.text.strip("#: ")) and not are_headings


def _is_comment(row: Row) -> bool:
    """Not a city such as "#1 Depot", or a spreadsheet's error such as "#REF!"."""
    if not row.cells[0].startswith(("#", "%", "//")):
        return False
    is_error = re.match(r"#([A-Z/0]+[!?]|N/A)", row.text)
    return not is_error and (not count_numbers(row) or row.text[1:].startswith(("#", "/", " ")))


def _is_count(row: Row, below: list[Row], last: Row) -> bool:
    """Such as "6", "6 15" or "Vertices: 6". But one number may be the tip of a triangle."""
    numbers = list(filter(holds_number, row.cells))
    if not 0 < len(numbers) <= MOST_COUNTS or not all(map(_WHOLE.fullmatch, numbers)):
        return False
    if all(len(each.cells) == len(row.cells) + step for step, each in enumerate(below, start=1)):
        return False
    if len(numbers) == len(row.cells):
        following = next((each for each in below if len(each.cells) > 1), last)
        return len(numbers) == 1 or len(numbers) < min(len(following.cells), len(last.cells))
    labels = set(re.findall(r"[^\W\d_]+", row.text.lower()))
    # Above a list, a word and a number would pass for a row. Above a matrix they are a title.
    is_list = count_numbers(last) <= LONGEST_POINT and labels.isdisjoint(INSTANCES)
    counts_the_rows = is_list and len(row.cells) == 2 and numbers == [str(len(below))]
    return counts_the_rows or (labels <= COUNTS and len(numbers) <= len(labels))


def _is_title(row: Row, following: Row, last: Row, reading: Reading) -> bool:
    """`last` is the last row that holds numbers, which shows the shape of the data."""
    if row.cells[-1].lower() == "nan":  # a missing value, and no word
        return False
    numbers = count_numbers(row)
    words = sum(len(cell.split()) for cell in row.cells if is_text(cell) and not holds_number(cell))
    if not numbers or (named_axes(following.cells) and not count_numbers(following) and words):
        return True
    if _is_a_remark(row, last):
        return True
    if words <= numbers:
        return False
    if numbers == 1 and (count_numbers(following) or count_numbers(last)) > 2:
        return True
    # Split at its spaces, "Distances in 2024" has a number, but not the shape of the data.
    ends_differently = is_text(row.cells[-1]) != is_text(last.cells[-1])
    return reading.separator == " " and (ends_differently or not any(map(is_text, last.cells)))


def _is_a_remark(row: Row, last: Row) -> bool:
    """Such as "Seed 42", or "Best tour 0 2 1" from the table before, above data without names."""
    label = row.cells[0].rstrip(":")
    is_prose = label.replace(" ", "").isalpha() and not any(map(is_text, last.cells))
    may_be_a_slip = " " not in label and len(row.cells) == len(last.cells)
    return is_prose and count_numbers(row) != count_numbers(last) and not may_be_a_slip


def require_counts(counts: list[Row], instance: Instance, table: Table, reading: Reading) -> None:
    """A count that is wrong shows that something was lost."""
    cities, rows = instance.n, len(table.rows)
    in_rows = "" if rows == cities else f", in {rows} rows"
    counted = [row for row in counts if str(cities) in row.cells]
    for row in counts:
        stated, *others = map(int, filter(str.isdecimal, row.cells))
        is_further = bool(counted) and (row is not counts[0] or rows != cities)
        if stated not in (cities, rows) and is_further and row.text in instance.names:
            reading.note_depot(f"{row.place} is no count, and may name the first city")
        elif stated not in (cities, rows):
            found = f"roads, but {rows}" if is_further and in_rows else f"cities, but {cities}"
            raise row.fault(f"it announces {stated} {found} follow" + in_rows * (not is_further))
        elif others and others[0] not in (cities, rows, table.width):
            raise row.fault(f"it announces {others[0]} roads or columns, but {rows} rows follow")
        else:
            reading.notes.insert(0, f"{row.place} taken as a count")


def listed_names(head: list[Row], instance: Instance) -> list[Row]:
    """The rows right above a table without names, if they are one short name for each city."""
    rows = (head[:-1] if head and head[-1].text.endswith(":") else head)[-instance.n :]
    is_unnamed = instance.names == tuple(map(str, range(instance.n)))
    are_names = all(
        len(row.text.split()) <= LONGEST_NAME and row.text[0].isalnum() and row.text[-1] != ":"
        for row in rows
    )
    are_distinct = len({row.text for row in rows}) == instance.n
    return rows if is_unnamed and are_names and are_distinct else []


# Whether the first row of numbers is data, or a header that is made of numbers.
#
# Throughout, `top` is that row and `rest` the rows below it.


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
    if any(map(vocabulary.is_plainly_a_city, filter(is_text, cells))):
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
