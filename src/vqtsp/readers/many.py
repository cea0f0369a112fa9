"""Several instances in one document, their titles and stated optima, and the choice of one."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

from vqtsp.errors import InputError
from vqtsp.readers.documents import LISTS, has_distances
from vqtsp.readers.grid import Found, Row, listed, quoted
from vqtsp.readers.literals import parse_literal
from vqtsp.readers.numbers import rough_value
from vqtsp.readers.vocabulary import MEASURES, words

_OPTIMUM = (
    r"(optimum|optimal|best|shortest)([ _]tour)?[ _](length|cost|distance|value)|optimum|optimal"
)
_STATED_OPTIMUM = re.compile(rf"(?i)\b(?:{_OPTIMUM})[\s:=]*(?:is )?(?P<length>\d+(?:[.,]\d+)?)")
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
    elif isinstance(value, LISTS) and getattr(value, "ndim", None) != 0:
        for item in value:
            yield from members(item, title)


def _is_matrix(value: Any) -> bool:
    if not isinstance(value, LISTS) or not has_distances(value):
        return False
    return not any(isinstance(cell, LISTS) for cell in value[-1])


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
            values = [parse_literal(cell) if cell.startswith("[") else cell for cell in row.cells]
        except InputError as error:
            raise row.fault(str(error).partition(": ")[2]) from None
        records.append(dict(zip(map(str.lower, headings), values, strict=False)))
    return records


def _holds_matrix(cell: str) -> bool:
    return bool(re.match(r"\[\s*\[\s*0[.0]*[, ]", cell))


def optimum_in(record: Any) -> float | None:
    """The number under a key such as `optimal_length`."""
    keys = record if isinstance(record, Mapping) else []
    stated = [record[key] for key in keys if re.fullmatch(_OPTIMUM, str(key), re.IGNORECASE)]
    return rough_value(str(stated[0])) if stated else None


def with_stated_optima(found: list[Found], rows: list[Row]) -> list[Found]:
    """Pair them in order, so that each may stand above its matrix or below it."""
    lines = (" ".join(filter(None, row.cells)) for row in rows)
    stated = [match["length"] for line in lines if (match := _STATED_OPTIMUM.search(line))]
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


def chosen(found: list[Found], wanted: str | int) -> int:
    """The index of the instance with this title, or with this number at the end of its title."""
    titles, text = titles_of(found), str(wanted).casefold()
    last_numbers = ["".join(re.findall(r"\d+", title)[-1:]) for title in titles]
    if len(set(last_numbers) - {""}) < len(titles):  # then they are counted from 1
        last_numbers = [str(place + 1) for place in range(len(titles))]
    for names in (
        [title.casefold() for title in titles],
        [each.lstrip("0") or "0" for each in last_numbers],
    ):
        if text in names:
            return names.index(text)
    raise InputError(
        f"it has no instance {quoted(str(wanted))}, only {listed(map(quoted, titles))}"
    )
