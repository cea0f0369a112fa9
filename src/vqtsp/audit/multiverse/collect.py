"""Join the tables of the multiverse's jobs."""

from pathlib import Path

from vqtsp.audit.multiverse.columns import NAMING_COLUMNS
from vqtsp.files import write_text
from vqtsp.tasks import join


def run(tables: list[Path], joined: Path) -> None:
    """A pool with neither of the paper's ansätze has no jobs, and gets only a header."""
    if tables:
        join.run(tables, joined)
    else:
        write_text(joined, ",".join(NAMING_COLUMNS) + "\n")
