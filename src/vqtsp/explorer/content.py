"""What the page shows, gathered from the published tables. page/data.js describes its form."""

import json
import shlex
from pathlib import Path
from typing import Any

import pandas as pd

from vqtsp.explorer.claims import explained
from vqtsp.paper.instances.layout import MOST_TOURS, written_out
from vqtsp.paper.nmr.tables import PROCESSING
from vqtsp.publishing.style import ANSATZ_NAMES

# The page gets those of these that were published.
TABLES = [
    *("headline", "success_by_depth", "success_rates"),
    *("main_claims", "verdict_counts", "claim_distributions", "multiverse"),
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
    devices = settings.get("nmr.devices", {})
    return {
        "tables": {name: table.to_dict("split", index=False) for name, table in tables.items()},
        "claims": [] if ledger is None else explained(ledger, circuits, tables["headline"]),
        "instances": {n: _instances(folder / f"data/instances/n{n}.csv") for n in sizes},
        "runs": _runs(read_text_table(folder / "data/sweep/runs.csv")),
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


def _instances(path: Path) -> list[dict[str, Any]]:
    instances = []
    for row in read_text_table(path).to_dict("records"):
        tours = json.loads(row["optimal_tours"])
        # Each tour is added up as the supplement adds up the first.
        one_each = (row | {"optimal_tours": json.dumps([tour])} for tour in tours[:MOST_TOURS])
        sums = [written_out(**cells).sum for cells in one_each]
        instances.append(written_out(**row)._asdict() | {"sums": sums})
    return instances


def _runs(runs: pd.DataFrame) -> dict[str, str]:
    """The runs of each circuit and instance, as lines that only their view takes apart."""
    lines = runs["start"].str.cat(runs[["tour", "success", "p_optimal"]], sep=",")
    cells = lines.groupby([runs[column] for column in RUN], sort=False)
    return {"/".join(cell): "\n".join(own) for cell, own in cells}
