"""Which circuits are trained, and on what."""

from pathlib import Path

from pydantic import Field

from vqtsp.settings.base import Count, Distinct, Section, Whole
from vqtsp.settings.instances import Size
from vqtsp.settings.training import Recipe


class Sweep(Section):
    """The paper's protocol: each ansatz at every depth from n - 1 to `max_depth`.

    A list of `depths` takes the place of that range.
    """

    ansatzes: Distinct[str]
    starts: Count
    max_depth: Count
    depths: Distinct[Count] | None = None


class Circuits(Section):
    """One ansatz at one size and some depths. An ansatz without layers has the depth 0."""

    ansatz: str
    n: Size
    depths: Distinct[Whole] = Field(default_factory=lambda: [0])
    starts: Count | None = None  # as many as in the sweep


class Task(Section):
    """Train one circuit on some instances of one table, from several random starts on each."""

    variant: str  # tells apart tasks of one study that differ only in their settings
    ansatz: str
    n: Count
    depth: Whole
    table: Path  # within results/
    first: Whole
    count: Count
    starts: Count
    seed: Whole
    recipe: Recipe
    in_bulk: bool = False  # such a task takes the compiled trainer, and only its rates are kept

    @property
    def instances(self) -> range:
        """Their numbers in the table."""
        return range(self.first, self.first + self.count)

    @property
    def runs(self) -> int:
        return self.count * self.starts
