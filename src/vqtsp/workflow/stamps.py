"""A stamp for each output, which says what made it. Only content counts: no date, and no path."""

import hashlib
import json
from pathlib import Path
from typing import NamedTuple

from vqtsp.files import write_text

FOLDERS = ("results/", "figures/", "supplementary/", "notebooks/executed/")


class Stamp(NamedTuple):
    """What a job that ended well wrote of one of its outputs. All of it is digests."""

    job: str  # its function, settings and sources, and the names of its files
    content: str
    reads: dict[str, str]  # what it read of other jobs' outputs, by name


def digest(data: bytes) -> str:
    """Line ends do not count, since git may change them."""
    return hashlib.sha256(data.replace(b"\r\n", b"\n")).hexdigest()[:24]


def digest_of_file(path: str | Path) -> str:
    """It is empty if there is no such file."""
    try:
        return digest(Path(path).read_bytes())
    except (FileNotFoundError, NotADirectoryError, IsADirectoryError):
        return ""


def is_published(name: str) -> bool:
    """Whether the output of this name is for readers, and no raw result."""
    return not name.startswith("results/")


class OutputFolder:
    """An output folder and its stamps. An output's *name* is its path within the folder."""

    def __init__(self, root: Path) -> None:
        self.root, self._stamps = root, root / "results" / "stamps"
        self._prefix = "" if root == Path() else f"{root.as_posix()}/"

    def name(self, path: str) -> str | None:
        """The name of a path as the rules spell it, or None if it is no output."""
        name = path.removeprefix(self._prefix)
        return name if path.startswith(self._prefix) and name.startswith(FOLDERS) else None

    def stamp(self, name: str) -> Stamp | None:
        """One that cannot be read is none, and its output is made again."""
        try:
            return Stamp(**json.loads((self._stamps / f"{name}.json").read_bytes()))
        except (OSError, ValueError, TypeError):
            return None

    def stamps(self) -> dict[str, Stamp]:
        files = (path.relative_to(self._stamps) for path in self._stamps.rglob("*.json"))
        names = sorted(file.with_suffix("").as_posix() for file in files)
        return {name: stamp for name in names if (stamp := self.stamp(name))}

    def content(self, name: str) -> str:
        """An output's digest. A deleted one keeps its last, so that what rests on it stands."""
        if found := digest_of_file(self.root / name):
            return found
        stamp = self.stamp(name)
        return stamp.content if stamp else ""

    def is_foreign(self, name: str) -> bool:
        """Whether the file is not what its own job wrote."""
        stamp = self.stamp(name)
        return not stamp or stamp.content != self.content(name)

    def void(self, name: str) -> None:
        """Remove a stamp, so that it never vouches for what a killed job has left."""
        (self._stamps / f"{name}.json").unlink(missing_ok=True)

    def vouch(self, name: str, job: str, reads: dict[str, str]) -> None:
        """Stamp an output as it is now."""
        stamp = Stamp(job, digest_of_file(self.root / name), reads)
        write_text(self._stamps / f"{name}.json", json.dumps(stamp._asdict()))
