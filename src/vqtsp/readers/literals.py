"""Nested lists and dictionaries in text: JSON, or as Python and NumPy print them."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

from vqtsp.errors import InputError
from vqtsp.readers.grid import quoted

_CLOSING = {"[": "]", "(": ")", "{": "}"}
_PREAMBLE = re.compile(r"(?m)^(#|import |from \S+ import ).*")
# The name in `matrix = [`, `data["matrix"] = [` or `Distances: [`.
_NAME = re.compile(r"""(?m)^(?:\w+\[["'])?(\w[^\n=:,({"]{0,60}?)["'\] ]*[=:]\s*(?=[\w.]*[\[({])""")
_NETWORKX_ROAD = re.compile(r"(?m)^([^\s,'\"(\[{]{1,99})[ ,\t]([^\s,'\"(\[{]{1,99})[ ,\t](\{.*\})$")
_START = re.compile(r"([\w.]+\()?(?P<first>[\[({])\s*(?P<second>.)")
_TOKEN = re.compile(
    r"""\#.*|(?P<text>"[^"\n]*"|'[^'\n]*')|(?P<close>[\])}])|(?P<open>[\[({])|(?P<colon>:)"""
    r"""|(?P<word>[^\s,;:\#\[\](){}]+)(?P<call>\()?"""
)


def as_literal(text: str) -> str | None:
    """The text with brackets around all that it holds, or None if it is a table of cells."""
    start = _PREAMBLE.sub("", text[:10_000]).lstrip()
    is_closed = bool(re.search(r"[\])}][\s,;]*(#.*\s*)?$", text.rstrip()[-200:]))
    if _NETWORKX_ROAD.match(start):  # 1 2 {'weight': 5}
        return _NETWORKX_ROAD.sub(r"('\1' '\2' \3)", text)
    if is_closed and _NAME.match(start):  # each name becomes a key
        return "{" + _NAME.sub(r'"\1":', _PREAMBLE.sub("", text)) + "}"
    if not (found := _START.match(start)):
        return None
    # A table's first cell may begin with a bracket too, but then the file does not end in one.
    nested = found["first"] == "{" or found["second"] in "[({]"
    return text if nested or (is_closed and found["second"] in "0123456789-.'\"") else None


def parse_literal(text: str) -> Any:
    """Commas are optional, and nothing is evaluated."""
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError:
        values, _ = _items(_TOKEN.finditer(text), text, closing="")
    if not values or any(isinstance(value, str) for value in values):
        raise _fault(text, len(text.rstrip()), "something stands outside the brackets")
    return values[0] if len(values) == 1 else values  # a row or a record on each line


def _without_repeats(pairs: list[tuple[Any, Any]]) -> dict[Any, Any]:
    if len(fields := dict(pairs)) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise InputError(f"duplicate name {quoted(str(key))}")
    return fields


def _items(tokens: Iterator[re.Match], text: str, closing: str) -> tuple[list[Any], int]:
    """What stands before the closing bracket, and how many colons. Numbers stay text."""
    items: list[Any] = []
    colons = 0
    for token in tokens:
        if token["close"]:
            is_whole = not colons or (closing == "}" and len(items) == 2 * colons)
            if token["close"] != closing or not is_whole:
                raise _fault(text, token.start(), f"{token['close']} comes too early")
            return items, colons
        if token["word"] == "...":
            raise _fault(text, token.start(), "'...' stands for values left out in printing")
        if token["open"] or token["call"]:
            items.append(_bracketed(token, *_items(tokens, text, _CLOSING[token[0][-1]])))
        elif token["colon"]:
            colons += 1
        elif token["text"] or token["word"]:
            items.append(token["word"] or token["text"][1:-1])
    if closing:
        raise _fault(text, len(text.rstrip()), f"{closing} is missing")
    return items, colons


def _bracketed(opening: re.Match, items: list[Any], colons: int) -> Any:
    if opening["call"] and items:  # such as array(...), which stands for its first argument
        return items[0]
    if opening["open"] != "{" or (items and not colons):
        return items
    keys = [tuple(map(str, key)) if isinstance(key, list) else str(key) for key in items[::2]]
    return _without_repeats(list(zip(keys, items[1::2], strict=True)))


def _fault(text: str, position: int, cause: str) -> InputError:
    line = text.count("\n", 0, position) + 1
    return InputError(f"line {line}: this is not JSON or a printed list ({cause})")
