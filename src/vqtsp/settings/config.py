"""The whole configuration of the workflow. config/README.md explains each setting."""

from copy import deepcopy
from functools import cache, reduce
from pathlib import Path
from typing import Annotated, Any, Literal, Self, TypeVar

from pydantic import BeforeValidator, ConfigDict, model_validator

from vqtsp.errors import InputError, blaming
from vqtsp.project import CONFIG
from vqtsp.settings.audit import Audit
from vqtsp.settings.base import (
    Count,
    Positive,
    Section,
    UserPath,
    Whole,
    read_yaml,
    require_known_names,
)
from vqtsp.settings.instances import Instances
from vqtsp.settings.nmr import Nmr
from vqtsp.settings.original import Original
from vqtsp.settings.solve import Solve
from vqtsp.settings.training import Recipe, Sweep

DEFAULT_FILES = [
    *(CONFIG / f"{name}.yaml" for name in ("default", "audit", "solve", "studies")),
    *sorted(CONFIG.glob("studies/*.yaml")),
]
DEFAULTS_OF_VERSION_1 = {"training": {"learning_rate": 0.2}}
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
        """The studies' names are no fields, so they are checked against the defaults."""
        require_known_names(values, _defaults()["extensions"])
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


class Execution(Section):
    """How the work is done. Nothing here changes a result."""

    job_seconds: Positive


class Config(Section):
    """A configuration, with every setting that it leaves out at its default."""

    version: Annotated[Literal["2"], BeforeValidator(str)]
    output: UserPath | None
    seed: Whole
    instances: Instances
    training: Recipe
    sweep: Sweep
    nmr: Nmr
    audit: Audit
    original: Original
    solve: Solve
    extensions: Extensions
    spend_device_time: bool
    use_edited_results: bool
    execution: Execution

    @model_validator(mode="after")
    def _variants_are_possible(self) -> Self:
        for index, variant in enumerate(self.audit.sensitivity.variants):
            with blaming(f"audit.sensitivity.variants.{index}"):
                self.training.but(**variant.training)
                self.instances.weights.but(**variant.weights)
        return self


def default_values() -> dict[str, Any]:
    """Every setting at its default, as plain data."""
    return deepcopy(_defaults())


@cache
def _defaults() -> dict[str, Any]:
    return reduce(_overlaid, map(read_yaml, DEFAULT_FILES))


def load_config(path: Path | None = None) -> Config:
    """The default configuration, with the changes in `path`."""
    changes = read_yaml(path) if path else None
    return Config.parse(with_defaults(changes or {}))


def with_defaults(changes: Any) -> Any:
    """Every setting, from a configuration of any version. One without a version is of today's."""
    if not isinstance(changes, dict) or str(changes.get("version")) != "1":
        return _overlaid(default_values(), changes)
    return _overlaid(_overlaid(default_values(), DEFAULTS_OF_VERSION_1), changes | {"version": 2})


def _overlaid(values: Any, changes: Any) -> Any:
    if not (isinstance(values, dict) and isinstance(changes, dict)):
        return changes
    return values | {key: _overlaid(values.get(key), change) for key, change in changes.items()}
