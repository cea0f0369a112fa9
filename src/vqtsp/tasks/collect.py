"""Join the jobs of a study: every run, every angle, and the rates for each instance."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from vqtsp.tasks import join
from vqtsp.tasks.scoring import IDENTITY_COLUMNS, SCORE_COLUMNS, success_rates
from vqtsp.tasks.storage import read_csv, write_arrays, write_csv


def _arrays(archives: list[Path]) -> Iterator[tuple[str, NDArray]]:
    for path in archives:
        with np.load(path) as archive:
            yield from archive.items()


def run(tables: list[Path], archives: list[Path], runs: Path, angles: Path, rates: Path) -> None:
    """Write the study's three files from its jobs' tables and archives of angles.

    A study without jobs gets tables that have only their headers.
    """
    if tables:
        join.run(tables, runs)
    else:
        write_csv(runs, pd.DataFrame(columns=[*IDENTITY_COLUMNS, *SCORE_COLUMNS]))
    write_arrays(angles, _arrays(archives))
    write_csv(rates, pd.concat(success_rates(read_csv(table)) for table in tables or [runs]))
