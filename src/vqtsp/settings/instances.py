"""Which instances a study runs on, and how a user's files are read."""

from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from vqtsp.files import files_at
from vqtsp.limits import MAX_ENUMERATED_CITIES, MIN_CITIES
from vqtsp.settings.base import Count, Distinct, Section, UserPath, Whole

Kind = Literal["matrix", "coordinates", "latlon", "lonlat", "edges"]
Missing = Literal["forbid", "mirror"]
Decimal = Literal["point", "comma"]


class ReadOptions(Section):
    """What settles an ambiguous file, as in docs/reference/files.md. None leaves it to the file."""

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


InstanceKind = Literal["uniform", "euclidean", "asymmetric"]
Size = Annotated[int, Field(ge=MIN_CITIES, le=MAX_ENUMERATED_CITIES)]
Weight = Annotated[float, Field(ge=0, le=1e15)]  # a float still holds every whole number there


class Weights(Section):
    """The range from which each edge's length is drawn uniformly, both ends included."""

    low: Weight
    high: Weight
    integer: bool
    kind: InstanceKind = Field(default="uniform", exclude_if=lambda value: value == "uniform")

    @model_validator(mode="after")
    def _make_a_range(self) -> Self:
        if self.low >= self.high:
            raise ValueError(f"low ({self.low:g}) must be below high ({self.high:g})")
        if self.integer and (self.low % 1 or self.high % 1):
            raise ValueError("low and high must be whole numbers when integer is true")
        return self


class Instances(Section):
    """The instances of Tables S1 to S3: `count` drawn ones of each size, or else the `files`."""

    sizes: Distinct[Size]
    count: Count
    weights: Weights
    files: list[InstanceFile]

    @model_validator(mode="before")
    @classmethod
    def _kind_goes_with_the_weights(cls, values: Any) -> Any:
        """Those are handed to whatever draws an instance."""
        if isinstance(values, dict) and "kind" in values and isinstance(values["weights"], dict):
            values = dict(values)
            values["weights"] = {"kind": values.pop("kind")} | values["weights"]
        return values


class Draw(Section):
    """Random instances with the numbers `first`, `first + 1`, and so on, of any size."""

    folder: str = ""  # within results/instances/. Tables S1 to S3 have none
    seed: Whole
    weights: Weights
    first: Whole
    count: Count

    def table(self, n: int) -> Path:
        """The file within results/ that lists those of n cities."""
        return Path("instances", self.folder, f"n{n}.csv")


class InstanceOrigin(Section):
    """Where a supplement's instances come from. It is stored with them, for `vqtsp audit`."""

    version: Literal[1, 2] = 2  # from 2 on, the folder has the data behind its tables
    seed: Whole
    weights: Weights
    counts: dict[int, Count]  # by the number of cities
    generated: bool
    nmr_instance: Whole


def files_behind(files: list[InstanceFile]) -> list[Path]:
    """With each folder and pattern spelled out, as a rule's inputs."""
    return [path for file in files for path in files_at(file.path)]
