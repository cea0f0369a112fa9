"""The ledger's rows under the rule `lead_cause`. A claim's `where` names its `cause`, and its n."""

from typing import Any, NamedTuple

import pandas as pd

from vqtsp.audit.lead.circuits import CONTROL, ONEHOT
from vqtsp.audit.lead.comparisons import BEST_DEPTH, BUDGETS, EQUAL_DEPTH, compare, with_gates
from vqtsp.audit.verdicts.base import ROUNDING, Judgement, Verdict
from vqtsp.audit.verdicts.statistical import MIN_POOL
from vqtsp.errors import InputError
from vqtsp.paper.claims import Claim
from vqtsp.paper.success.rates import BEST, DEFAULT
from vqtsp.publishing.intervals import AHEAD, BEHIND, interval_text
from vqtsp.publishing.publisher import Publisher


class LeadResults(NamedTuple):
    """The table of `compare`, and that of the encoding check."""

    leads: pd.DataFrame
    encoding: pd.DataFrame

    @property
    def encodings_agree(self) -> bool:
        return bool((self.encoding["difference"] <= ROUNDING).all())


def load_lead(out: Publisher) -> LeadResults:
    runs = with_gates(out.read("lead/rates.csv"), out.read("lead/gates.csv"))
    return LeadResults(compare(runs), out.read("lead/encoding.csv"))


def judge_lead(claim: Claim, lead: LeadResults, departures: list[str]) -> Judgement:
    """`ours` is a paired lead over the rival's best set-up, with the 95% interval of that mean."""
    cause = claim.where["cause"]
    if cause == "encoding":  # exact, so it rests on no pool and no protocol
        return _encoding(lead)
    if cause not in ("parameterisation", "coherence", *BUDGETS.values()):
        raise InputError(f"the claim {claim.claim!r} has the unknown cause {cause!r}")
    leads = lead.leads[lead.leads["n"] == claim.where["n"]]
    if doubt := _doubt(leads, claim.where["n"], departures):
        return Judgement(Verdict.NOT_CHECKABLE, doubt)
    if cause == "parameterisation":
        return _parameterisation(leads, lead.encodings_agree)
    return _coherence(leads) if cause == "coherence" else _budget(leads, cause)


def _doubt(leads: pd.DataFrame, n: int, departures: list[str]) -> str:
    if departures:
        return f"This configuration is not the paper's: {'; '.join(departures)}."
    if leads.empty:
        return f"The study of the lead has no runs at n = {n}."
    if (count := leads["instances"].min()) < MIN_POOL:
        return f"The study of the lead has {count} instances, and the rule asks for {MIN_POOL}."
    return ""


def _encoding(lead: LeadResults) -> Judgement:
    difference = float(lead.encoding["difference"].max())
    verdict = Verdict.INCONCLUSIVE
    finding = f"other probabilities, by up to {difference:.2g}, so the encoding may matter"
    if lead.encodings_agree:
        *_, largest = lead.encoding.sort_values("n").itertuples()
        verdict = Verdict.DIFFERS
        finding = (
            "the same probabilities, so the binary encoding adds nothing to success. It saves "
            f"qubits: {largest.binary_qubits} against {largest.onehot_qubits} at {largest.n} cities"
        )
    note = f"The same swaps on one-hot registers give {finding}."
    credit = "The paper credits it together with the parameterisation."
    return Judgement(verdict, f"{note} {credit}", round(difference, 9))


def _parameterisation(leads: pd.DataFrame, is_alone: bool) -> Judgement:
    """Once the encoding is ruled out, the parameterisation `is_alone` in setting the two apart."""
    best, usual = _both_set_ups(leads, ONEHOT, BEST_DEPTH)
    verdicts = {(AHEAD, AHEAD): Verdict.REPRODUCED, (BEHIND, BEHIND): Verdict.DIFFERS}
    verdict = verdicts.get((best.standing, usual.standing)) if is_alone else None
    note = (
        f"The encoding is {'' if is_alone else 'not '}ruled out. At its best depth, "
        f"{_against_onehot(best, usual)} The paper says that its budgets are not matched."
    )
    return _judgement(verdict or Verdict.INCONCLUSIVE, note, best)


def _budget(leads: pd.DataFrame, budget: str) -> Judgement:
    """The row's number is that within the budget. Its note adds the first depth beyond."""
    within = _both_set_ups(leads, ONEHOT, f"at most equal {budget}")
    beyond = _both_set_ups(leads, ONEHOT, f"at least equal {budget}")
    if not (within and beyond):
        note = f"The depths do not lie on both sides of equal {budget}."
        return Judgement(Verdict.NOT_CHECKABLE, note)
    note = f"From below, {_against_onehot(*within)} From above, {_against_onehot(*beyond)}"
    if [row.depth for row in within] == [row.depth for row in beyond]:
        note = f"At exactly equal {budget}, {_against_onehot(*within)}"
    return _judgement(Verdict.NOT_CLAIMED, note, within[0])


def _coherence(leads: pd.DataFrame) -> Judgement:
    best, _ = _both_set_ups(leads, CONTROL, BEST_DEPTH)
    by_depth = leads[(leads["comparison"] == EQUAL_DEPTH) & (leads["against"] == BEST)]
    clear = by_depth[by_depth["standing"].isin([AHEAD, BEHIND])].groupby("standing", sort=False)
    parts = [f"{standing} at L = {', '.join(map(str, own))}" for standing, own in clear["depth"]]
    note = (
        f"At its best depth, L = {best.depth}, the swap ansatz is {_lead(best)} points, against "
        f"the control at its own best, L = {best.rival_depth}. Depth for depth, it is "
        f"{' and '.join(parts) or 'not clearly ahead or behind at any depth'}."
    )
    return _judgement(Verdict.NOT_CLAIMED, note, best)


def _both_set_ups(leads: pd.DataFrame, rival: str, comparison: str) -> list[Any]:
    """The rows against the rival's best set-up and its default, or none if either is missing."""
    own = leads.query("rival == @rival and comparison == @comparison")
    rows = {row.against: row for row in own.itertuples()}
    return [rows[BEST], rows[DEFAULT]] if len(rows) == 2 else []


def _against_onehot(best: Any, usual: Any) -> str:
    text = f"L = {best.depth} is {_lead(best)} points, against one-hot's best convention."
    if best.variant == DEFAULT:
        return text
    return f"{text} Against our default, L = {usual.depth} is {_lead(usual)}."


def _lead(row: Any) -> str:
    return f"{row.standing}, {interval_text((row.lead, row.low, row.high))}"


def _judgement(verdict: Verdict, note: str, row: Any) -> Judgement:
    ours, low, high = (round(float(value), 1) for value in (row.lead, row.low, row.high))
    note += f" The range is the 95% interval of the mean over {row.instances} instances."
    return Judgement(verdict, note, ours, low, high, setting=row.variant)
