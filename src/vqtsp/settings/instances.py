"""Which instances a study runs on."""

from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from vqtsp.settings.base import Count, Section, Whole

Weight = Annotated[float, Field(ge=0, le=1e15)]


class Weights(Section):
    low: Weight
    high: Weight
    integer: bool

    @model_validator(mode="after")
    def _make_a_range(self) -> Self:
        if self.low >= self.high:
            raise ValueError(f"low ({self.low:g}) must be below high ({self.high:g})")
        if self.integer and (self.low % 1 or self.high % 1):
            raise ValueError("low and high must be whole numbers when integer is true")
        return self


class InstanceSet(Section):
    """The instances `first`, `first + 1`, ... of one size, drawn from a seed or else stored."""

    n: Count
    seed: Whole
    weights: Weights
    count: Count
    first: Whole = 0
    stored: Path | None = None

    @property
    def indices(self) -> range:
        return range(self.first, self.first + self.count)


class InstanceOrigin(Section):
    """Where a supplement's instances come from. It is stored with them, for `vqtsp audit`."""

    version: Literal[1] = 1
    seed: Whole
    weights: Weights
    counts: dict[int, Count]  # by the number of cities
    generated: bool
    nmr_instance: Whole
