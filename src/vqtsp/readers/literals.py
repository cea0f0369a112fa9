"""Nested lists and dictionaries in text: JSON, or as Python and NumPy print them."""

import json
import re
from collections.abc import Iterator
from itertools import product
from math import isqrt
from statistics import mode
from typing import Any

import numpy as np

from vqtsp.errors import InputError
from vqtsp.readers.grid import Reading, quoted

LISTS = (list, tuple, np.ndarray)
_CLOSING = {"[": "]", "(": ")", "{": "}"}
_PREAMBLE = re.compile(r"(?m)^(#|import |from \S+ import ).*")
# The name in `matrix = [`, `data["matrix"] = [`, `int d[4][4] = {` or `Distances: [`.
_NAME = re.compile(
    r"""(?m)^[ \t]*(?:\w+\[["'])?(?P<name>\w[^\n=:,({"]{0,60}?)["'\] ]*[=:]\s*(?=[\w.]*[\[({])"""
)
_ANNOTATION = re.compile(r"(?m)^([ \t]*\w+): ?[A-Za-z][\w.\[\], ]{0,60}=")  # `d: list[int] =`
_SCALAR = re.compile(r"""(?m)^[ \t]*(?:\w+\[["'])?(\w+)["'\] ]*=[ \t]*([\w.+-]+)[ ;]*$""")
_NETWORKX_ROAD = re.compile(r"(?m)^([^\s,'\"(\[{]{1,99})[ ,\t]([^\s,'\"(\[{]{1,99})[ ,\t](\{.*\})$")
_MINIZINC = re.compile(r"\[\|([^\[\]]+)\|\s*\]|array2d\(([^,]{1,99}),\s*\2,\s*\[([^\[\]]+)\]\s*\)")
_DECLARATION = re.compile(r"(?m)^(?:array\b[^:=]{0,99}|int|float): *(?=\w+ *=)|(?<=;) *(?=\w+ *=)")
_START = re.compile(r"([\w.]+\()?(?P<first>[\[({])\s*(?P<second>.)")
_TOKEN = re.compile(
    r"""\#.*|(?P<text>"[^"\n]*"|'[^'\n]*')|(?P<close>[\])}])|(?P<open>[\[({])|(?P<colon>:)"""
    r"""|(?P<word>[^\s,;:\#\[\](){}]+)(?P<call>\()?"""
)


def is_list_of(values: Any, kind: Any = object) -> bool:
    """Whether this is a list with something in it, and all of that is of the kind."""
    is_list = isinstance(values, LISTS) and getattr(values, "ndim", 1) > 0
    return is_list and len(values) > 0 and all(isinstance(value, kind) for value in values)


def read_literal(text: str, reading: Reading) -> Any:
    """The nested lists and dictionaries that the text holds, or None if it is a table of cells."""
    if re.search(r"(?m)^[ \t]*param\b[^;=]{0,4000}:=", text):
        return _ampl_fields(re.sub("#.*", "", text))
    if _MINIZINC.search(text):
        text = _MINIZINC.sub(_nested, _DECLARATION.sub("\n", re.sub("%.*", "", text)))
    text = _ANNOTATION.sub(r"\1 =", text)
    start = _PREAMBLE.sub("", text[:10_000]).lstrip()
    is_closed = bool(re.search(r"[\])}][\s,;]*(#.*\s*)?$", text.rstrip()[-200:]))
    if _NETWORKX_ROAD.match(start):  # 1 2 {'weight': 5}
        return parse_literal(_NETWORKX_ROAD.sub(r"('\1' '\2' \3)", text))
    # A table's first cell may begin with a bracket too, but then the file does not end in one.
    if (found := _START.match(start)) and not _NAME.match(start):
        nested = found["first"] == "{" or found["second"] in "[({]"
        if nested or (is_closed and found["second"] in "0123456789-.'\""):
            return parse_literal(text)
    try:
        return _assignments(text, reading)
    except InputError:
        if _NAME.match(start) and (is_closed or re.search(r"=\s*[\w.(]*\[\s*\[", text)):
            raise
        return None


def _nested(matrix: re.Match) -> str:
    """MiniZinc's `[| 0, 1 | 1, 0 |]`, or its flat `array2d`, as a list of rows."""
    rows = [row.replace(",", " ").split() for row in (matrix[1] or matrix[3]).split("|")]
    n = isqrt(len(flat := rows[0])) or 1
    return json.dumps(rows if matrix[1] else [flat[i : i + n] for i in range(0, len(flat), n)])


