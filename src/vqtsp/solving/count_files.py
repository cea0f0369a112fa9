"""Read measured counts from JSON, CSV or what Python printed. Keys stay as they are written."""

import csv
import json
import re
import zlib
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from vqtsp.errors import InputError
from vqtsp.readers.literals import literal_at, parse_literal
from vqtsp.solving.sdk_results import Outcomes, Side, by_name, in_order_of, recognised

# Where the SDKs keep the outcomes in a larger result. Of one object's fields, the first is taken.
FIELDS = (
    "counts",
    "histogram",
    "measurementcounts",
    "probabilities",
    "measurementprobabilities",
    "quasidists",
    "memory",
    "measurements",
    "samples",
)
OUTCOME_HEADINGS = r"(?i)(basis.?)?states?|bit.?strings?|bits|outcomes?|keys?|results?"
COUNT_HEADINGS = r"(?i)counts?|shots|freq.*|prob.*|occurrences|p|n"
BITS = 0, 1, "0", "1"
LARGEST_FILE = 64 * 2**20  # bytes


_CIRQ_LINE = re.compile(r"(?m)^(.+)=([01]+(?:, [01]+)*)\s*$")  # the shots of each qubit of one key


def read_counts(path: Path) -> tuple[Counter[Any], Side | None]:
    """The count or probability of each key, and the side with qubit 0 if the file says."""
    if path.stat().st_size > LARGEST_FILE:
        raise InputError(f"{path} is over {LARGEST_FILE // 2**20} MB: add its shots up first")
    raw = path.read_bytes()
    try:
        pairs, first_qubit = _outcomes(
            raw.decode(json.detect_encoding(raw), errors="replace").strip()
        )
        counts = _added(pairs)
        if sum(counts.values()) <= 0:
            raise InputError("it holds no shots")
    except (ValueError, RecursionError, OverflowError, csv.Error) as error:
        raise InputError(f"cannot read counts from {path}: {error}") from None
    except (LookupError, TypeError, AttributeError, EOFError, zlib.error) as error:
        raise InputError(f"cannot read counts from {path}: it is damaged ({error!r})") from None
    return counts, first_qubit


def _outcomes(text: str) -> Outcomes:
    if "{" not in text and not text.startswith("["):
        if lines := _CIRQ_LINE.findall(text):
            return by_name(
                {name: _as_bits(map(list, shots.split(", "))).T for name, shots in lines}
            )
        return _from_csv(text)
    try:
        tables = list(_tables(json.loads(text, object_pairs_hook=_with_repeats), is_expected=True))
    except json.JSONDecodeError:
        tables = list(_printed_tables(text))
    if len(tables) != 1:
        raise InputError(
            f"it has {len(tables) or 'no'} tables of counts. Save one, such as "
            '{"0101": 12, "0110": 3}, by itself. For a job of ours, use `vqtsp sample --job`'
        )
    return tables[0]


def _as_bits(rows: Iterable[Iterable[str]]) -> np.ndarray:
    return np.array(list(rows)).astype(int)


def _added(pairs: Iterable[tuple[Any, Any]]) -> Counter[Any]:
    counts = Counter[Any]()
    for key, count in pairs:
        try:
            number = float(str(count).replace(",", ".") if re.match(r"0,\d", str(count)) else count)
        except (TypeError, ValueError):
            raise InputError(f"the count of {key!r:.40} is {count!r:.40}, not a number") from None
        is_whole = re.fullmatch(r"\d+", str(count))
        counts[tuple(key) if isinstance(key, list) else key] += int(count) if is_whole else number  # type: ignore[assignment]
    return counts


def _with_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """A JSON object, in which a count that occurs twice is added up."""
    fields = dict(pairs)
    return fields if len(fields) == len(pairs) else dict(_added(pairs))


