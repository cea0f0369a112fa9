"""Gather what the notebooks published, as the plain data that article/lookup.typ reads."""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from vqtsp.paper.claims import find_claims
from vqtsp.paper.instance_tables import entries, written_out
from vqtsp.project import PROJECT
from vqtsp.publishing.style import ANSATZ_NAMES, OBJECTIVE_NAMES, snapshot_name
from vqtsp.publishing.tables import read_table
from vqtsp.settings.config import load_config

LOCK = PROJECT / "envs/requirements.txt"
MOST_QUOTED_ROWS = 1000  # a longer CSV file is data, from which no document quotes
LONGEST_VALUE = 100  # characters; a longer group of settings is listed one by one


def gather_facts(
    root: Path, items: dict[str, dict[str, str]], settings: dict[str, Any]
) -> dict[str, Any]:
    """Read the tables under `root`.

    `items` has the notebook and the caption of each published path, and `settings` the stored ones,
    by their dotted names.
    """
    notebooks = list(dict.fromkeys(item["notebook"] for item in items.values()))
    tables: dict[str, dict[str, Any]] = {}
    for mark in (mark for name in notebooks for mark in _marks(root, name) if "table" in mark):
        rows = read_table(root / "supplementary" / f"{mark['table']}.csv")
        tables[mark["table"]] = {"caption": _unnumbered(mark["caption"]), "rows": rows}
    for path in (Path(path) for path in items if path.endswith(".csv")):
        if len(rows := read_table(root / path)) <= MOST_QUOTED_ROWS:
            name = path.relative_to("supplementary").with_suffix("").as_posix()
            tables[name] = {"caption": items[path.as_posix()]["caption"], "rows": rows}
    return {
        "settings": settings,
        "listed_settings": list(_listed(settings)),
        "notebooks": notebooks,
        "items": items,
        "tables": tables,
        "names": _proper_names(settings),
        "formulas": {claim.paper: claim.where["tex"] for claim in find_claims("formula")},
        "software": dict(re.findall(r"(?m)^([\w-]+)==([\d.]+)", LOCK.read_text("utf-8"))),
        "instances": {
            name: [each._asdict() for each in entries(table["rows"])]
            for name, table in tables.items()
            if name.startswith("table_s")
        },
        "nmr_instances": _nmr_instances(tables.get("nmr_setup", {}).get("rows", [])),
        "calibrations": _calibrations(tables.get("nmr_calibration", {}).get("rows", [[]])),
    }


def _proper_names(settings: dict[str, Any]) -> dict[str, str]:
    """What a cell that holds a name from the code says in print."""
    devices = settings.get("nmr.devices", {})
    snapshots = settings.get("extensions.noise", {}).get("snapshots", [])
    return (
        ANSATZ_NAMES
        | OBJECTIVE_NAMES
        | {"ibu": "IBU"}
        | {name: snapshot_name(name) for name in snapshots}
        | {name: device.title or name for name, device in load_config().nmr.devices.items()}
        | {name: device["title"] or name for name, device in devices.items()}
    )


def _listed(settings: dict[str, Any], within: str = "") -> Iterator[tuple[str, str]]:
    """Each setting's dotted name, and its value as a configuration would have it."""
    for name, value in settings.items():
        if isinstance(value, dict) and len(str(value)) > LONGEST_VALUE:
            yield from _listed(value, f"{within}{name}.")
        elif value is not None:
            yield within + name, json.dumps(value, ensure_ascii=False).replace('"', "")


def _marks(root: Path, notebook: str) -> list[dict[str, Any]]:
    """What `Publisher.table` noted beside the outputs of an executed notebook."""
    executed = root / "notebooks" / "executed" / f"{notebook}.ipynb"
    cells = json.loads(executed.read_bytes())["cells"]
    return [output.get("metadata", {}) for cell in cells for output in cell.get("outputs", [])]


def _unnumbered(caption: str) -> str:
    """A caption may open with the paper's number for its table, and a document has its own."""
    number, _, rest = caption.partition(". ")
    if not number.startswith("Table "):
        return caption
    return rest if number.startswith("Table S") else f"{rest} Compare the paper's {number}."


def _nmr_instances(setup: list[list[str]]) -> list[dict[str, Any]]:
    """The distinct instances in the table of the set-up, which has a column for each device."""
    rows = {name: cells for name, *cells in setup}
    wanted = (rows.get(name, []) for name in ("distance matrix", "optimal length", "optimal tours"))
    distinct = dict.fromkeys(zip(*wanted, strict=True))
    return [written_out(*instance)._asdict() for instance in distinct]


def _calibrations(rows: list[list[str]]) -> list[dict[str, Any]]:
    header, *body = rows
    matrices: dict[tuple[str, ...], list[list[str]]] = {}
    for row in (dict(zip(header, cells, strict=True)) for cells in body):
        readings = [f"{float(p):.4f}" for column, p in row.items() if column.startswith("read ")]
        matrices.setdefault((row["device"], row["processing"], row["data"]), []).append(readings)
    return [{"label": label, "matrix": matrix} for label, matrix in matrices.items()]
