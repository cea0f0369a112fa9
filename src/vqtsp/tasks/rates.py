"""Carry out tasks, and keep only the rates for each instance. A run follows from its seed."""

from pathlib import Path

import pandas as pd

from vqtsp.settings.tasks import Task
from vqtsp.tasks.scoring import success_rates
from vqtsp.tasks.storage import read_tables_of, write_csv
from vqtsp.tasks.train import run_task


def run(tasks: list[Task], instances: list[Path], table: Path) -> None:
    """Train on the tables that the rule declares as `instances`, and on no others."""
    declared, rates = read_tables_of(tasks, instances), []
    for task in tasks:
        outcomes, _ = run_task(task, declared[task.table])
        rates.append(success_rates(outcomes))
    write_csv(table, pd.concat(rates))
