"""The authors' own data, as docs/reference/original.md describes it. Every part may be left out."""

from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from vqtsp.settings.base import Count, Positive, Section, UserPath
from vqtsp.settings.instances import InstanceFile
from vqtsp.settings.multiverse import Wiring
from vqtsp.settings.nmr import REGISTERS, Partition
from vqtsp.settings.training import Beta2, Start, Tolerance


def _one_will_do(value: Any) -> Any:
    return value if isinstance(value, list) else [] if value is None else [value]


class TheirTraining(Section):
    """Adam's settings and the one-hot wiring. One that is left out takes each plausible value."""

    learning_rate: Positive | None = None
    steps: Count | None = None
    tolerance: Tolerance | None = None
    beta2: Beta2 | None = None
    start: Start | None = None
    wiring: Wiring | None = None


class TheirNmr(Section):
    """The files of the five-city experiment."""

    instance: InstanceFile | None = None
    penalties: UserPath | None = None
    calibration: UserPath | None = None
    readings: UserPath | None = None
    curves: UserPath | None = None
    partition: Partition = REGISTERS

    @model_validator(mode="after")
    def _readings_can_be_scored(self) -> Self:
        if self.readings and not self.instance:
            raise ValueError("readings give no loss and no target without the instance")
        if self.readings and not self.penalties:
            raise ValueError("readings give no loss without the penalties")
        return self

    def tables(self) -> dict[str, Path]:
        """The CSV files that are given, by their keys."""
        return {key: value for key, value in self if isinstance(value, Path)}


class Original(Section):
    """`whose` completes "the data of ..." in every caption."""

    whose: Annotated[str, Field(min_length=1, max_length=80)] = "the paper's authors"
    instances: Annotated[list[InstanceFile], BeforeValidator(_one_will_do)] = []  # noqa: RUF012
    rates: UserPath | None = None
    training: TheirTraining = Field(default_factory=TheirTraining)
    nmr: TheirNmr = Field(default_factory=TheirNmr)

    def paths(self) -> list[Path]:
        """Every file, folder and pattern that it names."""
        instances = [*self.instances, *filter(None, [self.nmr.instance])]
        tables = [*filter(None, [self.rates]), *self.nmr.tables().values()]
        return [*(file.path for file in instances), *tables]
