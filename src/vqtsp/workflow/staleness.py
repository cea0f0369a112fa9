"""Whether outputs are what their job would make now. Only content counts: no date, and no path."""

import hashlib
import os
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from vqtsp.workflow.parameters import described
from vqtsp.workflow.stamps import Stamp, Stamps

FOLDERS = ("results/", "figures/", "supplementary/", "notebooks/executed/")
NO_STAMP = "it has no record of a finished job"


@dataclass(frozen=True)
class Step:
    """A job, with its paths as the rules spell them."""

    command: str  # before its parameters and paths are filled in
    settings: list[Any]
    inputs: list[str]
    outputs: list[str]


def is_published(name: str) -> bool:
    """Whether the output of this name is for readers, and no raw result."""
    return not name.startswith("results/")


class OutputFolder:
    """An output folder and its stamps, for one run of the workflow."""

    def __init__(self, root: Path) -> None:
        self.stamps = Stamps(root / "results" / "stamps.jsonl")
        self._root = root.resolve()
        self._prefix = "" if root == Path() else f"{root.as_posix()}/"
        self._folders = tuple(self._prefix + folder for folder in FOLDERS)
        self._seen: dict[str, str] = {}

    def name(self, path: str) -> str:
        """An output's path within the folder."""
        return path.removeprefix(self._prefix)

    def path(self, name: str) -> str:
        """An output's path as the rules spell it."""
        return self._prefix + name

    def content(self, path: str) -> str:
        """The digest of a file, as this run found or made it.

        An output that was deleted keeps its last, so that what was made from it still stands.
        """
        if path not in self._seen:
            stamp = self.stamps.get(self.name(path))
            self._seen[path] = _digest_of_file(path) or (stamp.content if stamp else "")
        return self._seen[path]

    def fault(self, step: Step) -> str | None:
        """Why the step must run. Snakemake adds the steps after it, and those that lack outputs."""
        now = self._origin(step)
        for path in step.outputs:
            stamp = self.stamps.get(self.name(path))
            if not stamp or not stamp.command:
                return NO_STAMP
            if stamp.inputs != now.inputs:
                return "its inputs or sources have changed"
            if stamp.command != now.command:
                return "its settings or its command have changed"
        # Git puts committed files in their place, and those must not pass for ours.
        if any(is_published(self.name(path)) for path in self.edited(step)):
            return "what it published has been replaced"
        return None

    def edited(self, step: Step) -> list[str]:
        """Those outputs of a stamped step that are not as it left them."""
        stamps = {path: self.stamps[self.name(path)] for path in step.outputs}
        return [path for path, stamp in stamps.items() if self.content(path) != stamp.content]

    def begin(self, step: Step) -> None:
        """Void the step's stamps, so that they never vouch for what a killed job has left."""
        void = Stamp("", "", "", {})
        names = map(self.name, step.outputs)
        self.stamps.record({n: self.stamps.get(n, void)._replace(command="") for n in names})

    def end(self, step: Step) -> None:
        """Stamp the outputs of a step that has ended well."""
        stamp = self._origin(step)
        if any(_digest_of_file(path) != self.content(path) for path in step.inputs):
            stamp = stamp._replace(command="")  # the job may have read either version
        made = {path: _digest_of_file(path) for path in step.outputs}
        self._seen |= made
        self.stamps.record(
            {self.name(path): stamp._replace(content=new) for path, new in made.items() if new}
        )

    def _origin(self, step: Step) -> Stamp:
        """Other inputs than results count without their names, which also set their order."""
        results = [path for path in step.inputs if path.startswith(self._folders)]
        reads = {self.name(path): self.content(path) for path in results}
        contents = sorted(map(self.content, step.inputs))
        command = [step.command, step.settings, [self.name(path) for path in step.outputs]]
        return Stamp(
            content="",
            command=_digest(described(command, partial(self._describe, step))),
            inputs=_digest(repr([reads, contents])),
            reads=reads,
        )

    def _describe(self, step: Step, path: Path) -> str:
        """A path among the settings, in words that outlast a move and another spelling."""
        spelt, folder, real = path.as_posix(), f"{path.as_posix()}/", path.resolve()
        if real == self._root:
            return "the output folder"
        if folder.startswith(self._folders):
            return self.name(spelt)
        if spelt in step.inputs:
            return self.content(spelt)
        if any(file.startswith(folder) for file in step.inputs):
            return "a folder of inputs"
        return os.path.relpath(real)


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def _digest_of_file(path: str) -> str:
    try:
        return hashlib.sha256(Path(path).read_bytes()).hexdigest()
    except FileNotFoundError:
        return ""
