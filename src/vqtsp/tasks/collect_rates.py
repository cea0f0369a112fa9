"""Join the jobs of a study that is trained in bulk."""

from pathlib import Path

import pandas as pd

from vqtsp.tasks import join
from vqtsp.tasks.scoring import IDENTITY_COLUMNS, SCORE_COLUMNS, success_rates
from vqtsp.tasks.storage import write_csv


def run(tables: list[Path], rates: Path) -> None:
    """A study without jobs gets a table that has only its header."""
    if tables:
        join.run(tables, rates)
    else:
        write_csv(rates, success_rates(pd.DataFrame(columns=[*IDENTITY_COLUMNS, *SCORE_COLUMNS])))
