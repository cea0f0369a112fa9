"""Join tables that have the same columns, with one in memory at a time."""

from pathlib import Path

from vqtsp.files import atomic


def run(tables: list[Path], joined: Path) -> None:
    with atomic(joined) as scratch, scratch.open("wb") as file:
        for index, table in enumerate(tables):
            text = table.read_bytes()
            file.write(text.partition(b"\n")[2] if index else text)
