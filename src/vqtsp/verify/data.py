"""Whether the data are possible, complete, and consistent with each other.

Each fault names its file and row. The first row after the header is row 1.
"""

import json
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from vqtsp.audit.multiverse.columns import NAMING_COLUMNS
from vqtsp.settings.tasks import Task
from vqtsp.tasks.storage import read_csv
from vqtsp.verify.planned import Planned
from vqtsp.workflow.keep import DECIMALS

CELL = ["variant", "ansatz", "n", "depth", "instance"]
PROBABILITIES = ["p_optimal", "p_feasible", "mean_p_optimal", "mean_p_feasible"]
ROUNDING = 2 * 10**-DECIMALS


def data_faults(planned: Planned) -> Iterator[str]:
    """Check every table of the data."""
    for path in sorted(planned.data.rglob("*.csv")):
        name, study = f"data/{path.relative_to(planned.data).as_posix()}", path.parent.name
        try:
            table = read_csv(path)
            faults = list(_impossible(table))
            if path.name == "rates.csv" and study in planned.tasks:
                faults += _unplanned(table, planned.tasks[study])
            if path.name == "runs.csv":
                faults += _wrongly_scored(table, planned.data)
                faults += _unlike_the_rates(table, read_csv(planned.rates_file(study)))
        except (OSError, ValueError, TypeError, LookupError) as error:
            faults = [f": cannot be checked ({error})"]
        yield from (name + fault for fault in faults)


def _rows(is_wrong: pd.Series, fault: str) -> Iterator[str]:
    return (f", row {index + 1}: {fault}" for index in np.flatnonzero(is_wrong))


def _impossible(table: pd.DataFrame) -> Iterator[str]:
    is_survey = set(NAMING_COLUMNS) <= set(table)
    counts = table.drop(columns=NAMING_COLUMNS) if is_survey else table.filter(["successes"])
    if "runs" in table:
        is_possible = counts.ge(0) & counts.le(table["runs"], axis=0) & (counts % 1 == 0)
        yield from _rows(~is_possible.all(axis=1), "an impossible number of successes")
    chances = table.filter(PROBABILITIES)
    yield from _rows(~(chances.ge(0) & chances.le(1)).all(axis=1), "an impossible probability")


def _described(cell: tuple) -> str:
    return ", ".join(f"{name} {value}" for name, value in zip(CELL, cell, strict=True))


def _unplanned(rates: pd.DataFrame, tasks: list[Task]) -> Iterator[str]:
    """The rates must have one row for each circuit and instance that the settings ask for."""
    expected = {
        (task.variant, task.ansatz, task.n, task.depth, instance): task.starts
        for task in tasks
        for instance in task.instances
    }
    for number, (*cell, runs) in enumerate(rates[[*CELL, "runs"]].to_numpy(), start=1):
        if expected.pop(tuple(cell), None) != runs:
            yield f", row {number}: it stands twice, or the settings ask for no such runs"
    if expected:
        first, *_ = expected
        yield f": {len(expected)} rows are missing, the first for {_described(first)}"


def _wrongly_scored(runs: pd.DataFrame, data: Path) -> Iterator[str]:
    """A run succeeds if its tour is among its instance's optimal ones, and has any probability."""
    optimal = {
        (n, row.instance, " ".join(map(str, tour)))
        for n in runs["n"].unique()
        for row in read_csv(data / f"instances/n{n}.csv").itertuples()
        for tour in json.loads(row.optimal_tours)
    }
    is_optimal = pd.MultiIndex.from_frame(runs[["n", "instance", "tour"]]).isin(optimal)
    may_be_empty = is_optimal & (runs["p_optimal"] == 0) & (runs["success"] == 0)
    yield from _rows(
        (runs["success"] != is_optimal) & ~may_be_empty, "its tour has another success"
    )


def _unlike_the_rates(runs: pd.DataFrame, rates: pd.DataFrame) -> Iterator[str]:
    """The runs must add up to the rates."""
    _, *cell = CELL
    summed = runs.groupby(cell).agg(
        runs=("start", "nunique"),
        successes=("success", "sum"),
        mean_p_optimal=("p_optimal", "mean"),
    )
    listed = rates.set_index(cell)[summed.columns]
    agrees = (summed.reindex(listed.index) - listed).abs().le(ROUNDING).all(axis=1)
    for index in np.flatnonzero(~agrees):
        yield f": its runs do not add up to row {index + 1} of rates.csv"