def _ampl_fields(text: str) -> dict[str, Any]:
    """Each set and parameter. One with two indices is a dictionary of dictionaries."""
    fields: dict[str, Any] = {}
    for head, body in re.findall(r"\b(?:param|set)\b([^:;]*)(:[^;]*)", text):
        name, default = [*head.split(), "data"][0], re.search(r"default\s+(\S+)", head)
        for top, cells in re.findall(r":([^:=]*):=([^:]*)", f":{body}"):  # a wide table has parts
            columns, words = _ampl_words(top), _ampl_words(cells)
            rows = list(filter(None, map(_ampl_words, cells.split("\n"))))
            keys = list(enumerate(columns or [name], start=2))
            if len(rows) > 2 and set(map(len, rows)) == {2 + len(keys)}:  # a road on each line
                entries = [(key, row[0], row[1], row[i]) for row in rows for i, key in keys]
                fields |= {key: {city: {} for row in rows for city in row[:2]} for _, key in keys}
            elif columns and len(words) % (len(columns) + 1) == 0:
                pairs = product(words[:: len(columns) + 1], columns)
                del words[:: len(columns) + 1]
                entries = [(name, a, b, v) for (a, b), v in zip(pairs, words, strict=True)]
            elif columns:
                raise InputError(f"the table {quoted(name)} has a ragged row")
            else:
                fields[name], entries = words, []
            for key, a, b, value in entries:
                a, b = (b, a) if "(tr)" in head else (a, b)
                stated = (default and default[1]) if value == "." else value
                fields.setdefault(key, {}).setdefault(a, {})[b] = stated
    return fields


def _ampl_words(text: str) -> list[str]:
    return [word.strip("'\"") for word in re.findall(r"""'.*?'|".*?"|[^\s,\[\]]+""", text)]


def _assignments(text: str, reading: Reading) -> dict[str, Any] | None:
    """Each `name = value` as a key, if their brackets hold most of the text's digits."""
    fields, rest, position = [], "", 0
    while named := _NAME.search(text, position):
        value, end = literal_at(text, named.end())
        if value is None:  # such as `first = rows[0]`
            rest, position = rest + text[position : named.end()], named.end()
            continue
        fields.append((named["name"], value))
        rest, position = rest + text[position : named.start()], end
    rest = _PREAMBLE.sub("", rest + text[position:])
    if not fields or 2 * len(re.findall(r"\d", rest)) > len(re.findall(r"\d", text)):
        return None
    lines = _SCALAR.sub("", rest).split("\n")
    others = [line.strip() for line in lines if re.search(r"\d|^\.\w", line)]  # such as .T
    reading.note_unused(map(quoted, others))
    filled = [(name, value) for name, value in fields if value != {}]
    return dict(_SCALAR.findall(rest)) | _without_repeats(filled)


def literal_at(text: str, position: int) -> tuple[Any, int]:
    """What the brackets that open at this position hold, or None, and where they end."""
    tokens = _TOKEN.finditer(text, position)
    first = next(tokens)
    if first["open"] or first["call"]:
        return _enclosed(text, tokens, opening=first[0])
    return None, first.end()


def parse_literal(text: str) -> Any:
    """Commas are optional, and nothing is evaluated."""
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError:
        values, _ = _enclosed(text, _TOKEN.finditer(text), opening="")
    if not values or any(isinstance(value, str) for value in values):
        raise _fault(text, len(text.rstrip()), "something stands outside the brackets")
    return values[0] if len(values) == 1 else values  # a row or a record on each line


def _without_repeats(pairs: list[tuple[Any, Any]]) -> dict[Any, Any]:
    if len(fields := dict(pairs)) < len(pairs):
        repeated = mode(key for key, _ in pairs)
        raise InputError(f"duplicate name {quoted(str(repeated))}")
    return fields


def _enclosed(text: str, tokens: Iterator[re.Match], opening: str) -> tuple[Any, int]:
    """What stands before the closing bracket, and where that ends. Numbers stay text."""
    items: list[Any] = []
    colons, closing = 0, _CLOSING.get(opening[-1:])
    for token in tokens:
        if token["close"]:
            is_whole = not colons or (closing == "}" and len(items) == 2 * colons)
            if token["close"] != closing or not is_whole:
                raise _fault(text, token.start(), f"{token['close']} comes too early")
            return _value(opening, items, colons), token.end()
        if token["word"] == "...":
            raise _fault(text, token.start(), "'...' stands for values left out in printing")
        if token["open"] or token["call"]:
            inner, _ = _enclosed(text, tokens, opening=token[0])
            items.append(inner)
        elif token["colon"]:
            colons += 1
        elif token["text"] or token["word"]:
            items.append(token["word"] or token["text"][1:-1])
    if closing:
        raise _fault(text, len(text.rstrip()), f"{closing} is missing")
    return items, len(text)


def _value(opening: str, items: list[Any], colons: int) -> Any:
    if opening not in _CLOSING and items:  # such as array(...), which stands for its first argument
        return items[0]
    if opening != "{" or (items and not colons):
        return items
    keys = [tuple(map(str, key)) if isinstance(key, list) else str(key) for key in items[::2]]
    return _without_repeats(list(zip(keys, items[1::2], strict=True)))


def _fault(text: str, position: int, cause: str) -> InputError:
    line = text.count("\n", 0, position) + 1
    return InputError(f"line {line}: this is not JSON or a printed list ({cause})")
