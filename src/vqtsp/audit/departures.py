"""Where a configuration departs from what the paper states of its simulations."""

from vqtsp.paper.claims import papers_protocol
from vqtsp.settings.config import Config


def departures(config: Config) -> list[str]:
    """A clause for each. Choices that the paper leaves open, such as Adam's rate, are none."""
    paper, training, weights = papers_protocol(), config.training, config.instances.weights
    found = []
    if training.objective != "energy":
        found.append("it does not train on the mean energy")
    if training.rotate_first:
        found.append("its blocks rotate before they swap")
    if (weights.low, weights.high) != (paper.lowest_weight, paper.highest_weight):
        found.append(f"its weights run from {weights.low:g} to {weights.high:g}")
    if config.instances.files:
        found.append("its instances are your own")
    return found
