"""Numbers as people write them: with a decimal point or comma, grouped digits and units."""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache

import numpy as np

from vqtsp.readers.grid import Cell, Reading, Row, quoted
from vqtsp.readers.vocabulary import SCALES, UNITS
from vqtsp.settings.instances import Decimal

_MARKS: dict[Decimal, tuple[str, str]] = {"point": (".", ","), "comma": (",", ".")}
_PATTERNS = {
    name: re.compile(
        rf"[+-]?(([1-9]\d{{0,2}}([{group} '’]\d{{3}})+|\d+)([{mark}]\d*)?|[{mark}]\d+)(e[+-]?\d+)?",
        re.IGNORECASE | re.ASCII,
    )
    for name, (mark, group) in _MARKS.items()
}
_TO_PYTHON = {
    name: str.maketrans(mark, ".", f"{group} '’") for name, (mark, group) in _MARKS.items()
}
NOT_A_NUMBER = {"nan", "na", "n/a", "#n/a", "null", "none", "<na>"}
NO_ROAD = {"", "-", "--", "–", "—", "inf", "+inf", "infinity", "∞"}
DIAGONAL_MARKS = {"x", "×", "*", ".", "/", "\\", "..", "·", "•", "_", "---"}
LONGEST_NUMBER = 400  # characters; the largest float has 309 digits
_WITH_UNIT = re.compile(r"(?P<currency>[€$£¥]?) ?(?P<number>.*\d\.?) ?(?P<unit>\D*)")
DURATION = re.compile(  # in two or more parts
    r"(?=\d+\D+\d)(?:(\d+) ?d(?:ays?)? ?)?(?:(\d+) ?h(?:(?:ou)?rs?)? ?)?"
    r"(?:(\d+) ?m(?:ins?|inutes?)? ?)?(?:(\d+) ?s(?:ecs?|econds?)?)?"
)
_PART = r"\d{1,3}(?:[.,]\d+)?"
_DEGREES = re.compile(
    rf"(?P<before>[NSEW]?) ?(?P<minus>[-−]?)(?P<degrees>{_PART}) ?(?P<mark>[°º˚]|deg|) ?"
    rf"(?:(?P<minutes>{_PART})['′’´] ?)?(?:(?P<seconds>{_PART})(?:[\"″”˝]|'') ?)?(?P<after>[NSEW]?)"
)


def _without_unit(cell: str) -> tuple[str, str]:
    """The number and the unit of a cell such as `12 km`. `1 hour 2 mins` is 62 min."""
    cell = cell if cell.isascii() else unicodedata.normalize("NFKC", cell).replace("−", "-")
    if found := DURATION.fullmatch(cell):
        days, hours, minutes, seconds = map(int, found.groups("0"))
        minutes += 60 * (24 * days + hours)
        return (str(60 * minutes + seconds), "s") if found[4] else (str(minutes), "min")
    found = _WITH_UNIT.fullmatch(cell)
    if found and (unit := found["currency"] + found["unit"]) in UNITS:
        return found["number"], unit
    return cell, ""


def as_degrees(cell: str) -> float | None:
    """An angle such as `38.72°N`, `9.14 W` or `38°43'12"N`. South and west are negative."""
    found = _DEGREES.fullmatch(" ".join(cell.split()))
    if not found or (found["minutes"] and not found["degrees"].isdigit()):  # as in 3,47°22′
        return None
    side = found["before"] + found["after"]
    if len(side) > 1 or not (found["mark"] or (side and not found["degrees"].isdigit())):
        return None  # "N1" is a name
    degrees, minutes, seconds = (
        float((found[part] or "0").replace(",", ".")) for part in ("degrees", "minutes", "seconds")
    )
    size = degrees + minutes / 60 + seconds / 3600
    return -size if found["minus"] or side in ("S", "W") else size


@lru_cache(maxsize=2**12)
def parse(cell: str, decimal: Decimal) -> float | None:
    if len(cell) > LONGEST_NUMBER:
        return None
    number = cell if _PATTERNS[decimal].fullmatch(cell) else _without_unit(cell)[0]
    if not _PATTERNS[decimal].fullmatch(number):
        return as_degrees(cell)
    return float(number.translate(_TO_PYTHON[decimal]))


def rough_value(cell: str) -> float | None:
    """The number in a cell, before the file's decimal mark is known."""
    value = parse(cell, "point")
    return parse(cell, "comma") if value is None else value


def is_number(cell: str) -> bool:
    return rough_value(cell) is not None


