"""The base of all settings: immutable, and strict about names."""

import re
from collections.abc import Callable, Collection, Mapping
from difflib import get_close_matches
from pathlib import Path
from typing import Annotated, Any, Self, TypeVar

import yaml
from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationError,
    model_validator,
)

from vqtsp.errors import InputError
from vqtsp.files import as_text

T = TypeVar("T")


def _not_a_switch(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError(f"a number is needed, not {value}")
    return value


def _distinct(values: list[T]) -> list[T]:
    for index, value in enumerate(values):
        if value in values[:index]:
            raise ValueError(f"{value!r} is listed twice")
    return values


def with_home(path: Path) -> Path:
    """The path, with the home folder in place of a leading `~`."""
    try:
        return path.expanduser()
    except RuntimeError:
        raise InputError(f"no home folder is known for {path.parts[0]}") from None


Whole = Annotated[int, Field(ge=0), BeforeValidator(_not_a_switch)]
Count = Annotated[int, Field(ge=1), BeforeValidator(_not_a_switch)]
Positive = Annotated[float, Field(gt=0), BeforeValidator(_not_a_switch)]
Fraction = Annotated[float, Field(ge=0, le=1), BeforeValidator(_not_a_switch)]
UserPath = Annotated[Path, AfterValidator(with_home)]
Distinct = Annotated[list[T], Field(min_length=1), AfterValidator(_distinct)]


def require_known_names(values: Any, known: Collection[str]) -> None:
    """Refuse a setting that is not `known`, with the nearest known one as a hint."""
    for name in values if isinstance(values, Mapping) else ():
        if name not in known:
            nearest = get_close_matches(str(name), known, 1) or known
            hint = f"did you mean {' or '.join(nearest)}?" if nearest else "there are none"
            raise ValueError(f"unknown setting {name!r}: {hint}")


class Section(BaseModel):
    """A group of settings. An unknown name is refused."""

    model_config = ConfigDict(frozen=True, allow_inf_nan=False, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_names(cls, values: Any) -> Any:
        require_known_names(values, cls.model_fields)
        return values

    @classmethod
    def parse(cls, values: Any, place: tuple[str, ...] = ()) -> Self:
        """Like the constructor, with one line in the error for each faulty setting.

        `place` names the sections that hold this one, for those lines.
        """
        try:
            return cls.model_validate(values)
        except ValidationError as error:
            raise InputError("\n".join(_describe(each, place) for each in error.errors())) from None

    def but(self, **changes: Any) -> Self:
        """A copy with some settings changed, which are checked like the others."""
        return self.parse({**dict(self), **changes})


def with_paths(value: Any, change: Callable[[Path], Path]) -> Any:
    """A copy of some settings, with each path in them changed."""
    if isinstance(value, Section):
        return value.model_copy(update=with_paths(dict(value), change))
    if isinstance(value, dict):
        return {key: with_paths(inner, change) for key, inner in value.items()}
    if isinstance(value, list):
        return [with_paths(inner, change) for inner in value]
    return change(value) if isinstance(value, Path) else value


def _describe(fault: Any, place: tuple[str, ...]) -> str:
    where = ".".join(map(str, (*place, *fault["loc"])))
    message = fault["msg"].removeprefix("Value error, ")
    if fault["type"] not in ("value_error", "missing"):
        message += f", not {str(fault['input'])[:60]!r}"
    return f"{where}: {message}" if where else message


def read_settings_text(path: Path) -> str:
    """The text of a file of settings, which YAML requires to be Unicode."""
    try:
        text, is_unicode = as_text(path.read_bytes())
    except (OSError, InputError) as error:
        raise InputError(f"cannot read {path}: {error}") from None
    if not is_unicode:
        lines = enumerate(text.split("\n"), start=1)
        line = next((number for number, each in lines if not each.isascii()), 1)
        raise InputError(
            f"cannot read {path}: line {line} is not in UTF-8 or UTF-16. Save the file as UTF-8"
        )
    return text


def read_yaml(path: Path) -> Any:
    """The file's content as plain lists and dictionaries. No tag in it runs code."""
    text = read_settings_text(path)
    try:
        return yaml.load(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader))
    except yaml.YAMLError as error:
        mark, cause = getattr(error, "problem_mark", None), str(error)
        if mark and re.match(r" *\t", "".join(text.splitlines()[mark.line : mark.line + 1])):
            cause = f"line {mark.line + 1} is indented with a tab, and YAML allows only spaces"
        cause = cause.replace("<unicode string>", path.name)
        raise InputError(f"cannot read {path}: {cause}") from None
