"""Copy a raw result to the committed data, without the digits that no table shows."""

import csv
import io
import json
from pathlib import Path

from vqtsp.files import write_text

ROUNDED = {"p_optimal", "p_feasible", "mean_p_optimal", "mean_p_feasible", "mean_length_ratio"}
DECIMALS = 6
# Of a run, these are kept. The rest follows from them and the instance, or from the run's seed.
RUN_COLUMNS = ["ansatz", "n", "depth", "instance", "start", "tour", "success", "p_optimal"]


def run(result: Path, data: Path) -> None:
    """JSON gets a line for each value, so that a fault can be named by its line."""
    text = result.read_text(encoding="utf-8")
    if result.suffix == ".json":
        write_text(data, json.dumps(json.loads(text), indent=0) + "\n")
        return
    csv.field_size_limit(2**31 - 1)  # an instance can have very many optimal tours
    rows, kept = csv.DictReader(io.StringIO(text)), io.StringIO()
    is_runs = result.name == "runs.csv"
    columns = RUN_COLUMNS if is_runs else rows.fieldnames or []
    writer = csv.DictWriter(kept, columns, extrasaction="ignore", lineterminator="\n")
    writer.writeheader()
    for row in rows:
        for column in ROUNDED.intersection(columns):
            if cell := row[column]:
                row[column] = f"{float(cell):.{DECIMALS}f}".rstrip("0").rstrip(".")
        writer.writerow(row | {"tour": tour_text(row["tour"])} if is_runs else row)
    write_text(data, kept.getvalue())


def tour_text(tour: str) -> str:
    """From "[0, 2, 1]" to "0 2 1"."""
    return tour.strip("[]").replace(",", "")
