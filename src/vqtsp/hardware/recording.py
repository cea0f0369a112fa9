"""The append-only file of one trajectory's measurements. docs/formats.md describes it."""

import fcntl
import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, BinaryIO

from vqtsp.errors import InputError
from vqtsp.hardware.source import Origin
from vqtsp.settings.base import Section, Whole
from vqtsp.settings.nmr import Experiment

FORMAT, VERSION = "vqtsp-nmr-recording", 1
_OPENING = json.dumps({"format": FORMAT}).encode()[:-1]


class Entry(Section):
    job: Whole
    step: str
    angles: list[float]
    result: Any
    discarded: str | None = None
    time: str | None = None


@dataclass
class Recording:
    path: Path
    origin: Origin | None = None
    experiment: Experiment | None = None
    entries: list[Entry] = field(default_factory=list)  # those that count, in order
    whole_bytes: int = 0  # anything after these is the torn end of a write


def read_recording(path: Path) -> Recording:
    recording, data = Recording(path), path.read_bytes()
    for number, line in enumerate(data.splitlines(keepends=True), start=1):
        try:
            fields = json.loads(line) if line.strip() else None
        except (ValueError, RecursionError):
            ours = number > 1 or _OPENING.startswith(line[: len(_OPENING)])
            if ours and recording.whole_bytes + len(line) == len(data) and line[-1:] != b"\n":
                break
            fault = f"line {number} is damaged" if ours else "it is not an NMR recording"
            raise InputError(f"{path}: {fault}") from None
        try:
            if line.strip():
                _take(recording, fields)
        except InputError as error:
            raise InputError(f"{path}, line {number}: {error}") from None
        recording.whole_bytes += len(line)
    return recording


def _take(recording: Recording, fields: Any) -> None:
    if not isinstance(fields, dict) or (not recording.origin and fields.get("format") != FORMAT):
        raise InputError("this is no part of an NMR recording")
    if not recording.origin:
        if fields.get("version") != VERSION:
            raise InputError(
                f"format version {fields.get('version')!r} is unknown: this vqtsp reads {VERSION}"
            )
        recording.experiment = Experiment.parse(fields.get("experiment"))
        recording.origin = Origin.parse({k: fields[k] for k in Origin.model_fields if k in fields})
    elif "recalibrate" in fields:
        recording.entries.clear()
    elif not (entry := Entry.parse(fields)).discarded:
        recording.entries.append(entry)


class Appender:
    """Each line is on disk when its call returns."""

    def __init__(self, file: BinaryIO, recording: Recording) -> None:
        self._file, self.recording, self._mended = file, recording, False

    def begin(self, origin: Origin, experiment: Experiment) -> None:
        head = {"format": FORMAT, "version": VERSION} | origin.model_dump(exclude_none=True)
        self._append(head | {"experiment": experiment.model_dump()})
        folder = os.open(self.recording.path.parent, os.O_RDONLY)
        try:
            os.fsync(folder)  # or a power cut could lose the file's name
        finally:
            os.close(folder)

    def add(self, entry: Entry) -> None:
        self._append(entry.model_dump(exclude_defaults=True))

    def recalibrate(self, reason: str) -> None:
        self._append({"recalibrate": reason})

    def _append(self, fields: dict[str, Any]) -> None:
        if not self._mended:
            self._mend()
        self._file.write(json.dumps(fields, allow_nan=False).encode() + b"\n")
        self._file.flush()
        os.fsync(self._file.fileno())
        _take(self.recording, fields)

    def _mend(self) -> None:
        """Drop half a line. A line that lacks only its newline is a measurement, and stays."""
        self._file.truncate(self.recording.whole_bytes)
        self._file.seek(max(0, self.recording.whole_bytes - 1))
        if self._file.read(1) not in (b"", b"\n"):
            self._file.write(b"\n")
        self._mended = True


@contextmanager
def appending(path: Path) -> Iterator[Appender]:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("a+b") as file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError(f"another run is writing to {path}") from None
        try:
            yield Appender(file, read_recording(path))
        finally:
            if path.is_file() and not path.stat().st_size:
                path.unlink()
