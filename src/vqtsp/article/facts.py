"""Gather what the notebooks published, as the plain data that article/style.typ reads."""

import csv
import json
from pathlib import Path
from typing import Any

from vqtsp.article.prose import write_prose
from vqtsp.audit.verdicts.base import LEVEL
from vqtsp.paper.instances.layout import entries, written_out
from vqtsp.publishing.markup import blocks


def gather_facts(
    root: Path, items: dict[str, dict[str, str]], settings: dict[str, Any]
) -> dict[str, Any]:
    """Read the tables and findings under `root`.

    `items` has the notebook and the caption of each published path, and `settings` those parts of
    the configuration that the documents state.
    """
    notebooks = list(dict.fromkeys(item["notebook"] for item in items.values()))
    findings = {}
    tables: dict[str, dict[str, Any]] = {}
    for mark in (mark for name in notebooks for mark in _marks(root, name)):
        if "finding" in mark:
            findings[mark["finding"]] = blocks(mark["text"])
        elif "table" in mark:
            rows = _rows(root / "supplementary" / f"{mark['table']}.csv")
            tables[mark["table"]] = {"caption": _unnumbered(mark["caption"]), "rows": rows}
    records = {name: _records(table["rows"]) for name, table in tables.items()}
    return {
        "settings": settings,
        "notebooks": notebooks,
        "items": items,
        "findings": findings,
        "tables": tables,
        "rules": {"level": round(100 * LEVEL)},
        "instances": {
            name: [each._asdict() for each in entries(table["rows"])]
            for name, table in tables.items()
            if name.startswith("table_s")
        },
        "nmr_instances": _nmr_instances(tables.get("nmr_setup", {}).get("rows", [[]])),
        "calibrations": _calibrations(records.get("nmr_calibration", [])),
        "prose": write_prose(records, items, settings) if "headline" in records else {},
    }


def _marks(root: Path, notebook: str) -> list[dict[str, Any]]:
    """What `Publisher.table` and `answer` noted beside the outputs of an executed notebook."""
    executed = root / "notebooks" / "executed" / f"{notebook}.ipynb"
    cells = json.loads(executed.read_bytes())["cells"]
    return [output.get("metadata", {}) for cell in cells for output in cell.get("outputs", [])]


def _rows(path: Path) -> list[list[str]]:
    csv.field_size_limit(2**31 - 1)  # an instance can have very many optimal tours
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.reader(file))


def _records(rows: list[list[str]]) -> list[dict[str, str]]:
    header, *body = rows
    return [dict(zip(header, row, strict=True)) for row in body]


def _unnumbered(caption: str) -> str:
    """A caption may open with the paper's number for its table, and a document has its own."""
    number, _, rest = caption.partition(". ")
    if not number.startswith("Table "):
        return caption
    return rest if number.startswith("Table S") else f"{rest} Compare the paper's {number}."


def _nmr_instances(setup: list[list[str]]) -> list[dict[str, Any]]:
    """The distinct instances in the table of the set-up, which has a column for each device."""
    names, *columns = list(zip(*setup, strict=True)) or [()]
    settings = [dict(zip(names, column, strict=True)) for column in columns]
    keys = "distance matrix", "optimal length", "optimal tours"
    distinct = dict.fromkeys(tuple(each[key] for key in keys) for each in settings)
    return [written_out(*instance)._asdict() for instance in distinct]


def _calibrations(rows: list[dict[str, str]]) -> list[dict[str, Any]]:
    matrices: dict[str, list[list[str]]] = {}
    for row in rows:
        label = f"{row['device']}, {row['processing']} ({row['data']})"
        readings = [f"{float(p):.4f}" for column, p in row.items() if column.startswith("read ")]
        matrices.setdefault(label, []).append(readings)
    return [{"label": label, "matrix": matrix} for label, matrix in matrices.items()]
