"""What the page shows, gathered from the published tables. page/data.js describes its form."""

import json
import re
import shlex
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd
from pylatexenc.latex2text import LatexNodes2Text

from vqtsp.audit.verdicts.sets import terms
from vqtsp.paper.claims import STATISTICS, Claim, in_brief, load_claims
from vqtsp.paper.device_runs.tables import PROCESSING
from vqtsp.paper.instance_tables import MOST_TOURS, written_out
from vqtsp.publishing.style import ANSATZ_NAMES


class Grounds(NamedTuple):
    """A rule in words, the data that it reads, and the notebook that shows them."""

    rule: str
    files: list[str]
    notebook: str


INDICES = {"_2": "₂", "^2": "²", "^3": "³", "_i=0^M-1": "ᵢ₌₀ᴹ⁻¹ "}
POOLS = ["data/pool/rates.csv", "data/multiverse/screened.csv"]
NUMBER = Grounds(
    "The number is placed among our replications, each a set of ten new instances. An ansatz's "
    "means must fit one setting together. A minimum or maximum must lie in its own range.",
    POOLS,
    "multiverse",
)
DIRECTION = Grounds(
    "It must hold in 95% of our replications, each a set of ten new instances.", POOLS, "claims"
)
DEVICE = Grounds(
    "Only a recording from a device can check it. Emulated agreement is no evidence.",
    ["table_2.csv"],
    "nmr_experiment",
)
BY_RULE = {
    "formula": Grounds(
        "The formula must give the count of every built circuit.",
        ["data/resources.csv"],
        "resources",
    ),
    "exact": Grounds(
        "The quantity is computed from the gates or the Hamiltonian, and must equal the paper's.",
        ["data/exact_checks.json"],
        "claims",
    ),
    "lead_cause": Grounds(
        "One thing is changed at a time, and the lead is paired by instance, with a 95% interval.",
        ["lead.csv", "data/lead/encoding.csv"],
        "lead",
    ),
    "unavailable": Grounds("Nothing public can test it.", [], "instances"),
}


def explained(
    ledger: pd.DataFrame, circuits: pd.DataFrame, headline: pd.DataFrame
) -> list[dict[str, Any]]:
    """The ledger's rows with their grounds. The tables have the sweep's points and best depths."""
    claims, rows = {claim.claim: claim for claim in load_claims()}, []
    for row in ledger.to_dict("records"):
        claim = claims[row["claim"]]
        rows.append(
            row
            | _grounds(claim)._asdict()
            | {"paper": _in_print(claim, row["paper"]), "brief": in_brief(claim)}
            | {"id": re.sub(r"\W+", "-", claim.claim.casefold()).strip("-"), "main": claim.main}
            | {"unit": _unit(claim), "repeats": claim.repeats, "where": claim.where}
            | {"points": _points(claim, circuits, headline) if claim.rule in STATISTICS else []}
        )
    return rows


def _grounds(claim: Claim) -> Grounds:
    if claim.rule in STATISTICS:
        return DIRECTION if claim.is_direction else NUMBER
    return DEVICE if claim.kind == "device" else BY_RULE[claim.rule]


def _unit(claim: Claim) -> str:
    return "%" if claim.rule == "success" else " points" if claim.kind == "statistical" else ""


def _points(claim: Claim, circuits: pd.DataFrame, headline: pd.DataFrame) -> list[dict[str, str]]:
    """The points of the sweep from which the claim's value `ours` comes."""
    points, n = [], str(claim.where["n"])
    for ansatz, depth in terms(claim):
        own = circuits[(circuits["ansatz"] == ansatz) & (circuits["n"] == n)]
        own = own[own["depth"].astype(int) >= claim.where.get("since", 0)]
        if own.empty:
            continue
        if depth in ("worst", "highest"):
            rates = own[f"{claim.where['of']} success, %"].astype(float)
            depth = own["depth"][rates.idxmin() if depth == "worst" else rates.idxmax()]
        elif depth == "best":
            best = headline[(headline["ansatz"] == ansatz) & (headline["n"] == n)]
            depth = best["best depth"].item() or 0
        points += own.loc[own["depth"] == str(depth), ["ansatz", "n", "depth"]].to_dict("records")
    return points


def _in_print(claim: Claim, stated: str) -> str:
    """A formula of Table 1 is stated as code, and a ranking with the mitigations' keys."""
    if claim.rule == "formula":
        text = LatexNodes2Text().latex_to_text(claim.where["tex"])
        for marked, raised in INDICES.items():
            text = text.replace(marked, raised)
        return text.replace("-", "−")
    return stated.replace("ibu", "IBU")


# The page gets those of these that were published.
TABLES = [
    *("headline", "success_by_depth", "success_rates"),
    *("claim_distributions", "multiverse", "judge", "depth_law", "depth_law_control", "dimension"),
    *("table_2", "nmr_bands", "nmr_trajectories"),
]
RUN = ["ansatz", "n", "depth", "instance"]


def read_text_table(path: Path) -> pd.DataFrame:
    """Each cell as it is published."""
    return pd.read_csv(path, dtype=str, keep_default_na=False)


def gather_content(
    folder: Path, published: set[str], settings: dict[str, Any], rerun_options: str
) -> dict[str, Any]:
    """Read a supplementary folder. `published` names the tables that this configuration makes."""
    tables = {name: read_text_table(folder / f"{name}.csv") for name in TABLES if name in published}
    circuits = tables["success_by_depth"]
    sizes = circuits["n"].unique()
    ledger = read_text_table(folder / "claims.csv") if "claims" in published else None
    runs = read_text_table(folder / "data/sweep/runs.csv")
    devices = settings.get("nmr.devices", {})
    return {
        "tables": {name: table.to_dict("split", index=False) for name, table in tables.items()},
        "claims": [] if ledger is None else explained(ledger, circuits, tables["headline"]),
        "instances": {n: _instances(folder, n, runs[runs["n"] == n]) for n in sizes},
        "runs": _runs(runs),
        "commands": {
            ansatz: f"vqtsp rerun {rerun_options}--ansatz {shlex.quote(ansatz)}"
            for ansatz in circuits["ansatz"].unique()
        },
        "names": {
            "ansatz": ANSATZ_NAMES,
            "processing": PROCESSING,
            "device": {name: device["title"] or name for name, device in devices.items()},
        },
        "generated": not settings["instances.files"],
    }


def _instances(folder: Path, n: str, runs: pd.DataFrame) -> list[dict[str, Any]]:
    """Each with the `sums` of its shortest tours, and of those that its runs `found`."""
    instances = []
    for row in read_text_table(folder / f"data/instances/n{n}.csv").to_dict("records"):
        sums = [_added(row, tour) for tour in json.loads(row["optimal_tours"])[:MOST_TOURS]]
        tours = runs.loc[runs["instance"] == row["instance"], "tour"].unique()
        found = {tour: _added(row, [*map(int, tour.split())]) for tour in tours}
        instances.append(written_out(**row)._asdict() | {"sums": sums, "found": found})
    return instances


def _added(instance: dict[str, str], tour: list[int]) -> str:
    """Any tour is added up as the supplement adds up the first of the shortest."""
    return written_out(**instance | {"optimal_tours": json.dumps([tour])}).sum


def _runs(runs: pd.DataFrame) -> dict[str, str]:
    """The runs of each circuit and instance, as lines that only their view takes apart."""
    lines = runs["start"].str.cat(runs[["tour", "success", "p_optimal"]], sep=",")
    cells = lines.groupby([runs[column] for column in RUN], sort=False)
    return {"/".join(cell): "\n".join(own) for cell, own in cells}