def as_pair(cell: str) -> tuple[str, str] | None:
    """The two numbers of a cell such as `38.72, -9.14`, `(3,4)` or `POINT (3 4)`."""
    if len(cell) > LONGEST_NUMBER or is_number(cell):
        return None
    inner = re.sub(r"(?i)^(srid=\d+;)?(multi)?(point)? ?[(\[]+|[)\]]+$", "", " ".join(cell.split()))
    for separator in (";", ", ", ",", r"(?<=[NSEW]) ", " (?=[EW])", " "):
        parts = [re.sub("^'(.*)'$", r"\1", part.strip()) for part in re.split(separator, inner)]
        if len(parts) == 2 and all(map(is_number, parts)):
            return parts[0], parts[1]
    return None


def holds_number(cell: str) -> bool:
    return is_number(cell) or as_pair(cell) is not None


def is_void(cell: str) -> bool:
    """Something written where there is no number."""
    return cell.lower() in NO_ROAD or cell.lower() in NOT_A_NUMBER


def is_text(cell: str) -> bool:
    return not is_void(cell) and not is_number(cell)


def is_filler(cell: str) -> bool:
    """What stands on a diagonal, or in the empty half of a triangle."""
    return is_void(cell) or cell.lower() in DIAGONAL_MARKS


def is_zero(cell: str) -> bool:
    return is_filler(cell) or rough_value(cell) == 0


def decimals_of(value: float) -> int:
    """How many decimal places it needs: 2 for 3.25, and 0 for 3.0."""
    _, _, decimals = np.format_float_positional(value, trim="-").partition(".")
    return len(decimals)


def counts_up(cells: Sequence[str], starts: Sequence[float | None] = (0, 1)) -> bool:
    """Whether the cells are consecutive numbers from one of the `starts`."""
    first = parse(cells[0], "point") if cells else None
    if first is None or first not in starts:
        return False
    return all(parse(cell, "point") == first + step for step, cell in enumerate(cells))


class Numbers:
    """Reads the number cells of one file, which have one decimal mark, and in one unit."""

    def __init__(self, cells: Iterable[Cell], reading: Reading) -> None:
        cells = list(cells)
        self.decimal = reading.options.decimal or _decimal_mark(cells, reading.separator == ";")
        self._units = {unit: each for each in cells[::-1] if (unit := _unit(each[1]))}
        self._unit = next((unit for unit in [*SCALES, *self._units] if unit in self._units), "")
        self._is_mixed = len({SCALES.get(unit, unit) for unit in self._units}) > 1
        if self._is_mixed:
            reading.notes.append(f"its units are converted to {self._unit}")

    def read(self, row: Row, cell: str) -> float:
        value = parse(cell, self.decimal)
        if value is not None and math.isfinite(value):
            return self._converted(value, row, cell) if value and self._is_mixed else value
        if cell.lower() in NOT_A_NUMBER:
            raise row.fault(f"{quoted(cell)} (NaN) stands where a number is needed")
        if not cell:
            raise row.fault("a cell is blank where a number is needed")
        if value is not None:
            raise row.fault(f"{quoted(cell)} is not a finite number")
        hint = f" with a decimal {self.decimal}" if is_number(cell) else ""
        raise row.fault(f"{quoted(cell)} is not a number{hint}")

    def _converted(self, value: float, row: Row, cell: str) -> float:
        unit = _unit(cell)
        (quantity, size), (wanted, usual) = (SCALES.get(u, (u, 1)) for u in (unit, self._unit))
        if quantity != wanted or (unit, self._unit[:2]) == ("m", "mi"):  # m may be miles too
            first_row, first = self._units[self._unit]
            other = f"{quoted(first)} in {first_row.place}"
            raise row.fault(f"{quoted(cell)} has another unit than {other}: convert them to one")
        return value if size == usual else value * size / usual


def _unit(cell: str) -> str:
    is_bare = cell[:1].isdigit() and cell[-1].isdigit()
    return "" if is_bare or not rough_value(cell) else _without_unit(cell)[1]


def _decimal_mark(cells: Iterable[Cell], semicolons: bool) -> Decimal:
    certain: dict[Decimal, Cell] = {}
    doubtful: dict[str, Cell] = {}
    plain_integers = False
    for row, cell in cells:
        point, comma = parse(cell, "point"), parse(cell, "comma")
        if point == comma:
            plain_integers |= bool(point)
        elif point is None or comma is None:
            certain.setdefault("comma" if point is None else "point", (row, cell))
        else:
            doubtful.setdefault("," if "," in cell else ".", (row, cell))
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
        raise row.fault(
            f"{quoted(cell)} is ambiguous, as a fraction or a number of thousands. "
            "Say which with --decimal point or --decimal comma"
        )
    return "point"
