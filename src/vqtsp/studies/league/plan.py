"""The settings in config/studies/league.yaml: all ansätze get the same instances and tuning."""

from math import inf
from pathlib import Path
from typing import Any, Self

from pydantic import Field, model_validator

from vqtsp.errors import blaming
from vqtsp.plugins import ANSATZES, builtin_name
from vqtsp.settings.base import Count, Distinct, Section, Whole
from vqtsp.settings.config import Config, default_values
from vqtsp.settings.instances import Size
from vqtsp.settings.training import Recipe, Task
from vqtsp.studies.shared import reported_instances
from vqtsp.tasks.work import Work, check_depths, check_options, draw

Setting = dict[str, Any]  # fields of a recipe
CONTROL = "classical_swap"


class Economy(Section):
    """Less training from this size on, for an ansatz that is dear to simulate.

    Only its middle depth is tuned, and larger sizes are neither tuned nor trained longer.
    """

    size: Size
    steps: Count
    tuning_count: Count


class Entrant(Section):
    """One ansatz's sizes, and its depths unless it has no layers. With no sizes it stays out."""

    sizes: list[Size]
    depths: Distinct[Whole] = Field(default_factory=lambda: [0])
    deepest: dict[Size, Count] = Field(default_factory=dict)  # for the sizes that have a limit
    starts: Count = 16
    tuning_starts: Count | None = None  # the league's, or `starts` if those are fewer
    settings: list[Setting] | None = None  # to try in place of the league's
    economy: Economy | None = None


class Contestant(Section):
    """All that the jobs of one ansatz need."""

    ansatz: str
    depths: list[Whole]
    deepest: dict[int, int]
    starts: Count
    tuning_starts: Count
    settings: list[Setting]
    steps: Count
    tuning_count: Count
    seed: Whole
    economy: Economy | None = None

    def is_dear(self, n: int) -> bool:
        return self.economy is not None and n >= self.economy.size

    def at_size(self, n: int) -> Self:
        """With the steps and the tuning instances that it gets at this size."""
        if not (self.economy and self.is_dear(n)):
            return self
        steps = min(self.steps, self.economy.steps)
        return self.but(steps=steps, tuning_count=min(self.tuning_count, self.economy.tuning_count))

    def depths_at(self, n: int) -> list[int]:
        return [depth for depth in self.depths if depth <= self.deepest.get(n, depth)]

    def task(self, n: int, depth: int, setting: Setting, first: int = 0, count: int = 1) -> Task:
        """All train on the mean energy."""
        recipe = Recipe.parse(setting | {"steps": self.steps, "objective": "energy"})
        circuit = {"variant": "league", "ansatz": self.ansatz, "n": n, "depth": depth}
        runs = {"first": first, "count": count, "starts": self.starts, "seed": self.seed}
        return Task.parse(circuit | runs | {"table": Path(), "recipe": recipe, "in_bulk": True})


class League(Section):
    """Each entrant gets so many `trials` at each depth, and at each size up to `largest_tuned`."""

    count: Count
    tuning_count: Count
    largest_tuned: Size
    trials: Count
    steps: Count
    longer: Count  # times the steps, in the control for undertraining
    tuning_starts: Count
    settings: list[Setting]
    entrants: dict[str, Entrant]

    @model_validator(mode="after")
    def _every_entrant_can_be_tuned(self) -> Self:
        for name in self.taking_part():
            entry = self.entry(name, seed=0)
            if not all(map(entry.depths_at, entry.deepest)):
                raise ValueError(f"{name} has a size whose `deepest` is below all of its depths")
            with blaming(f"the settings of {name}"):
                for setting in entry.settings:
                    entry.task(self.largest_tuned, 0, setting)
        return self

    def taking_part(self) -> list[str]:
        return [name for name, entrant in self.entrants.items() if entrant.sizes]

    def tuned_sizes(self, name: str) -> list[int]:
        entrant = self.entrants[name]
        largest = min(self.largest_tuned, entrant.economy.size if entrant.economy else inf)
        return sorted({int(min(n, largest)) for n in entrant.sizes})

    def sizes_trained_longer(self, name: str) -> list[int]:
        entrant = self.entrants[name]
        return [n for n in entrant.sizes if not entrant.economy or n <= entrant.economy.size]

    def entry(self, name: str, seed: int) -> Contestant:
        entrant = self.entrants[name]
        own = entrant.model_dump(exclude={"sizes"})
        own["settings"] = (entrant.settings or self.settings)[: self.trials]
        own["tuning_starts"] = entrant.tuning_starts or min(self.tuning_starts, entrant.starts)
        shared = {"steps": self.steps, "tuning_count": self.tuning_count, "seed": seed}
        return Contestant.parse({"ansatz": name} | own | shared)


def plan(config: Config) -> Work:
    """The league trains in rules of its own, since the scoring waits for the tuning."""
    league = _without_a_false_control(config.extensions.section("league", League))
    for ansatz in league.taking_part():
        with blaming("extensions.league"):
            check_depths(ansatz, league.entrants[ansatz].depths)
            for setting in league.entry(ansatz, config.seed).settings:
                check_options(ansatz, setting.get("ansatz_options", {}))
    scored = reported_instances(config, "league", league.count)
    first, past_the_scored = config.extensions.tuning_first, scored.first + scored.count
    overlaps = scored.first < first + league.tuning_count and first < past_the_scored
    if overlaps:  # an ansatz is never tuned on an instance that scores it
        first = past_the_scored
    for_tuning = draw(config, "league-tuning", first, league.tuning_count)
    return Work([scored, for_tuning], settings={"league": league})


def _without_a_false_control(league: League) -> League:
    """A user's module may have the control's name. It takes part only if they entered it."""
    if builtin_name(CONTROL, ANSATZES):
        return league
    by_default = Entrant.parse(default_values()["extensions"]["league"]["entrants"][CONTROL])
    if league.entrants[CONTROL] != by_default:
        return league
    return league.but(entrants=league.entrants | {CONTROL: Entrant(sizes=[])})
