"""What the studies beyond the paper share. Each study checks its own part of `extensions`."""

from typing import Any, Self, TypeVar

from pydantic import ConfigDict, model_validator

from vqtsp.errors import InputError
from vqtsp.settings.base import Count, Section, Whole

S = TypeVar("S", bound=Section)
SHARED_INSTANCES = "with this tuning_first, tuning would share instances with the results"


class Extensions(Section):
    """Reported instances are numbered from `first`, and those for tuning from `tuning_first`."""

    model_config = ConfigDict(extra="allow")

    first: Whole
    tuning_first: Whole
    count: Count

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_names(cls, values: Any) -> Any:
        """The studies' names are no fields, so `Config` checks them against the defaults."""
        return values

    @model_validator(mode="after")
    def _tuning_has_its_own_instances(self) -> Self:
        if abs(self.first - self.tuning_first) < self.count:
            raise ValueError(SHARED_INSTANCES)
        return self

    def section(self, name: str, kind: type[S]) -> S:
        """The settings `extensions.NAME`, checked as the study's own class."""
        try:
            return kind.parse(getattr(self, name), place=("extensions", name))
        except AttributeError:
            raise InputError(f"no file in config/studies/ sets extensions.{name}") from None
