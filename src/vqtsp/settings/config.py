"""The whole configuration of the workflow. config/default.yaml explains each setting."""

from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, model_validator

from vqtsp.project import CONFIG
from vqtsp.settings.base import Positive, Section, Whole, read_yaml
from vqtsp.settings.sweep import Instances, Sweep, is_layered
from vqtsp.settings.training import Recipe

DEFAULT_FILE = CONFIG / "default.yaml"


class Execution(Section):
    """How the work is done. Nothing here changes a result."""

    job_seconds: Positive


class Config(Section):
    version: Annotated[Literal["1"], BeforeValidator(str)]
    output: Path | None
    seed: Whole
    instances: Instances
    training: Recipe
    sweep: Sweep
    execution: Execution

    @model_validator(mode="after")
    def _sweeps_something(self) -> Self:
        shallowest = max(self.instances.sizes) - 1
        if any(map(is_layered, self.sweep.ansatzes)) and self.sweep.max_depth < shallowest:
            raise ValueError(
                f"sweep.max_depth is {self.sweep.max_depth}, but the sweep over "
                f"{shallowest + 1} cities starts at depth {shallowest}"
            )
        return self


def default_config() -> Config:
    return Config.parse(read_yaml(DEFAULT_FILE))
