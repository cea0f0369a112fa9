"""A stamp for each output, which says what made it. They are kept with the results."""

import json
import os
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from vqtsp.files import write_text


class Stamp(NamedTuple):
    """Digests of an output and its origin. Until its job has ended well, it has no `command`."""

    content: str
    command: str
    inputs: str
    reads: dict[str, str]  # the content of those inputs that other jobs wrote, by name


class Stamps(dict[str, Stamp]):
    """The stamps, by the path of their output within the output folder.

    The file has a line for each change, so that a job costs two short writes. A line that cannot be
    read, as after a kill, is no stamp, and its output is made again.
    """

    def __init__(self, file: Path) -> None:
        self._file = file
        for line in file.read_bytes().splitlines() if file.exists() else []:
            with suppress(ValueError, TypeError, KeyError):
                fields = json.loads(line)
                self[fields["file"]] = Stamp(**fields["stamp"])

    def record(self, changes: dict[str, Stamp]) -> None:
        """Change some stamps, and wait until the disk has them."""
        self.update(changes)
        with self._file.open("ab") as file:
            file.write(_lines(changes).encode())
            file.flush()
            os.fsync(file.fileno())

    def compact(self) -> None:
        """Write the file anew, without the lines that are superseded or torn."""
        write_text(self._file, _lines(self))


def _lines(stamps: dict[str, Stamp]) -> str:
    records = ({"file": name, "stamp": stamp._asdict()} for name, stamp in stamps.items())
    return "".join(json.dumps(record) + "\n" for record in records)
