"""Measured counts from a table of text, as a spreadsheet or pandas saves it."""

import csv
import re
import warnings
from collections.abc import Sequence
from itertools import takewhile
from typing import Any

from vqtsp.counts.sdk_results import Outcomes, in_order_of, qubits_named
from vqtsp.errors import InputError

OUTCOME_HEADINGS = r"(?i)(basis.?)?states?|bit.?strings?|bits|outcomes?|keys?|results?"
COUNT_HEADINGS = r"(?i)counts?|shots|freq.*|prob.*|occurrences|p|n"
Cells = list[str]
_BIT = re.compile(r"[01](\.0*(e\+00)?)?")  # as NumPy saves it too
_INTEGER = re.compile(r"0|[1-9]\d*")
_KET = re.compile(r"\|[01]+[>⟩]")
_OUTCOME = re.compile(r"[01]{4,}")  # a row with this first cell is data, even beside a word
_TITLE = re.compile(rf"(?i)(?!{_OUTCOME.pattern} *[\t;,:|]).*[g-wyz]")
# Blank lines and rules, comments, a spreadsheet's hint, and the line below pandas' printed Series.
_DECORATION = re.compile(r"[\s,;|:+-]*|#.*|sep=.|.*dtype: \w+")
_MARGINS = re.compile(r"^\s*\| | \([\d.]+%\)$")  # Markdown's first bar, and a share after a count


def outcomes_in_table(text: str) -> Outcomes:
    """A row has a key or a bit in each column, and perhaps a count. Or it is a probability."""
    heading, rows, is_frame = _heading_and_rows(_below_titles(text))
    if not rows:
        return Outcomes([])
    heading, rows = _with_a_column_a_qubit(heading, rows)
    if is_frame and len(heading) < 3 and all(_INTEGER.fullmatch(c) for row in rows for c in row):
        if len(heading) == 1 and any(key.strip("01") for (key,) in rows):
            warnings.warn("Taken as Cirq's result.data, with qubit 0 on the left.", stacklevel=2)
            return Outcomes([(key, 1) for (key,) in rows], "left")
        if len(heading) == 2 and headed_columns(heading)[1] is None:
            raise InputError("head its counts 'count'. If both are Cirq's keys, measure under one")
    if len(rows[0]) == 1:
        return Outcomes(listed_outcomes([key for (key,) in rows]))
    if len(rows[0]) > 2 and all(_BIT.fullmatch(cell) for row in rows for cell in row[:-1]):
        return _of_bits(heading, rows)
    outcome, count = _columns(heading, rows)
    is_certainty = [row[count] for row in rows if row[count].strip("0.")] == ["1.000"]
    return Outcomes([(row[outcome], _plain_count(row[count], is_certainty)) for row in rows])


def listed_outcomes(items: list[Any]) -> list[tuple[Any, Any]]:
    """Single shots, or every outcome's probability in order."""
    if not any(re.search(r"\.|e-", str(item)) for item in items):
        return [(item, 1) for item in items]
    width = len(items).bit_length() - 1
    if len(items) != 2**width:
        raise InputError(f"its {len(items)} fractions are not the probability of every outcome")
    return [(f"{index:0{width}b}", chance) for index, chance in enumerate(items)]


def _heading_and_rows(lines: list[str]) -> tuple[Cells, list[Cells], bool]:
    """Without the column in which pandas numbers its rows, and whether this may be Cirq's frame."""
    rows = _rows(lines)
    heading = rows.pop(0) if rows and _is_heading(rows[0]) else []
    are_numbered = [number for number, *_ in rows] == list(map(str, range(len(rows))))
    if heading[-1:] == [""] and are_numbered:  # it is printed with no corner
        heading = ["", *heading[:-1]]
    is_series = heading == ["", "0"] or (len(heading) == 2 and headed_columns(heading)[1] == 1)
    has_cirq_key = bool(re.fullmatch(r"m|result|q\(.*", "".join(heading)))  # the usual ones
    if heading[:1] == [""] and (are_numbered or has_cirq_key) and not is_series:
        return heading[1:], [row[1:] for row in rows], True
    return heading, rows, has_cirq_key


