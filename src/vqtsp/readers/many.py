"""Several instances in one document, their titles and stated optima, and the choice of one."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import dropwhile
from typing import Any

from vqtsp.errors import InputError
from vqtsp.limits import MIN_CITIES
from vqtsp.readers.documents import has_distances
from vqtsp.readers.grid import Found, Row, listed, quoted
from vqtsp.readers.literals import LISTS, is_list_of, parse_literal
from vqtsp.readers.numbers import rough_value
from vqtsp.readers.services import in_rows
from vqtsp.readers.titles import COORDINATES, count_numbers
from vqtsp.readers.vocabulary import INSTANCES, MEASURES, words

_OPTIMUM = (
    r"(optimum|optimal|best|shortest)([ _]tour)?[ _](length|cost|distance|value)|optimum|optimal"
)
_STATED_OPTIMUM = re.compile(rf"(?i)\b(?:{_OPTIMUM})[\s:=]*(?:is )?(?P<length>\d+(?:[.,]\d+)?)")
# Its brackets open on the diagonal's zero: [[0, {{0 or array([[0.
PRINTED_MATRIX = re.compile(r"(?:array\()?[\[{]\s*[\[{]\s*0[.0]*[, ]")
MOST_HEADERS = 2  # rows, one below the other
TITLE_KEYS = ("title", "name", "instance", "id")


def members(value: Any, title: str = "") -> Iterator[tuple[str, Any]]:
    """Each matrix in nested lists and dictionaries, or the record that holds it, with its title."""
    if isinstance(value, Mapping):
        if any(words(str(key)) & MEASURES and _is_matrix(value[key]) for key in value):
            key = next((key for key in TITLE_KEYS if key in value), None)
            yield title if key is None else _titled(key, str(value[key])), value
            return
        for key, item in value.items():
            yield from members(item, f"{title} {key}".strip())
    elif _is_matrix(value):
        yield title, value
    elif is_list_of(value):
        for item in value:
            yield from members(item, title)


def _is_matrix(value: Any) -> bool:
    is_shaped_so = isinstance(value, LISTS) and has_distances(value)
    return is_shaped_so and not any(isinstance(cell, LISTS) for cell in value[-1])


def _titled(key: str, text: str) -> str:
    return f"{key} {text}" if text.isdigit() else text


def matrix_records(rows: list[Row]) -> list[dict[str, Any]]:
    """A record for each row, if a column holds whole matrices, as in our Tables S1 to S3."""
    first = next((i for i, row in enumerate(rows) if any(map(_holds_matrix, row.cells))), None)
    if first is None:
        return []
    unnamed = ["matrix" if _holds_matrix(c) else str(i) for i, c in enumerate(rows[first].cells)]
    has_header = first and len(rows[first - 1].cells) >= len(unnamed)
    headings = rows[first - 1].cells if has_header else unnamed
    records = []
    for row in rows[first:]:
        if not any(map(_holds_matrix, row.cells)):
            raise row.fault("this row has no matrix, unlike those above")
        try:
            values = [_parsed(cell) for cell in row.cells]
        except InputError as error:
            raise row.fault(str(error).partition(": ")[2]) from None
        records.append(dict(zip(map(str.lower, headings), values, strict=False)))
    return records


def _holds_matrix(cell: str) -> bool:
    """In nested brackets, or as one flat list."""
    if PRINTED_MATRIX.match(cell) and cell.endswith(("]", "}", ")")):
        return True
    return bool(re.fullmatch(r"\[0[\d\s,.]+\]", cell)) and _is_matrix(_parsed(cell))


def _parsed(cell: str) -> Any:
    return in_rows(parse_literal(cell)) if re.match(r"\[|\{\s*\{|\w+\(\[", cell) else cell


def by_instance_column(rows: list[Row]) -> dict[str, list[Row]]:
    """The table of each instance, if one long table says in a column whose each row is."""
    width = max((len(row.cells) for row in rows), default=0)
    first = next((i for i, row in enumerate(rows) if len(row.cells) == width), 0)
    for place, header in enumerate(rows[first : first + MOST_HEADERS], start=first):
        data = list(dropwhile(lambda row: not count_numbers(row), rows[place + 1 :]))
        is_whole = len(header.cells) == width > COORDINATES
        if is_whole and (column := _instance_column(header, data)) is not None:
            others = [other for other in range(width) if other != column]
            tables = {row.cell(column): [*rows[:place], header.only(others)] for row in data}
            for row in data:
                if len(row.cells) < COORDINATES:
                    raise row.ragged(width)
                tables[row.cell(column)].append(row.only(others))
            return {_titled(header.cell(column), owner): own for owner, own in tables.items()}
    return {}


def _instance_column(header: Row, data: list[Row]) -> int | None:
    """It is headed so, or its cells say "Instance 1". And its values repeat."""
    for column, heading in enumerate(header.cells):
        is_named = all(re.match(r"(?i)instance\W*\d", row.cell(column)) for row in data)
        if heading.lower() in INSTANCES or is_named:
            sizes = Counter(row.cell(column) for row in data)
            is_title = heading in sizes  # as the first word of one above each table
            repeats = len(sizes) > 1 and max(sizes.values()) >= MIN_CITIES
            return column if repeats and not is_title else None
    return None


def optimum_in(record: Any) -> float | None:
    """The number under a key such as `optimal_length`."""
    keys = record if isinstance(record, Mapping) else []
    stated = [record[key] for key in keys if re.fullmatch(_OPTIMUM, str(key), re.IGNORECASE)]
    return rough_value(str(stated[0])) if stated else None


def with_stated_optima(found: list[Found], rows: list[Row]) -> list[Found]:
    """Pair them in order, so that each may stand above its matrix or below it."""
    stated = [match["length"] for row in rows if (match := _STATED_OPTIMUM.search(row.text))]
    if len(stated) != len(found):
        for each in found if stated else []:
            each.reading.notes.append("not every instance states its optimum, so none is used")
        return found
    return [
        each._replace(optimum=rough_value(text)) for each, text in zip(found, stated, strict=True)
    ]


def titles_of(found: list[Found]) -> list[str]:
    """A different one for each. A title that repeats or is missing gains its place."""
    counts = Counter(each.reading.title for each in found)
    return [
        title if title and counts[title] == 1 else f"{title} (number {place})".strip()
        for place, title in enumerate((each.reading.title for each in found), start=1)
    ]


def number_in(title: str) -> str:
    """The number after the word "instance", or else the last, without leading zeros."""
    numbers = re.findall(r"(?i)instance\W*(\d+)", title) or re.findall(r"\d+", title)
    return str(int(numbers[-1])) if numbers else ""


def chosen(found: list[Found], wanted: str | int) -> int:
    """The index of the instance with this title, or with this number in its title."""
    titles, text = titles_of(found), str(wanted).casefold()
    numbers = list(map(number_in, titles))
    if len(set(numbers) - {""}) < len(titles):  # then they are counted from 1
        numbers = [str(place + 1) for place in range(len(titles))]
    for names in ([title.casefold() for title in titles], numbers):
        if text in names:
            return names.index(text)
    raise InputError(
        f"it has no instance {quoted(str(wanted))}, only {listed(map(quoted, titles))}"
    )
