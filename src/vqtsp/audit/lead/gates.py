"""The angles and lean gates of the trained circuits. Each wiring of one-hot is counted itself."""

from pathlib import Path

import pandas as pd

from vqtsp.audit.lead.names import CONTROL
from vqtsp.paper.resources.transpiled import transpiled_counts
from vqtsp.problem.instance import blank_instance
from vqtsp.settings.tasks import Task
from vqtsp.tasks.storage import write_csv
from vqtsp.tasks.with_torch import build_ansatz


def run(tasks: list[Task], table: Path) -> None:
    """Write a row for each task, but for those of the control, which needs no quantum gates."""
    rows = [
        {"variant": task.variant, "ansatz": task.ansatz, "n": task.n, "depth": task.depth}
        | transpiled_counts(build_ansatz(task, blank_instance(task.n)), lean=True)
        for task in tasks
        if task.ansatz != CONTROL
    ]
    write_csv(table, pd.DataFrame(rows))
