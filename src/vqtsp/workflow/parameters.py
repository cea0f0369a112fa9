"""A rule's parameters: as JSON for its stage, and without the spelling of paths for its stamp."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

from pydantic import BaseModel
from pydantic_core import to_json, to_jsonable_python


class JsonText(str):
    """JSON that keeps its `value`, since the text does not tell a path from any other word."""

    value: Any


def json_text(value: Any) -> JsonText:
    """The value as a stage reads it."""
    text = JsonText(to_json(value).decode())
    text.value = value
    return text


def value_of(parameter: Any) -> Any:
    """What a parameter was made from."""
    return parameter.value if isinstance(parameter, JsonText) else parameter


def described(value: Any, describe_path: Callable[[Path], str]) -> str:
    """The value as JSON, with `describe_path` of each path in it."""

    def plain(inner: Any) -> Any:
        if isinstance(inner, Path):
            return describe_path(inner)
        if isinstance(inner, set | frozenset):  # whose order changes with the process
            return sorted(inner)
        return dict(inner) if isinstance(inner, BaseModel) else to_jsonable_python(inner)

    return json.dumps(value, default=plain)
