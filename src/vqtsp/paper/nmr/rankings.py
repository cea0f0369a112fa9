"""How often the emulator gives each ranking of the mitigations, and the paper's final values."""

from collections.abc import Iterator
from itertools import permutations
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from vqtsp.paper.claims import find_claims, quoted
from vqtsp.paper.nmr.curves import Tables, leads, merit
from vqtsp.paper.nmr.tables import Results
from vqtsp.publishing.intervals import percent_with_interval

COLUMNS = ["device", "data", "start", "by", "outcome", "paper's", "seeds", "of", "share, %"]
CRITERIA = {
    "target_probability": "final P",
    "loss": "final loss",
    "closeness": "closeness",
    "stability": "stability",
}


class SeedOutcome(NamedTuple):
    """A result that one experiment may have, whether the paper had it, and which seeds do."""

    by: str
    description: str
    is_papers: bool
    happens: NDArray


def rankings(device: str, seeds: Tables) -> Iterator[SeedOutcome]:
    """Yield every order of the mitigations that the paper ranks, for each of its criteria.

    The final target probability is ranked even where the paper does not rank it.
    """
    ranked = {"target_probability": [name for name in seeds if name != "noise-free"]}
    papers = {}
    for claim in find_claims("device_ranking", device=device):
        order = str(claim.paper).split(" > ")
        if set(order) <= set(seeds):
            ranked[claim.where["by"]] = papers[claim.where["by"]] = order
    for by, mitigations in ranked.items():
        if len(mitigations) > 1:
            for order in map(list, permutations(mitigations)):
                happens = leads(seeds, order, by).min(axis=0) > 0
                yield SeedOutcome(by, " > ".join(order), order == papers.get(by), happens)


def extremes(device: str, seeds: Tables) -> Iterator[SeedOutcome]:
    """Yield which seeds reach the paper's highest final P, its lowest, both, and their gap."""
    by = "target_probability"
    finals = {
        name: quoted("device_value", device=device, processing=name, of=by, at="final")
        for name in seeds
    }
    paper = {name: value for name, value in finals.items() if not np.isnan(value)}
    if len(paper) < 2:
        return
    worst, *_, best = sorted(paper, key=paper.__getitem__)
    upper, lower = merit(seeds, best, by), merit(seeds, worst, by)
    as_high, as_low = upper >= paper[best], lower <= paper[worst]
    high, low = f"{best} at least {paper[best]:g}", f"{worst} at most {paper[worst]:g}"
    gap = paper[best] - paper[worst]
    yield SeedOutcome(by, high, True, as_high)
    yield SeedOutcome(by, low, True, as_low)
    yield SeedOutcome(by, f"{high} and {low}", True, as_high & as_low)
    yield SeedOutcome(by, f"{best} at least {gap:.3f} above {worst}", True, upper - lower >= gap)


def _outcomes(results: Results) -> Iterator[tuple[str, SeedOutcome]]:
    """Yield the outcomes of each emulated device. A recording's repeats serve only its verdicts."""
    for device, found in results.items():
        if not found["recorded"]:
            seeds = found["seeds"]
            for outcome in (*rankings(device, seeds), *extremes(device, seeds)):
                yield device, outcome


def ranking_table(results: Results) -> pd.DataFrame:
    """Count the seeds with each outcome, and mark those that the paper reports."""
    rows = [
        {
            "device": device,
            "data": "emulated",
            "start": results[device]["experiment"]["method"]["start"],
            "by": CRITERIA[outcome.by],
            "outcome": outcome.description,
            "paper's": "yes" if outcome.is_papers else "",
            "seeds": outcome.happens.sum(),
            "of": len(outcome.happens),
            "share, %": percent_with_interval(outcome.happens),
        }
        for device, outcome in _outcomes(results)
    ]
    return pd.DataFrame(rows, columns=COLUMNS)
