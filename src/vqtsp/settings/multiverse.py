"""The settings that the paper leaves open, and the values of each that we take for plausible."""

from itertools import product
from typing import Literal, NamedTuple

from vqtsp.settings.base import Count, Distinct, Positive, Section, Whole
from vqtsp.settings.instances import Weights
from vqtsp.settings.training import USUAL_BETA2, Beta2, Recipe, Start, Tolerance

WeightKind = Literal["integer", "real"]
Wiring = Literal["usual", "transposed", "reversed", "transposed and reversed"]
WIRINGS: dict[Wiring, dict[str, bool]] = {
    "usual": {"transposed": False, "reversed_chain": False},
    "transposed": {"transposed": True, "reversed_chain": False},
    "reversed": {"transposed": False, "reversed_chain": True},
    "transposed and reversed": {"transposed": True, "reversed_chain": True},
}
START_NAMES = {"w_chain": "SpinQ's"}
TrajectoryChoices = tuple[float, float, Start, WeightKind]


class Setting(NamedTuple):
    """One way to fill in all that the paper leaves open."""

    learning_rate: float
    steps: int
    tolerance: float
    beta2: float
    start: Start
    weights: WeightKind
    wiring: Wiring

    @classmethod
    def of(cls, training: Recipe, weights: Weights) -> "Setting":
        """The setting that a configuration trains its sweep with."""
        options = {name: bool(training.ansatz_options.get(name)) for name in WIRINGS["usual"]}
        (wiring,) = (name for name, own in WIRINGS.items() if own == options)
        kind: WeightKind = "integer" if weights.integer else "real"
        adam = training.learning_rate, training.steps, float(training.tolerance), training.beta2
        return cls(*adam, training.start, kind, wiring)

    @property
    def trajectory(self) -> TrajectoryChoices:
        """The choices that need their own training. Steps and stopping are read off on the way."""
        return self.learning_rate, self.beta2, self.start, self.weights

    def phrases(self) -> list[str]:
        """Each choice in words."""
        return [
            f"rate {self.learning_rate:g}",
            f"{self.steps} steps",
            f"stop at {self.tolerance:g}" if self.tolerance else "no stop",
            f"β₂ {self.beta2:g}",
            f"{START_NAMES.get(self.start, self.start)} start",
            f"{self.weights} weights",
            f"{self.wiring} wiring",
        ]

    def name(self, default: "Setting") -> str:
        """How it departs from the default, as in "rate 0.1, transposed wiring"."""
        changes = [each for each in self.phrases() if each not in default.phrases()]
        return ", ".join(changes) or "default"

    def is_a_reading_of(self, default: "Setting") -> bool:
        """Whether it differs at most in how the one-hot circuit is wired and started."""
        return self._replace(start=default.start, wiring=default.wiring) == default


class Optimiser(Section):
    """One more way to train, which the grid does not hold."""

    learning_rate: Positive
    steps: Count
    tolerance: Tolerance = 0
    beta2: Beta2 = USUAL_BETA2
    start: Start = "uniform"


class Screen(Section):
    """The swap ansatz's `starts` under a setting other than the default. The rest has no effect."""

    starts: Count
    first: Whole = 0
    count: Count = 1


class Multiverse(Section):
    """Every combination of the first four lists, and those in `also`, with all weights and wirings.

    `confirmed` and `trial_count` are accepted from older configurations, and have no effect.
    """

    learning_rates: Distinct[Positive]
    steps: Distinct[Count]
    tolerances: Distinct[Tolerance]
    starts: Distinct[Start]
    also: list[Optimiser]
    weights: Distinct[WeightKind]
    wirings: Distinct[Wiring]
    screen: Screen
    confirmed: Count = 1
    trial_count: Count = 1

    def settings(self) -> list[Setting]:
        """Each distinct combination."""
        grid = product(self.learning_rates, self.steps, self.tolerances, [USUAL_BETA2], self.starts)
        also = [(o.learning_rate, o.steps, o.tolerance, o.beta2, o.start) for o in self.also]
        crossed = product(dict.fromkeys([*grid, *also]), self.weights, self.wirings)
        return [Setting._make([*adam, weights, wiring]) for adam, weights, wiring in crossed]

    def readings(self, default: Setting) -> list[Setting]:
        """The other ways to wire and start the one-hot circuit."""
        starts = dict.fromkeys([default.start, *(each.start for each in self.settings())])
        crossed = (default._replace(start=s, wiring=w) for s, w in product(starts, self.wirings))
        return [each for each in crossed if each != default]
