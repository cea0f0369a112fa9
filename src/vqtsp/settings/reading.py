"""What settles an ambiguous file."""

from pathlib import Path
from typing import Any, Literal

from pydantic import model_validator

from vqtsp.settings.base import Section, UserPath

Kind = Literal["matrix", "coordinates", "latlon", "lonlat", "edges"]
Missing = Literal["forbid", "mirror"]
Decimal = Literal["point", "comma"]


class ReadOptions(Section):
    """The options of docs/files.md. None leaves the matter to the file."""

    kind: Kind | None = None
    missing: Missing | None = None
    decimal: Decimal | None = None
    diagonal: bool | None = None
    encoding: str | None = None
    sheet: str | None = None
    no_road: float | None = None
    transpose: bool | None = None
    measure: str | None = None
    header: bool | None = None
    totals: bool | None = None
    one_way: bool | None = None
    pick: int | str | None = None


class InstanceFile(ReadOptions):
    """An entry of `instances.files`: a path, alone or with options."""

    path: UserPath

    @model_validator(mode="before")
    @classmethod
    def _a_path_will_do(cls, value: Any) -> Any:
        return {"path": value} if isinstance(value, str | Path) else value