def _printed_tables(text: str) -> Iterator[Outcomes]:
    """Of a list of shots, or of the dictionaries among the lines of a log."""
    if "{" not in text:
        yield from _tables(parse_literal(text), is_expected=True)
    position = 0
    while (start := text.find("{", position)) >= 0:
        value, position = literal_at(text, start)
        are_outcomes = all(re.fullmatch(r"[\d ]+|0x\w+|\(.*\)", str(key)) for key in value)
        yield from _tables(value, is_expected=are_outcomes)


def _tables(value: Any, is_expected: bool) -> Iterator[Outcomes]:
    """Each table of outcomes. Only the top and the FIELDS are expected to hold one."""
    if not isinstance(value, list | dict) or not value:
        return
    if isinstance(value, dict):
        yield from _tables_of_an_object(value, is_expected)
    elif all(isinstance(item, dict) or _is_list_of_objects(item) for item in value):
        yield from (table for item in value for table in _tables(item, is_expected))
    elif is_expected:
        yield Outcomes(_from_list(value))


def _is_list_of_objects(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(item, dict) for item in value)


def _tables_of_an_object(value: dict[Any, Any], is_expected: bool) -> Iterator[Outcomes]:
    fields = {str(name).lower().replace("_", ""): inner for name, inner in value.items()}
    nested = [name for name, inner in fields.items() if isinstance(inner, list | dict)]
    if special := recognised(value):
        yield special
    elif known := next((name for name in FIELDS if name in nested), None):
        for table in _tables(fields[known], is_expected=True):
            if fields.get("measuredqubits"):
                yield in_order_of(fields["measuredqubits"], table)
            elif fields.get("firstqubit") in ("left", "right"):  # as `vqtsp sample` saves them
                yield table._replace(first_qubit=fields["firstqubit"])
            else:
                yield table
    elif is_expected and not nested:
        yield Outcomes(value.items())
    else:
        yield from (table for name in nested for table in _tables(fields[name], False))


def _from_list(items: list[Any]) -> list[tuple[Any, Any]]:
    """Single shots, pairs of an outcome and its count, or every outcome's probability in order."""
    if all(isinstance(item, str) for item in items):
        return [(item, 1) for item in items]
    if all(isinstance(item, list) and item and all(b in BITS for b in item) for item in items):
        return [(item, 1) for item in items]
    if all(isinstance(item, list) and len(item) == 2 for item in items):
        return [(str(key) if isinstance(key, list) else key, count) for key, count in items]
    width = len(items).bit_length() - 1
    if len(items) == 2**width and any(isinstance(item, float) for item in items):
        return [(f"{index:0{width}b}", chance) for index, chance in enumerate(items)]
    raise InputError("its list is neither of shots, nor of pairs, nor of every probability")


def _from_csv(text: str) -> Outcomes:
    lines = [line for line in text.splitlines() if line.strip(" \t,;") and line[0] != "#"]
    lines = [line for line in lines if not re.fullmatch("sep=.", line)]
    separator = next((mark for mark in "\t;," if any(mark in line for line in lines)), " ")
    cells = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    rows = [[cell.strip().lstrip("'") for cell in row] for row in cells]
    if not rows:
        return Outcomes([])
    width = max(index + 1 for row in rows for index, cell in enumerate(row) if cell)
    rows = [(row + [""] * width)[:width] for row in rows]
    heading = rows.pop(0) if _is_heading(rows[0]) else []
    if _numbers_the_shots(heading, rows):
        heading, rows, width = heading[1:], [row[1:] for row in rows], width - 1
    if width == 1:
        return Outcomes((key, 1) for (key,) in rows)
    if heading and width > 2 and all(cell in BITS for row in rows for cell in row):
        return by_name({name: _as_bits([row[i]] for row in rows) for i, name in enumerate(heading)})
    outcome, count = _columns(heading, width)
    pairs = [(row[outcome], row[count]) for row in rows]
    dotted = [text for _, text in pairs if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", text)]
    if dotted and _added(pairs).total() > 1:  # so they are no probabilities
        raise InputError(f"the point in {dotted[0]} may mark thousands: write the count without it")
    return Outcomes(pairs)


def _numbers_the_shots(heading: list[str], rows: list[list[str]]) -> bool:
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
