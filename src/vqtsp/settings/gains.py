"""The gains of SPSA, in Spall's notation."""

from typing import Annotated

from pydantic import Field

from vqtsp.settings.base import Fraction, Positive, Section


class Gains(Section):
    a: Positive
    c: Positive
    stability: Annotated[float, Field(ge=0)]  # Spall's A
    alpha: Fraction
    gamma: Fraction

    def step(self, iteration: int) -> float:
        return self.a / (iteration + self.stability) ** self.alpha

    def probe(self, iteration: int) -> float:
        return self.c / iteration**self.gamma
