"""Join the jobs of a study: every run, every angle, and the rates for each instance."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from vqtsp.tasks import join
from vqtsp.tasks.scoring import IDENTITY_COLUMNS, SCORE_COLUMNS
from vqtsp.tasks.storage import read_csv, write_arrays, write_csv


def success_rates(runs: pd.DataFrame) -> pd.DataFrame:
    """From a row for each run to a row for each circuit and instance."""
    ratio = (runs["length"] / runs["optimal_length"]).where(runs["success"] == 0, 1.0)
    return (
        runs.assign(ratio=ratio)
        .groupby(["variant", "ansatz", "n", "depth", "instance"], sort=False)
        .agg(
            runs=("success", "size"),
            successes=("success", "sum"),
            mean_p_optimal=("p_optimal", "mean"),
            mean_length_ratio=("ratio", "mean"),
            mean_p_feasible=("p_feasible", "mean"),
        )
        .reset_index()
    )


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
