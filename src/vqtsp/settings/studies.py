"""Studies beside the sweep, each a list of circuits to train."""

from typing import Annotated, Any, Self

from pydantic import AfterValidator, Field, model_validator

from vqtsp.settings.base import Count, Distinct, Section, Whole
from vqtsp.settings.sweep import AnsatzName, Size, is_layered


class Circuits(Section):
    ansatz: AnsatzName
    n: Size
    depths: Distinct[Whole] = Field(default_factory=lambda: [0])
    starts: Count | None = None  # as many as in the sweep

    @model_validator(mode="after")
    def _depths_suit_the_ansatz(self) -> Self:
        if is_layered(self.ansatz) and 0 in self.depths:
            raise ValueError(f"{self.ansatz} needs depths of at least 1")
        if not is_layered(self.ansatz) and self.depths != [0]:
            raise ValueError(f"{self.ansatz} takes no depths")
        return self


class Variant(Section):
    """Changes to the settings `training` and `instances.weights`."""

    name: Annotated[str, Field(pattern=r"^[A-Za-z0-9][\w .,=/()+-]*$")]
    training: dict[str, Any] = Field(default_factory=dict)
    weights: dict[str, Any] = Field(default_factory=dict)


def _named_apart(variants: list[Variant]) -> list[Variant]:
    if len({"default", *(variant.name for variant in variants)}) <= len(variants):
        raise ValueError("each variant needs a name of its own, other than 'default'")
    return variants


class Pool(Section):
    first: Whole
    count: Count
    circuits: Distinct[Circuits]


class Sensitivity(Section):
    circuits: Distinct[Circuits]
    variants: Annotated[list[Variant], AfterValidator(_named_apart)]


class Audit(Section):
    pool: Pool
    sensitivity: Sensitivity
