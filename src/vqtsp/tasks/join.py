"""Join tables that have the same columns, with one in memory at a time."""

from pathlib import Path

from vqtsp.files import atomic


def run(tables: list[Path], joined: Path) -> None:
    """Write the first table's header, and then every table's rows."""
    with atomic(joined) as scratch, scratch.open("wb") as file:
        for index, table in enumerate(tables):
            header, newline, rows = table.read_bytes().partition(b"\n")
            file.write(rows if index else header + newline + rows)
