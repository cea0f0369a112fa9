"""Raw results on disk: tables as CSV, and angles as NumPy archives."""

import zipfile
from collections.abc import Iterable
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from vqtsp.files import atomic
from vqtsp.settings.task import Task


def angles_key(task: Task, instance: int) -> str:
    """The name of an array with one row for each start."""
    return f"{task.variant}/{task.ansatz}/n{task.instances.n}/L{task.depth}/{instance}"


def write_csv(path: Path, table: pd.DataFrame) -> None:
    with atomic(path) as scratch:
        table.to_csv(scratch, index=False, lineterminator="\n")


def read_csv(path: Path) -> pd.DataFrame:
    return pd.read_csv(path, keep_default_na=False, na_values=[""])


def write_arrays(path: Path, arrays: Iterable[tuple[str, NDArray]]) -> None:
    """Like `numpy.savez`, but with one array in memory at a time."""
    with atomic(path) as scratch, zipfile.ZipFile(scratch, "w") as archive:
        for name, array in arrays:
            with archive.open(f"{name}.npy", "w", force_zip64=True) as entry:
                np.lib.format.write_array(entry, array, allow_pickle=False)
