"""Every claim with its verdict, the summaries of them, and their figure."""

from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from numpy.typing import NDArray

from vqtsp.audit.lead.verdicts import LeadResults, judge_lead, load_lead
from vqtsp.audit.multiverse.pools import load_pools
from vqtsp.audit.verdicts.base import ROUNDING, Judgement, Verdict
from vqtsp.audit.verdicts.device import judge_devices
from vqtsp.audit.verdicts.judge import Judge, Pools
from vqtsp.audit.verdicts.sets import Pool, pool_of, statistic
from vqtsp.audit.verdicts.statistical import judge_statistics, pool_behind
from vqtsp.errors import InputError
from vqtsp.paper.claims import STATISTICS, Claim
from vqtsp.paper.device_runs.tables import Results, load_devices
from vqtsp.paper.table_1 import agreement
from vqtsp.publishing.publisher import Publisher
from vqtsp.publishing.style import PAGE_WIDTH, PAPER, colour, panels

COLUMNS = [
    *("claim", "section", "paper", "ours", "low", "high", "verdict", "note"),
    *("kind", "tail_probability", "setting", "caught_if_lower_by", "caught_if_higher_by"),
]
KINDS = ["statistical", "exact", "device"]
FILL = colour(5)
RIGHT_OF_THE_AXIS = 103


@dataclass(frozen=True)
class Evidence:
    """The raw results that the claims are judged by."""

    sweep: Pool  # success rates on the instances of Tables S1 to S3
    pools: Pools  # those on further instances, under each setting
    counts: pd.DataFrame  # the qubits and gates of built circuits
    exact: dict[str, float]  # the quantities behind the exact statements, by name
    devices: Results  # each NMR device's trajectories
    lead: LeadResults  # the comparisons that take the swap ansatz's lead apart
    departures: list[str]  # how the configuration departs from the paper's protocol, if it does


def load_evidence(
    out: Publisher, devices: list[str] | None, departures: list[str], default: list[Any]
) -> Evidence:
    return Evidence(
        sweep=pool_of(out.read("sweep/rates.csv")),
        pools=load_pools(out, default),
        counts=out.read("resources.csv"),
        exact=out.read("exact_checks.json"),
        devices=load_devices(out, devices),
        lead=load_lead(out),
        departures=departures,
    )


def judge(claims: list[Claim], evidence: Evidence) -> pd.DataFrame:
    """Make the ledger: a row for each claim, with our value, its range and the verdict."""
    statistics = [claim for claim in claims if claim.rule in STATISTICS]
    measurements = [claim for claim in claims if claim.kind == "device"]
    judged_together = [
        *judge_statistics(statistics, evidence.pools, evidence.sweep, evidence.departures),
        *judge_devices(measurements, evidence.devices),
    ]
    found = dict(zip((c.claim for c in statistics + measurements), judged_together, strict=True))
    rows = []
    for claim in claims:
        judgement = found.get(claim.claim) or _judge_alone(claim, evidence)
        rows.append(dict(claim) | {"kind": claim.kind} | asdict(judgement))
    return pd.DataFrame(rows)[COLUMNS]


def _judge_alone(claim: Claim, evidence: Evidence) -> Judgement:
    match claim.rule:
        case "formula":  # of Table 1. It must give the count of every built circuit
            agrees, sizes = agreement(claim, evidence.counts), evidence.counts["n"]
            note = f"Counted on built circuits of {sizes.min()} to {sizes.max()} cities."
            holds = len(agrees) > 0 and bool(agrees.all())
            return _exactly(claim, holds, note, f"{agrees.sum()} of {len(agrees)} agree")
        case "exact":
            ours = evidence.exact[claim.where["check"]]
            holds = abs(ours - float(claim.paper)) <= ROUNDING
            return _exactly(claim, holds, "Exact, but for rounding below 1e-9.", round(ours, 9))
        case "lead_cause":
            return judge_lead(claim, evidence.lead, evidence.departures)
        case "unavailable":
            return Judgement(Verdict.NOT_CHECKABLE, claim.where["reason"])
    raise InputError(f"the claim {claim.claim!r} has the unknown rule {claim.rule!r}")


