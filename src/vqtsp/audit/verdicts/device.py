"""Statements about the paper's devices. Only a recording from a device can test them.

Each statistic is computed on the recording, and on emulated repeats with the recording's own
noise. The repeats give its spread, and nothing else. docs/audit.md has the rules.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtr

from vqtsp.audit.verdicts.base import (
    ROUNDING,
    Judgement,
    Verdict,
    direction_verdict,
    holm,
    number_verdict,
)
from vqtsp.errors import InputError
from vqtsp.paper.claims import Claim, papers_protocol
from vqtsp.paper.device_runs.bands import Tables, leads, merit
from vqtsp.publishing.intervals import Z

MARGIN = 0.1  # of a probability. Within it, a second run agrees with a number
DIGITS = 3  # of the values that are shown
Found = dict[str, Any]  # one device's results, as `load_devices` gives them


@dataclass(frozen=True)
class SecondRun:
    """The normal distribution of what another run would give, around the recording's value."""

    ours: float
    deviation: float

    @classmethod
    def around(cls, recorded: NDArray, repeated: NDArray) -> "SecondRun":
        """Take the spread σ from the repeats. Both runs are noisy, so they differ by √2 σ."""
        return cls(float(recorded.item()), max(np.sqrt(2) * repeated.std(ddof=1), ROUNDING))

    def above(self, value: float) -> float:
        """Give the chance that another run exceeds the value."""
        return float(ndtr((self.ours - value) / self.deviation))

    def tail(self, value: float) -> float:
        """Give twice the chance that another run reaches the value, or goes beyond it."""
        return float(2 * ndtr(-abs(self.ours - value) / self.deviation))

    def judgement(self, verdict: Verdict, note: str, tail_probability: float) -> Judgement:
        """Attach our value, and the range of 95% of other runs, to a verdict."""
        reach = Z * self.deviation
        ours, low, high = (round(float(self.ours + step), DIGITS) for step in (0, -reach, reach))
        return Judgement(verdict, note, ours, low, high, tail_probability)


def judge_devices(claims: list[Claim], devices: dict[str, Found]) -> list[Judgement]:
    """Judge the claims about devices, in their order.

    They come together because Holm's correction runs over all the numbers of a device.
    """
    judgements = []
    for claim in claims:
        found = devices.get(claim.where["device"], {})
        if reason := _obstacle(claim, found):
            judgements.append(Judgement(Verdict.NOT_CHECKABLE, reason))
        else:
            own = [other for other in claims if other.where["device"] == claim.where["device"]]
            judgements.append(_qualified(_judge(claim, found, own), found))
    return judgements


def _obstacle(claim: Claim, found: Found) -> str:
    """Why these results cannot test the claim, or nothing if they can."""
    if found.get("origin") != "device":
        return "No device recording. Emulated agreement is no evidence."
    if found["experiment"]["method"].get("optimiser") == "annealed":
        return "The recording is not of the paper's SPSA."
    needed = claim.ranking if claim.rule == "device_ranking" else [claim.where.get("processing")]
    lacking = [name for name in needed if name and name not in found["trajectories"]]
    return f"There is no device recording of {' or '.join(lacking)}." if lacking else ""


def _is_warm(found: Found) -> bool:
    return found["experiment"]["method"]["start"] == "warm"


def _judge(claim: Claim, found: Found, devices_claims: list[Claim]) -> Judgement:
    match claim.rule:
        case "device_value":
            return _untested_number(claim, found) or _number(claim, found, devices_claims)
        case "device_gain" | "device_above":
            return _direction(claim, found)
        case "device_ranking":
            return _ranking(claim, found)
        case "device_solves":
            return _solves(found)
    raise InputError(f"the claim {claim.claim!r} has the unknown rule {claim.rule!r}")


def _qualified(judgement: Judgement, found: Found) -> Judgement:
    """Say what run was judged. Another experiment than the paper's cannot contradict the paper."""
    method = found["experiment"]["method"]
    iterations, papers = method["iterations"], papers_protocol().spsa_iterations
    length = "1 iteration" if iterations == 1 else f"{iterations} iterations"
    note = f"{judgement.note} The device ran {length} from a {method['start']} start."
    if judgement.verdict == Verdict.DIFFERS and (iterations != papers or not _is_warm(found)):
        note += " That is another experiment than the paper's, so it cannot contradict the paper."
        return replace(judgement, verdict=Verdict.INCONCLUSIVE, note=note)
    return replace(judgement, note=note)


