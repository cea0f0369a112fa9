"""The control of the scaling study: the best of as many random tours as training may take steps."""

from pathlib import Path

import pandas as pd

from vqtsp.problem.tours import all_lengths, is_shortest
from vqtsp.tasks.storage import read_instances, write_csv


def run(instances: Path, guesses: int, table: Path) -> None:
    """Write for each instance the exact chance, in percent, that the best guess is optimal."""
    rows = []
    for index, instance in read_instances(instances).items():
        miss = 1 - is_shortest(all_lengths(instance)).mean()
        success = 100 * (1 - miss**guesses)
        rows.append({"n": instance.n, "instance": index, "guesses": guesses, "success": success})
    write_csv(table, pd.DataFrame(rows))
