"""Every claim with its verdict, and the summaries of them."""

from dataclasses import asdict, dataclass
from typing import Any

import pandas as pd

from vqtsp.audit.lead.verdicts import LeadResults, judge_lead, load_lead
from vqtsp.audit.multiverse.load import load_pools
from vqtsp.audit.verdicts import exact
from vqtsp.audit.verdicts.base import DIFFERS, VERDICTS, Judgement
from vqtsp.audit.verdicts.device import judge_devices
from vqtsp.audit.verdicts.judge import Pools
from vqtsp.audit.verdicts.sets import Pool, pool_of
from vqtsp.audit.verdicts.statistical import judge_statistics
from vqtsp.errors import InputError
from vqtsp.paper.claims import STATISTICS, Claim
from vqtsp.paper.nmr.tables import load_devices
from vqtsp.publishing.publisher import Publisher

COLUMNS = [
    *("claim", "section", "paper", "ours", "low", "high", "verdict", "note"),
    *("kind", "tail_probability", "setting", "caught_if_lower_by", "caught_if_higher_by"),
]
KINDS = ["statistical", "exact", "device"]


@dataclass(frozen=True)
class Evidence:
    """The raw results that the claims are judged by.

    Attributes:
        sweep: Success rates on the instances of Tables S1 to S3.
        pools: Success rates on further instances, under each setting.
        counts: The qubits and gates of built circuits.
        exact: The quantities behind the exact statements, by name.
        devices: Each NMR device's trajectories, by its name.
        lead: The comparisons that take the swap ansatz's lead apart.
        departures: How the configuration departs from the paper's protocol, if it does.
    """

    sweep: Pool
    pools: Pools
    counts: pd.DataFrame
    exact: dict[str, float]
    devices: dict[str, dict[str, Any]]
    lead: LeadResults
    departures: list[str]


def load_evidence(
    out: Publisher, devices: list[str] | None, departures: list[str], default: list[Any]
) -> Evidence:
    """Read every raw result that the rules need."""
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
        case "formula":
            return exact.formula(claim, evidence.counts)
        case "exact":
            return exact.exact(claim, evidence.exact)
        case "lead_cause":
            return judge_lead(claim, evidence.lead, evidence.departures)
        case "unavailable":
            return exact.unavailable(claim)
    raise InputError(f"the claim {claim.claim!r} has the unknown rule {claim.rule!r}")


def counted_once(claims: list[Claim], ledger: pd.DataFrame) -> pd.DataFrame:
    """The ledger without the rows that repeat another's number."""
    return ledger[~ledger["claim"].isin([claim.claim for claim in claims if claim.repeats])]


def counts_by_kind(claims: list[Claim], ledger: pd.DataFrame) -> pd.DataFrame:
    """How many distinct claims of each kind got each verdict."""
    distinct = counted_once(claims, ledger)
    counts = pd.crosstab(distinct["kind"], distinct["verdict"])
    return counts.reindex(index=KINDS, columns=VERDICTS, fill_value=0).reset_index()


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


def ledger_findings(claims: list[Claim], ledger: pd.DataFrame) -> str:
    """Count the verdicts of each kind in words, and name the claims that differ."""
    lines = []
    for kind, counts in counts_by_kind(claims, ledger).set_index("kind").iterrows():
        verdicts = ", ".join(f"{count} '{name}'" for name, count in counts.items() if count)
        lines.append(f"Of {counts.sum()} distinct {kind} claims, the verdicts are {verdicts}.")
    distinct = counted_once(claims, ledger)
    differing = "; ".join(distinct.loc[distinct["verdict"] == DIFFERS, "claim"])
    return " ".join([*lines, f"What differs: {differing}." if differing else "Nothing differs."])