def _statistic(claim: Claim, seeds: Tables, iterations: int) -> NDArray:
    """Give, for each seed, the quantity that a claim about one trajectory speaks of."""
    where = claim.where
    rows, of = seeds[where["processing"]], where.get("of", "target_probability")
    if claim.rule == "device_gain":
        return where["sign"] * (rows[f"final_{of}"] - rows[f"start_{of}"]).to_numpy()
    if claim.rule == "device_above":
        above = rows[f"iterations_above_{where['level']}"].to_numpy()
        return 100 * above / iterations if where["percent"] else above
    at = "median" if where["at"] == "most" else where["at"]
    return rows[f"{at}_{of}"].to_numpy()


def _second_run(claim: Claim, found: Found) -> SecondRun:
    iterations = found["experiment"]["method"]["iterations"]
    recorded = _statistic(claim, found["own"], iterations)
    return SecondRun.around(recorded, _statistic(claim, found["seeds"], iterations))


def _untested_number(claim: Claim, found: Found) -> Judgement | None:
    """Give the verdict on a number that no recording of this kind can test, or else None."""
    ours = round(_second_run(claim, found).ours, DIGITS)
    if claim.where["of"] == "loss":
        note = "A loss depends on the paper's instance and penalties, which are not public."
        return Judgement(Verdict.NOT_CHECKABLE, note, ours)
    if claim.where["at"] == "start" and _is_warm(found):
        note = "The warm start sets the initial probability."
        return Judgement(Verdict.BY_CONSTRUCTION, note, ours)
    return None


def _number(claim: Claim, found: Found, devices_claims: list[Claim]) -> Judgement:
    tested = [
        other
        for other in devices_claims
        if other.rule == "device_value"
        and not (_obstacle(other, found) or _untested_number(other, found))
    ]
    tails = [_second_run(other, found).tail(float(other.paper)) for other in tested]
    adjusted = holm(tails)[tested.index(claim)]
    run, paper = _second_run(claim, found), float(claim.paper)
    near = run.above(paper - MARGIN) - run.above(paper + MARGIN)
    verdict = number_verdict(run.tail(paper), adjusted, near)
    note = f"Of other runs, {near:.0%} would lie within {MARGIN:g} of the paper's value."
    return _discounted(run.judgement(verdict, note, run.tail(paper)), claim, found)


def _direction(claim: Claim, found: Found) -> Judgement:
    run = _second_run(claim, found)
    holds = run.above(claim.bound)
    note = f"It would hold in {holds:.0%} of other runs."
    return _discounted(run.judgement(direction_verdict(holds), note, holds), claim, found)


def _discounted(judgement: Judgement, claim: Claim, found: Found) -> Judgement:
    """Take back an agreement that the first point has already, if a warm start put it there."""
    first = found["own"][claim.where["processing"]]["start_target_probability"].item()
    is_near = claim.rule == "device_value" and abs(first - float(claim.paper)) <= MARGIN
    is_above = claim.rule == "device_above" and first > claim.where["level"]
    if (is_near or is_above) and judgement.verdict == Verdict.REPRODUCED and _is_warm(found):
        note = f"{judgement.note} The first point of the warm start agrees already."
        return replace(judgement, verdict=Verdict.BY_CONSTRUCTION, note=note)
    return judgement


def _ranking(claim: Claim, found: Found) -> Judgement:
    """Judge each pair of neighbours as a direction. The least certain pair decides.

    All mitigations begin from the same state, so a warm start puts in no ranking.
    """
    order, by, recorded = claim.ranking, claim.where["by"], found["own"]
    pairs = zip(leads(recorded, order, by), leads(found["seeds"], order, by), strict=True)
    holds = min(SecondRun.around(ours, repeated).above(0) for ours, repeated in pairs)
    our_order = sorted(order, key=lambda name: merit(recorded, name, by).item(), reverse=True)
    note = f"Its weakest pair of neighbours would hold in {holds:.0%} of other runs."
    return Judgement(direction_verdict(holds), note, " > ".join(our_order), tail_probability=holds)


def _solves(found: Found) -> Judgement:
    """Judge whether the optimum can be found. One success shows that, and one failure nothing."""
    measured = [one for name, one in found["trajectories"].items() if name != "noise-free"]
    if not all(one["summary"]["tour"] in found["optimum"]["tours"] for one in measured):
        note = "A trajectory missed the optimal tour, which one run may do by chance."
        return Judgement(Verdict.INCONCLUSIVE, note, "no")
    if _is_warm(found):
        note = "The warm start begins near the optimal tour."
        return Judgement(Verdict.BY_CONSTRUCTION, note, "yes")
    return Judgement(Verdict.REPRODUCED, "Every trajectory ended on an optimal tour.", "yes")
