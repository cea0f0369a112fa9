"""Check a folder's committed data against the runs that its settings ask for."""

import json
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from vqtsp.audit.multiverse.surveys import NAMING_COLUMNS
from vqtsp.problem.generate import numbered_instance
from vqtsp.problem.instance import Instance
from vqtsp.settings.config import Config, default_values
from vqtsp.settings.training import Task
from vqtsp.tasks.scoring import CELL
from vqtsp.tasks.storage import read_csv, read_instances
from vqtsp.workflow.keep import DECIMALS
from vqtsp.workflow.plan import all_work
from vqtsp.workflow.records import Settings

PROBABILITIES = ["p_optimal", "p_feasible", "mean_p_optimal", "mean_p_feasible"]
ROUNDING = 2 * 10**-DECIMALS


class Planned:
    """The tasks behind the data in `folder`, whose sweep has `counts` instances of each size.

    Attributes:
        tasks: Those of each study whose rates are in the data, by the name of its folder.
    """

    def __init__(self, folder: Path, settings: Settings, counts: dict[int, int]) -> None:
        values = default_values()
        for name, value in settings.items():
            section, _, key = name.partition(".")
            if name != "nmr.devices":  # they are stored without their addresses, and train nothing
                values[section] = values[section] | {key: value} if key else value
        self.config, self.data = Config.parse(values), folder / "data"
        work = all_work(self.config, counts)
        self._draws = {draw.folder: draw for draw in work.instances}
        self.tasks = {
            name: tasks for name, tasks in work.tasks.items() if self.rates_file(name).is_file()
        }

    def rates_file(self, study: str) -> Path:
        return self.data / study / "rates.csv"

    def instance(self, task: Task, number: int) -> Instance:
        """From its seed, or from the data if it is the user's own."""
        _, *folder, _ = task.table.parts
        if self.config.instances.files and not folder:
            return read_instances(self.data / task.table)[number]
        draw = self._draws["".join(folder)]
        return numbered_instance(task.n, number, draw.seed, draw.weights)


def data_faults(planned: Planned) -> Iterator[str]:
    """Whether the data are possible, complete and consistent. Row 1 follows the header."""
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
        place = ", ".join(f"{name} {value}" for name, value in zip(CELL, first, strict=True))
        yield f": {len(expected)} rows are missing, the first for {place}"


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
    return _rows((runs["success"] != is_optimal) & ~may_be_empty, "its tour has another success")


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
