"""Numbers as people write them: with a decimal point or comma, and with grouped digits."""

import math
import re
import unicodedata
from collections.abc import Iterable

from vqtsp.errors import InputError
from vqtsp.problem.readers.grid import Row, quoted
from vqtsp.settings.reading import Decimal

_MARKS: dict[Decimal, tuple[str, str]] = {"point": (".", ","), "comma": (",", ".")}
_PATTERNS = {
    name: re.compile(
        rf"[+-]?(([1-9]\d{{0,2}}([{group} '’]\d{{3}})+|\d+)([{mark}]\d*)?|[{mark}]\d+)(e[+-]?\d+)?",
        re.IGNORECASE | re.ASCII,
    )
    for name, (mark, group) in _MARKS.items()
}
NOT_A_NUMBER = {"nan", "na", "n/a", "#n/a", "null", "none", "<na>"}
NO_ROAD = {"", "-", "--", "–", "—", "inf", "+inf", "infinity", "∞"}


def _plain(cell: str) -> str:
    return cell if cell.isascii() else unicodedata.normalize("NFKC", cell).replace("−", "-")


def parse(cell: str, decimal: Decimal) -> float | None:
    cell = _plain(cell)
    if len(cell) > 400 or not _PATTERNS[decimal].fullmatch(cell):
        return None
    mark, group = _MARKS[decimal]
    return float(re.sub(f"[{group} '’]", "", cell).replace(mark, "."))


def is_number(cell: str) -> bool:
    return any(pattern.fullmatch(_plain(cell[:401])) for pattern in _PATTERNS.values())


def is_void(cell: str) -> bool:
    """Something written where there is no number."""
    return cell.lower() in NO_ROAD or cell.lower() in NOT_A_NUMBER


def is_text(cell: str) -> bool:
    return not is_number(cell) and not is_void(cell)


class Numbers:
    """Reads the number cells of one file, which all have the same decimal mark."""

    def __init__(self, rows: Iterable[Row], decimal: Decimal | None, semicolons: bool) -> None:
        self.decimal = decimal or _decimal_mark(list(rows), semicolons)

    def read(self, row: Row, cell: str) -> float:
        value = parse(cell, self.decimal)
        if value is not None and math.isfinite(value):
            return value
        if cell.lower() in NOT_A_NUMBER:
            raise row.fault(f"{quoted(cell)} (NaN) stands where a number is needed")
        if not cell:
            raise row.fault("a cell is blank where a number is needed")
        hint = f" with a decimal {self.decimal}" if value is None and is_number(cell) else ""
        raise row.fault(f"{quoted(cell)} is not a {'finite ' * (value is not None)}number{hint}")


def _decimal_mark(rows: list[Row], semicolons: bool) -> Decimal:
    certain: dict[Decimal, tuple[Row, str]] = {}
    doubtful: dict[str, tuple[Row, str]] = {}
    plain_integers = False
    for row in rows:
        for cell in row.cells:
            values = {name: parse(cell, name) for name in _MARKS}
            fitting = [name for name, value in values.items() if value is not None]
            if len(fitting) == 1:
                certain.setdefault(fitting[0], (row, cell))
            elif values["point"] != values["comma"]:
                doubtful.setdefault("," if "," in cell else ".", (row, cell))
            else:
                plain_integers |= bool(values["point"])
    if len(certain) == 2:
        (first, one), (second, other) = certain.values()
        raise second.fault(
            f"{quoted(other)} has another decimal mark than {quoted(one)} in {first.place}"
        )
    if certain:
        return next(iter(certain))
    # Spreadsheets separate with semicolons where the comma is the decimal mark.
    if semicolons and "." not in doubtful:
        return "comma"
    if "," in doubtful or (semicolons and plain_integers):
        row, cell = doubtful.get(",") or doubtful["."]
        raise InputError(
            f"{row.place}: {quoted(cell)} is ambiguous, as a fraction or a number of thousands. "
            "Say which with --decimal point or --decimal comma"
        )
    return "point"
