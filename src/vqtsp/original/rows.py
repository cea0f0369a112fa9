"""A plain CSV file with a header, as checked rows that remember their line."""

import re
from collections.abc import Iterable, Sequence
from itertools import product
from pathlib import Path
from typing import TypeVar

from pydantic import ConfigDict

from vqtsp.errors import InputError, blaming
from vqtsp.readers.grid import Reading, listed
from vqtsp.readers.text import decode, separated_cells
from vqtsp.settings.base import Section
from vqtsp.settings.instances import ReadOptions

# A spreadsheet turns the heading 00 into 0, and 01 into 1.
OUTCOME_HEADING = re.compile(r"(?:p|read)?[ _(|]*(?P<bits>[01]{1,2})[)>⟩]*")


class CsvRow(Section):
    """Its fields are the columns. One with a default may be left out."""

    model_config = ConfigDict(str_strip_whitespace=True)

    place: str  # such as "rates.csv, line 3"

    def name(self) -> str:
        """What the row is about. No other row of its file may be about the same."""
        return self.place

    def fault(self, cause: str) -> InputError:
        return InputError(f"{self.place}: {cause}")


Kind = TypeVar("Kind", bound=CsvRow)


def read_csv_rows(path: Path, kind: type[Kind]) -> list[Kind]:
    """Columns may stand in any order, and further ones are passed over."""
    fields, lines = kind.model_fields, _lines(path)
    named = [len(set(map(_heading, cells)) & set(fields)) for _, cells in lines[:-1]]
    (_, header), *body = lines[named.index(max(named)) :]  # titles may stand above the header
    headings = list(map(_heading, header))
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
        with blaming(place):
            rows.append(kind.parse(given | {"place": place}))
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
    # Decimal commas may outnumber the semicolons, so a comma separates only if nothing else does.
    *_, last = text.strip().split("\n")
    separator = next((each for each in ";\t" if each in last), ",")
    with blaming(str(path)):
        lines = [
            (f"{path}, line {number}", [_cell(cell, separator) for cell in cells])
            for number, cells in enumerate(separated_cells(text, separator), start=1)
            if "".join(cells).strip()
        ]
    if len(lines) < 2:
        raise InputError(f"{path}: it needs a header and at least one row")
    return lines


def _cell(cell: str, separator: str) -> str:
    """Where commas do not separate, they are decimal marks, unless they may group thousands."""
    cell = cell.strip()
    is_decimal = re.fullmatch(r"-?\d+,\d+", cell) and not re.fullmatch(r"[1-9]\d{0,2},\d{3}", cell)
    cell = cell.replace(",", ".") if is_decimal and separator != "," else cell
    return re.sub(r"^(\d+)\.0+$", r"\1", cell)  # pandas writes 1.0 for 1


def _heading(cell: str) -> str:
    name = re.sub(r"[\s-]+", "_", cell.casefold())
    outcome = OUTCOME_HEADING.fullmatch(name)
    return f"p{outcome['bits'].zfill(2)}" if outcome else name


def require_once(rows: Iterable[CsvRow]) -> None:
    """Refuse a row that says again what an earlier one said."""
    first: dict[str, CsvRow] = {}
    for row in rows:
        earlier = first.setdefault(row.name(), row)
        if earlier is not row:
            raise row.fault(f"{row.name()} stands twice, first in {earlier.place}")


def require_each(path: Path, rows: Sequence[CsvRow], column: str, values: Sequence[object]) -> None:
    """Refuse rows that are there for some of the `values` of this column, but not for all."""
    present = {row.name() for row in rows}
    kinds = {row.model_copy(update={column: None}).name(): row for row in rows}
    for row, value in product(kinds.values(), values):
        if (name := row.model_copy(update={column: value}).name()) not in present:
            raise InputError(f"{path}: the row for {name} is missing")