def _exactly(claim: Claim, holds: bool, note: str, ours: float | str) -> Judgement:
    if holds and claim.by_construction:
        note = "We built our one-hot circuit to have this."
        return Judgement(Verdict.BY_CONSTRUCTION, note, ours)
    return Judgement(Verdict.REPRODUCED if holds else Verdict.DIFFERS, note, ours)


def counted_once(claims: list[Claim], ledger: pd.DataFrame) -> pd.DataFrame:
    """The ledger without the rows that follow from others."""
    return ledger[~ledger["claim"].isin([claim.claim for claim in claims if claim.repeats])]


def counts_by_kind(claims: list[Claim], ledger: pd.DataFrame) -> pd.DataFrame:
    """How many distinct claims of each kind got each verdict."""
    distinct = counted_once(claims, ledger)
    counts = pd.crosstab(distinct["kind"], distinct["verdict"])
    return counts.reindex(index=KINDS, columns=list(Verdict), fill_value=0).reset_index()


def main_claims(claims: list[Claim], ledger: pd.DataFrame) -> pd.DataFrame:
    """The paper's few main claims, under their short titles."""
    titles = {claim.claim: claim.main for claim in claims if claim.main}
    rows = ledger.set_index("claim").loc[list(titles)]
    ranges = [
        None if pd.isna(low) else f"{low:g} to {high:g}".replace("-", "−")
        for low, high in zip(rows["low"], rows["high"], strict=True)
    ]
    shown = {"claim": list(titles.values()), "paper": rows["paper"], "verdict": rows["verdict"]}
    return pd.DataFrame(shown | {"setting": rows["setting"], "95% of our replications": ranges})


def replicated(ledger: pd.DataFrame, judge: Judge) -> dict[str, NDArray]:
    """Each statistical claim's value in all our replications, under the setting of its row."""
    verdicts = ledger.set_index("claim")["verdict"]
    return {
        claim.claim: statistic(claim, pool_behind(judge, verdicts[claim.claim])).round(1)
        for claim in judge.claims
    }


def distribution_table(values: dict[str, NDArray]) -> pd.DataFrame:
    """The share of the replications at each whole point."""
    rows = [
        (claim, int(point), round(100 * count / len(own), 3))
        for claim, own in values.items()
        for point, count in zip(*np.unique(np.floor(own + 0.5), return_counts=True), strict=True)
    ]
    return pd.DataFrame(rows, columns=["claim", "value", "replications, %"])


def plot_ledger(ledger: pd.DataFrame, values: dict[str, NDArray]) -> Figure:
    """Draw a row for each number that has replications. A direction has no number."""
    is_number = ledger["paper"].map(lambda paper: isinstance(paper, float))
    rows = ledger[is_number & ledger["claim"].isin(values)]
    figure, (axes,) = panels(size=(PAGE_WIDTH, 0.9 + 0.155 * max(len(rows), 4)))
    if rows.empty:
        axes.set_title("This configuration can judge none of the paper's success rates")
        return figure
    sets = pd.DataFrame({claim: values[claim] for claim in rows["claim"]})
    look = {"color": FILL, "linecolor": "0.25", "linewidth": 0.7, "width": 0.6}
    sns.boxplot(sets, orient="h", whis=(2.5, 97.5), showfliers=False, ax=axes, **look)
    (stars,) = axes.plot(rows["paper"], range(len(rows)), mfc=colour(4), label="the paper", **PAPER)
    for place, tail in enumerate(rows["tail_probability"]):
        axes.text(RIGHT_OF_THE_AXIS, place, f"{tail:.2g}", va="center", fontsize=7)
    axes.text(RIGHT_OF_THE_AXIS, -1, "tail", va="center", fontsize=7, style="italic")
    axes.set(xlim=(-1, 101), xlabel="Success rate (%), or lead (points)")
    axes.tick_params(axis="y", labelsize=7, length=0)
    box = Patch(facecolor=FILL, edgecolor="0.25", label="our replications: half, and 95%")
    figure.legend(handles=[box, stars], loc="outside lower right", ncols=2)
    return figure
