"""Measured counts from a table of text, as a spreadsheet or pandas saves it."""

import csv
import re
import warnings
from itertools import takewhile

import numpy as np

from vqtsp.errors import InputError
from vqtsp.solving.sdk_results import Outcomes, by_name

OUTCOME_HEADINGS = r"(?i)(basis.?)?states?|bit.?strings?|bits|outcomes?|keys?|results?"
COUNT_HEADINGS = r"(?i)counts?|shots|freq.*|prob.*|occurrences|p|n"
Cells = list[str]


def outcomes_in_table(text: str) -> Outcomes:
    """A row has a shot's bits, a shot's key, or a key and its count."""
    rows = _rows(_below_titles(text))
    if not rows:
        return Outcomes([])
    heading = rows.pop(0) if _is_heading(rows[0]) else []
    if _numbers_the_shots(heading, rows):
        heading, rows = heading[1:], [row[1:] for row in rows]
    width = len(heading or rows[0])
    if width == 1:
        return Outcomes((key, 1) for (key,) in rows)
    if heading and width > 2 and set().union(*rows) <= {"0", "1"}:
        bits = np.array(rows, int).reshape(-1, width)
        return by_name(dict(zip(heading, np.hsplit(bits, width), strict=True)))
    outcome, count = _columns(heading, width)
    _require_plain_counts([row[count] for row in rows])
    return Outcomes([(row[outcome], row[count]) for row in rows])


def _below_titles(text: str) -> list[str]:
    """The lines from the heading on. Titles hold words, which no outcome or count does."""
    lines = [line for line in text.splitlines() if line.strip(" \t,;") and line[0] != "#"]
    lines = [line for line in lines if not re.fullmatch("sep=.", line)]
    first = len(list(takewhile(re.compile("(?i)[g-wyz]").search, lines)))
    if 0 < first < len(lines):
        above, *_ = _rows(lines[first - 1 :])
        below, *_ = _rows(lines[first:])
        if _is_heading(above) and not _is_heading(below):
            first -= 1
    if titles := lines[:first] if first < len(lines) else []:
        warnings.warn(f"Taken as a title: {' '.join(titles)!r:.80}", stacklevel=2)
    return lines[len(titles) :]


def _rows(lines: list[str]) -> list[Cells]:
    """All of one width, and without the apostrophe by which a spreadsheet keeps leading zeros."""
    separator = next((mark for mark in "\t;," if mark in "".join(lines)), " ")
    cells = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    rows = [[cell.strip().lstrip("'") for cell in row] for row in cells]
    width = max((index + 1 for row in rows for index, cell in enumerate(row) if cell), default=0)
    return [(row + [""] * width)[:width] for row in rows]


def _require_plain_counts(counts: list[str]) -> None:
    """Probabilities are at most 1, so 1.024 is a count, with a point that may mark thousands."""
    for count in counts:
        if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", count) and not _is_certainty(counts):
            raise InputError(f"the point in {count} may mark thousands: write the count without it")


def _is_certainty(counts: list[str]) -> bool:
    return [count for count in counts if count.strip("0.")] == ["1.000"]


def _numbers_the_shots(heading: list[str], rows: list[Cells]) -> bool:
    """As pandas writes Cirq's `result.data`. Beside counts, such numbers would be the outcomes."""
    if heading[:1] != [""] or any(n == "0" or re.fullmatch(COUNT_HEADINGS, n) for n in heading):
        return False
    return [number for number, *_ in rows] == list(map(str, range(len(rows))))


def _columns(heading: list[str], width: int) -> tuple[int, int]:
    """The outcomes' and the counts'. Of two columns, the outcomes come first unless it is said."""
    outcome, count = (
        next((index for index, name in enumerate(heading) if re.fullmatch(pattern, name)), None)
        for pattern in (OUTCOME_HEADINGS, COUNT_HEADINGS)
    )
    if outcome is not None and count is not None:
        return outcome, count
    if width != 2:
        raise InputError(f"it has {width} columns: keep two, or head them 'state' and 'count'")
    return (1, 0) if count == 0 or outcome == 1 else (0, 1)


def _is_heading(row: list[str]) -> bool:
    """An outcome and a count have no letters but those of hexadecimal and of exponents."""
    is_pandas_series = row == ["", "0"]
    return is_pandas_series or any(
        re.fullmatch(r"(?i)\D*[g-wyz]\D*|[a-z]\w*[_(\[]\d+.?|[q-z]\d+", cell) for cell in row
    )