def _with_a_column_a_qubit(heading: Cells, rows: list[Cells]) -> tuple[Cells, list[Cells]]:
    """Cirq's default key lists its qubits, as in q(0),q(1), above big-endian integers."""
    keys = [[key] if ", " in key else key.split(",") for key in heading]  # a grid has no one order
    if not any(len(key) > 1 and re.search(r"\d", key[0]) for key in keys):
        return heading, rows
    columns = list[Sequence[str]]()
    for key, cells in zip(keys, zip(*rows, strict=True), strict=True):
        if len(key) > 1 and not all(cell.isdigit() and int(cell) < 2 ** len(key) for cell in cells):
            raise InputError(f"below {','.join(key):.40} it needs integers of {len(key)} bits")
        bits = (f"{int(cell):0{len(key)}b}" for cell in cells)
        columns += zip(*bits, strict=True) if len(key) > 1 else [cells]
    return [qubit for key in keys for qubit in key], list(map(list, zip(*columns, strict=True)))


def _of_bits(heading: Cells, rows: list[Cells]) -> Outcomes:
    """A heading numbers the qubits. Without one, only the user knows their order."""
    counts = ["1"] * len(rows)
    if heading and re.fullmatch(COUNT_HEADINGS, heading[-1]):
        heading, counts, rows = heading[:-1], [r[-1] for r in rows], [r[:-1] for r in rows]
    if not all(_BIT.fullmatch(row[-1]) for row in rows):
        raise InputError("its last column is not of bits: if it counts the shots, head it 'count'")
    keys = ["".join(cell[0] for cell in row) for row in rows]
    outcomes = Outcomes(list(zip(keys, counts, strict=True)))
    return in_order_of(qubits_named(heading), outcomes) if heading else outcomes


def _below_titles(text: str) -> list[str]:
    """The lines from the heading on. Titles hold words, which no outcome or count does."""
    lines = [line for line in text.splitlines() if not _DECORATION.fullmatch(line)]
    lines = [_MARGINS.sub("", line) for line in lines]
    first = len(list(takewhile(_TITLE.match, lines)))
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
    data = _KET.sub("", "".join(lines[1:] or lines))  # a heading may hold commas of its own
    separator = next((mark for mark in "\t;,:|" if mark in data), " ")
    cells = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    rows = [[cell.strip().lstrip("'") for cell in row] for row in cells]
    width = max((index + 1 for row in rows for index, cell in enumerate(row) if cell), default=0)
    return [(row + [""] * width)[:width] for row in rows]


def _plain_count(count: str, is_certainty: bool) -> str:
    """Probabilities are at most 1, so 1.024 is a count, with a point that may mark thousands."""
    if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", count) and not is_certainty:
        raise InputError(f"the point in {count} may mark thousands: write the count without it")
    return str(float(count[:-1]) / 100) if re.fullmatch(r"-?[\d.]+%", count) else count


def _columns(heading: Cells, rows: list[Cells]) -> tuple[int, int]:
    """The outcomes' and the counts'. Of two, the outcomes come first unless that cannot be."""
    outcome, count = headed_columns(heading)
    if outcome is not None and count is not None:
        return outcome, count
    if (width := len(rows[0])) != 2:
        raise InputError(f"it has {width} columns: keep two, or head them 'state' and 'count'")
    first_are_keys, second_are_keys = map(_are_bit_strings, zip(*rows, strict=True))
    is_turned = count == 0 or outcome == 1 or (second_are_keys and not first_are_keys)
    return (1, 0) if is_turned else (0, 1)


def _are_bit_strings(cells: tuple[str, ...]) -> bool:
    """Of one length, which no count of 0 and 1 alone is likely to reach."""
    return len(set(map(len, cells))) == 1 and all(re.fullmatch("[01]{6,}", cell) for cell in cells)


def headed_columns(heading: Cells) -> list[int | None]:
    """Where a heading has the outcomes and the counts."""
    return [
        next((index for index, name in enumerate(heading) if re.fullmatch(pattern, name)), None)
        for pattern in (OUTCOME_HEADINGS, COUNT_HEADINGS)
    ]


def _is_heading(row: list[str]) -> bool:
    """An outcome and a count have no letters but those of hexadecimal and of exponents."""
    numbers = [cell for cell in row if cell]
    is_from_pandas = numbers == list(map(str, range(len(numbers)))) and (
        row == ["", "0"] or len(numbers) > 2
    )
    is_key = row[:1] == [""] and len(row) > 1 and not row[1].isdigit()  # above numbered rows
    name = re.compile(r"(?i)\D*[g-wyz]\D*|[a-z]\w*[_(\[]\d.*|[g-z]\d.*")
    is_named = any(map(name.fullmatch, row)) and not _OUTCOME.fullmatch(row[0])
    return is_from_pandas or is_key or is_named
