"""A plain CSV file with a header, as checked rows that remember their line."""

import csv
import io
import re
from collections.abc import Callable, Hashable, Iterable
from pathlib import Path
from typing import TypeVar

from pydantic import ConfigDict

from vqtsp.errors import InputError
from vqtsp.readers.grid import Reading, listed
from vqtsp.readers.text import decode
from vqtsp.settings.base import Section
from vqtsp.settings.reading import ReadOptions

SEPARATORS = ",;\t"
# A spreadsheet turns the heading 00 into 0, and 01 into 1.
OUTCOME_HEADING = re.compile(r"(?:p|read)?[ _(|]*(?P<bits>[01]{1,2})[)>⟩]*")


class CsvRow(Section):
    """Its fields are the columns. One with a default may be left out."""

    model_config = ConfigDict(str_strip_whitespace=True)

    place: str  # such as "rates.csv, line 3"

    def fault(self, cause: str) -> InputError:
        return InputError(f"{self.place}: {cause}")


Kind = TypeVar("Kind", bound=CsvRow)


def read_csv_rows(path: Path, kind: type[Kind]) -> list[Kind]:
    """Columns may stand in any order, and further ones are passed over."""
    (_, header), *body = _lines(path)
    headings, fields = list(map(_heading, header)), kind.model_fields
    needed = [name for name, field in fields.items() if field.is_required() and name != "place"]
    if missing := [name for name in needed if name not in headings]:
        raise InputError(f"{path}: its header has no column {listed(missing)}")
    if twice := [name for name in fields if headings.count(name) > 1]:
        raise InputError(f"{path}: its header has the column {listed(twice)} twice")
    rows = []
    for place, cells in body:
        if any(cells[len(header) :]) or len(cells) < len(header):
            raise InputError(f"{place}: {len(cells)} cells under {len(header)} columns")
        given = {n: cell for n, cell in zip(headings, cells, strict=False) if n in fields and cell}
        try:
            rows.append(kind.parse(given | {"place": place}))
        except InputError as error:
            raise InputError(f"{place}: {error}") from None
    return rows


def _lines(path: Path) -> list[tuple[str, list[str]]]:
    """The place and the cells of each line that is no comment and not blank."""
    try:
        text = decode(path.read_bytes(), Reading(ReadOptions()))
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
    except InputError:
        raise InputError(f"{path}: it is no CSV file. Save it as CSV in UTF-8") from None
    text = re.sub(r'(?im)^"?(#|sep=).*', "", text)
    header, *_ = text.strip().split("\n")
    separator = max(SEPARATORS, key=header.count)
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    try:
        lines = [
            (f"{path}, line {reader.line_num}", [_cell(cell, separator) for cell in cells])
            for cells in reader
            if "".join(cells).strip()
        ]
    except csv.Error as error:
        raise InputError(f"{path}, line {reader.line_num}: {error}") from None
    if len(lines) < 2:
        raise InputError(f"{path}: it needs a header and at least one row")
    return lines


def _cell(cell: str, separator: str) -> str:
    """Where commas do not separate, they are decimal marks, unless they may group thousands."""
    cell = cell.strip()
    is_decimal = re.fullmatch(r"-?\d+,\d+", cell) and not re.fullmatch(r"[1-9]\d{0,2},\d{3}", cell)
    return cell.replace(",", ".") if is_decimal and separator != "," else cell


def _heading(cell: str) -> str:
    name = re.sub(r"[\s-]+", "_", cell.casefold())
    outcome = OUTCOME_HEADING.fullmatch(name)
    return f"p{outcome['bits'].zfill(2)}" if outcome else name


def require_once(rows: Iterable[Kind], name_of: Callable[[Kind], Hashable]) -> None:
    """Refuse a row that says again what an earlier one said."""
    first: dict[Hashable, Kind] = {}
    for row in rows:
        earlier = first.setdefault(name_of(row), row)
        if earlier is not row:
            raise row.fault(f"{name_of(row)} stands twice, first in {earlier.place}")
