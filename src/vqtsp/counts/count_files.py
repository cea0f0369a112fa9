"""Read measured counts from JSON, CSV or what Python printed. Keys stay as they are written."""

import csv
import json
import re
import warnings
import zlib
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from vqtsp.counts.sdk_results import Outcomes, Side, by_name, in_order_of, of_registers, recognised
from vqtsp.counts.spreadsheets import headed_columns, listed_outcomes, outcomes_in_table
from vqtsp.errors import InputError
from vqtsp.files import as_text
from vqtsp.readers.literals import is_list_of, literal_at, parse_literal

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
BITS = 0, 1, "0", "1"
LARGEST_FILE = 64 * 2**20  # bytes

# What Python prints around a list of pairs, and for a member of an enumeration.
_WRAPPERS = re.compile(r"^(OrderedDict|dict_items)\((?=\[.*\]\)$)|(?<=\)\])\)$|(?<=<)[\w.]+: ")
_QUBITS = re.compile(r"""(?i)\b(measured_?qubits|wires|qubits)["']?\s*[:=]\s*\[(\s*\d[\d\s,]*)\]""")
_CIRQ_LINE = re.compile(r"(?m)^(.+)=([01]+(?:, [01]+)*)\s*$")  # the shots of each qubit of one key


def read_counts(path: Path, qubits: int = 0) -> tuple[Counter[Any], Side | None]:
    """The count or probability of each key, and the side with qubit 0 if the file says."""
    if path.stat().st_size > LARGEST_FILE:
        raise InputError(f"{path} is over {LARGEST_FILE // 2**20} MB: add its shots up first")
    raw = path.read_bytes()
    if raw.startswith((b"PK\x03\x04", b"\x93NUMPY")):
        raise InputError(
            f"{path} is a workbook, an archive or a NumPy file: save it as CSV or JSON"
        )
    try:
        text, _ = as_text(raw)
        table = _outcomes(text.strip())
        pairs, first_qubit, _ = of_registers(table, qubits) if table.registers else table
        counts = _added(pairs)
        if sum(counts.values()) <= 0:
            raise InputError("it holds no shots")
    except (ValueError, RecursionError, OverflowError, csv.Error) as error:
        raise InputError(f"cannot read counts from {path}: {error}") from None
    except (LookupError, TypeError, AttributeError, EOFError, zlib.error) as error:
        raise InputError(f"cannot read counts from {path}: it is damaged ({error!r})") from None
    return counts, first_qubit


def _outcomes(text: str) -> Outcomes:
    text = _WRAPPERS.sub("", text)
    if "{" not in text and not text.startswith("["):
        if lines := _CIRQ_LINE.findall(text):
            qubits = {name: list(map(list, shots.split(", "))) for name, shots in lines}
            return by_name({name: np.array(shots, int).T for name, shots in qubits.items()})
        return outcomes_in_table(text)
    try:
        tables = list(_tables(json.loads(text, object_pairs_hook=_with_repeats), is_expected=True))
    except json.JSONDecodeError:
        tables = list(_printed_tables(text))
    tables = [table for table in tables if table.registers or not _is_layout(table)] or tables
    if len(tables) != 1:
        raise InputError(
            f"it has {len(tables) or 'no'} tables of counts. Save one, such as "
            '{"0101": 12, "0110": 3}, by itself, with all qubits in each key. For a job of ours, '
            "use `vqtsp sample --job`"
        )
    return _in_stated_order(tables[0], text)


def _is_layout(table: Outcomes) -> bool:
    """A log may also map the qubits 0, 1, 2, ... to as many of a device's."""
    mapping = {str(key): str(value) for key, value in table.pairs}
    qubits = set(filter(str.isdigit, mapping.values()))
    return len(qubits) == len(mapping) and list(mapping) == list(map(str, range(len(mapping))))


def _in_stated_order(table: Outcomes, text: str) -> Outcomes:
    """The measured qubits may be listed anywhere in the file. Other qubits may be a layout."""
    orders = set[tuple[int, ...]]()
    for name, listed in [] if table.first_qubit else _QUBITS.findall(text):
        qubits = tuple(map(int, re.findall(r"\d+", listed)))
        is_shuffled = list(qubits) != sorted(qubits)
        if name.lower().startswith("measured") or (name == "wires" and is_shuffled):
            orders.add(qubits)
        elif is_shuffled:
            advice = "If that is the order of the bits in a key, call it measuredQubits"
            warnings.warn(f"Its list {name!r} is not used. {advice}.", stacklevel=2)
    if len(orders) > 1:
        raise InputError("it lists its measured qubits in several orders")
    return in_order_of(orders.pop(), table) if orders else table


def _added(pairs: Iterable[tuple[Any, Any]]) -> Counter[Any]:
    counts = Counter[Any]()
    for key, count in pairs:
        try:
            number = float(re.sub(r"^(-?0),(?=\d)", r"\1.", count) if type(count) is str else count)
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
    elif shots := recognised({"shots": value}):  # IonQ's, also without that key
        yield shots
    elif records := _from_records(value):
        yield Outcomes(records)
    elif all(isinstance(item, dict) or is_list_of(item, dict) for item in value):
        yield from (table for item in value for table in _tables(item, is_expected))
    elif is_expected:
        yield Outcomes(_from_list(value))


def _from_records(items: list[Any]) -> list[tuple[Any, Any]]:
    """Such as {"bitstring": "0110", "count": 3}. Nothing, if they are no such records."""
    if not is_list_of(items, dict) or any(isinstance(v, list | dict) for v in items[0].values()):
        return []
    names = list(items[0])
    outcome, count = headed_columns(names)
    if outcome is None or count is None:
        return []
    return [(item[names[outcome]], item[names[count]]) for item in items]


def _tables_of_an_object(value: dict[Any, Any], is_expected: bool) -> Iterator[Outcomes]:
    fields = {str(name).lower().replace("_", ""): inner for name, inner in value.items()}
    nested = [name for name, inner in fields.items() if isinstance(inner, list | dict)]
    if special := recognised(value):
        yield special
    elif known := next((name for name in FIELDS if name in nested), None):
        side = fields.get("firstqubit")  # as `vqtsp sample` saves it
        for table in _tables(fields[known], is_expected=True):
            yield table._replace(first_qubit=side) if side in ("left", "right") else table
    elif is_expected and not nested:
        yield Outcomes(value.items())
    else:
        yield from (table for name in nested for table in _tables(fields[name], False))


def _from_list(items: list[Any]) -> list[tuple[Any, Any]]:
    """Single shots, pairs of an outcome and its count, or every outcome's probability in order."""
    if all(isinstance(item, list) and item and all(b in BITS for b in item) for item in items):
        return [(item, 1) for item in items]
    if all(isinstance(item, list) and len(item) == 2 for item in items):
        return [(str(key) if isinstance(key, list) else key, count) for key, count in items]
    has_fractions = any(isinstance(item, float) for item in items)
    if is_list_of(items, str) or (has_fractions and not len(items) % 2):
        return listed_outcomes(items)
    raise InputError("its list is neither of shots, nor of pairs, nor of every probability")
