"""One workflow at a time in an output folder.

Snakemake's own lock outlives a killed run and then blocks the next. This one ends with its process.
"""

from functools import cache
from pathlib import Path

from filelock import FileLock, Timeout

from vqtsp.errors import InputError


@cache  # which keeps the lock alive, and lets this process ask again
def hold_folder(results: Path) -> object:
    """Lock the folder until this process ends."""
    results.mkdir(parents=True, exist_ok=True)
    lock = FileLock(results / ".lock")
    try:
        lock.acquire(blocking=False)
    except Timeout:
        raise InputError(f"another run of the workflow is writing to {results}") from None
    return lock
