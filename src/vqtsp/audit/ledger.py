"""Every claim with its verdict, and the summaries of them."""

from dataclasses import asdict

import pandas as pd

from vqtsp.audit.verdicts import exact
from vqtsp.audit.verdicts.base import DIFFERS, VERDICTS, Evidence
from vqtsp.audit.verdicts.device import judge_devices
from vqtsp.audit.verdicts.statistical import judge_statistics
from vqtsp.errors import InputError
from vqtsp.paper.claims import STATISTICS, Claim
from vqtsp.paper.nmr.tables import load_devices
from vqtsp.publishing.publisher import Publisher

COLUMNS = [
    *("claim", "section", "paper", "ours", "low", "high", "verdict", "note"),
    *("kind", "tail_probability"),
]
KINDS = ["statistical", "exact", "device"]
ONE_AT_A_TIME = {"formula": exact.formula, "exact": exact.exact, "unavailable": exact.unavailable}


def load_evidence(out: Publisher, devices: list[str] | None, departures: list[str]) -> Evidence:
    """Read every raw result that the rules need."""
    conventions = out.read("conventions/rates.csv").groupby("variant", sort=False)
    return Evidence(
        sweep=out.read("sweep/rates.csv"),
        pool=out.read("pool/rates.csv"),
        counts=out.read("resources.csv"),
        exact=out.read("exact_checks.json"),
        devices=load_devices(out, devices),
        conventions=dict(iter(conventions)),
        departures=departures,
    )


def judge(claims: list[Claim], evidence: Evidence) -> pd.DataFrame:
    """Make the ledger: a row for each claim, with our value, its range and the verdict."""
    found = {c.claim: ONE_AT_A_TIME[c.rule](c, evidence) for c in claims if c.rule in ONE_AT_A_TIME}
    statistics = [c for c in claims if c.rule in STATISTICS]
    measurements = [c for c in claims if c.kind == "device"]
    for group, judgements in (
        (statistics, judge_statistics(statistics, evidence)),
        (measurements, judge_devices(measurements, evidence.devices)),
    ):
        found |= {claim.claim: each for claim, each in zip(group, judgements, strict=True)}
    for claim in claims:
        if claim.claim not in found:
            raise InputError(f"the claim {claim.claim!r} has the unknown rule {claim.rule!r}")
    rows = (dict(claim) | {"kind": claim.kind} | asdict(found[claim.claim]) for claim in claims)
    return pd.DataFrame(rows)[COLUMNS]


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
    shown = {"claim": list(titles.values()), "paper": rows["paper"], "ours": rows["ours"]}
    return pd.DataFrame(shown | {"95% of our replications": ranges, "verdict": rows["verdict"]})


def ledger_findings(claims: list[Claim], ledger: pd.DataFrame) -> str:
    """Count the verdicts of each kind in words, and name the claims that differ."""
    lines = []
    for kind, counts in counts_by_kind(claims, ledger).set_index("kind").iterrows():
        verdicts = ", ".join(f"{count} '{name}'" for name, count in counts.items() if count)
        lines.append(f"Of {counts.sum()} distinct {kind} claims, the verdicts are {verdicts}.")
    distinct = counted_once(claims, ledger)
    differing = "; ".join(distinct.loc[distinct["verdict"] == DIFFERS, "claim"])
    return " ".join([*lines, f"What differs: {differing}." if differing else "Nothing differs."])
