"""The further runs that the verdicts rest on."""

from typing import Annotated, Any

from pydantic import AfterValidator, Field

from vqtsp.settings.base import Count, Distinct, Positive, Section, Whole
from vqtsp.settings.instances import Size
from vqtsp.settings.multiverse import Multiverse
from vqtsp.settings.training import Circuits, Start


class Variant(Section):
    """Changes to the settings `training` and `instances.weights`, for all ansätze or `only` one.

    A variant is `post_hoc` if it was tried after seeing the paper's numbers.
    """

    name: Annotated[str, Field(pattern=r"^[A-Za-z0-9][\w .,=/()+-]*$")]
    training: dict[str, Any] = Field(default_factory=dict)
    weights: dict[str, Any] = Field(default_factory=dict)
    only: str | None = None
    post_hoc: bool = False

    @property
    def label(self) -> str:
        """Its name in every table and figure."""
        return f"{self.name} (post hoc)" if self.post_hoc else self.name


def _named_apart(variants: list[Variant]) -> list[Variant]:
    names = ["default", *(variant.label for variant in variants)]
    if len(set(names)) < len(names):
        raise ValueError("each variant needs a name of its own, other than 'default'")
    return variants


class Pool(Section):
    """Further instances, from which the audit draws sets as large as the paper's."""

    first: Whole
    count: Count
    circuits: Distinct[Circuits]
    fresh_first: Whole | None = None

    @property
    def first_of_the_fresh(self) -> int:
        """Unless it is set, the fresh pool follows this one."""
        return self.first + self.count if self.fresh_first is None else self.fresh_first


class Sensitivity(Section):
    """Circuits that are trained again under each variant."""

    circuits: Distinct[Circuits]
    variants: Annotated[list[Variant], AfterValidator(_named_apart)]

    def conventions(self) -> list[Variant]:
        """The variants that build or start the one-hot circuit in another way."""
        return [each for each in self.variants if each.only == "onehot" and not each.weights]


class Lead(Section):
    """The swap ansatz against one-hot and a classical control, which also tries other starts."""

    first: Whole
    count: Count
    starts: Count
    sizes: Distinct[Size]
    depths: Distinct[Count]
    control_starts: list[Start]


class DepthCurve(Circuits):
    """A circuit whose rate and start are tuned at each depth."""

    name: str = "default"
    rate_factors: Distinct[Positive]  # the rates to try, times the root of the number of angles
    tried_starts: Distinct[Start] = ["uniform"]  # noqa: RUF012 (pydantic copies defaults)
    weights: dict[str, Any] = Field(default_factory=dict)  # changes to `instances.weights`
    longer: Count = 1  # it is trained for so many times `training.steps`
    count: Count | None = None  # its instances, if they are fewer than the law's


class Law(Section):
    """The depth that the swap ansatz needs. The instances for tuning follow the reported ones."""

    first: Whole
    count: Count
    tuning_count: Count
    rank_sizes: Distinct[Annotated[Size, Field(le=7)]]  # eight cities would take an hour
    curves: Distinct[DepthCurve]


class Audit(Section):
    pool: Pool
    multiverse: Multiverse
    lead: Lead
    law: Law
    sensitivity: Sensitivity
