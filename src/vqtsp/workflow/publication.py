"""Keep the published files of one run, or else say which are not.

supplementary/digests.json has the digest of every published file, and of the published files that
it was made from. Unlike the stamps it is committed, so it serves a fresh clone too.
"""

import json
import textwrap
from collections.abc import Collection, Iterable
from contextlib import suppress
from pathlib import Path
from typing import Literal

from vqtsp.errors import InputError
from vqtsp.files import write_text
from vqtsp.settings.base import Section
from vqtsp.settings.config import Config
from vqtsp.workflow.catalogue import Notebook
from vqtsp.workflow.records import read_record, stored_settings
from vqtsp.workflow.stamps import OutputFolder, digest_of_file, is_published

DIGESTS, NOTICE = "supplementary/digests.json", "supplementary/OUT_OF_DATE.md"
MOST_NAMED = 12  # in the log. The notice names all


class Made(Section):
    """Published files that were made from the same published ones, with the digests of both."""

    files: dict[str, str]
    reads: dict[str, str]


class Digests(Section):
    version: Literal[1] = 1
    made: list[Made]


def read_digests(file: Path) -> list[Made]:
    """A folder of an earlier release has none."""
    if not file.is_file():
        return []
    try:
        return Digests.model_validate_json(file.read_bytes()).made
    except ValueError:
        raise InputError(f"{file} is damaged. Restore it, or delete it") from None


def record_digests(folder: OutputFolder) -> None:
    """Bring the digests up to date with the stamps. Files that no job made here keep theirs."""
    known = {
        name: (content, made.reads)
        for made in read_digests(folder.root / DIGESTS)
        for name, content in made.files.items()
        if (folder.root / name).is_file()
    }
    for name, stamp in folder.stamps().items():
        if is_published(name) and stamp.content == digest_of_file(folder.root / name):
            known[name] = stamp.content, {k: v for k, v in stamp.reads.items() if is_published(k)}
    alike: dict[str, Made] = {}
    for name, (content, reads) in sorted(known.items()):
        alike.setdefault(repr(reads), Made(files={}, reads=reads)).files[name] = content
    text = json.dumps(Digests(made=[*alike.values()]).model_dump(), indent=0)
    if known:
        write_text(folder.root / DIGESTS, text + "\n")


def no_longer_made(
    folder: OutputFolder, wanted: Collection[str], users: list[Path]
) -> tuple[list[str], list[str]]:
    """The published files that no target `wanted`: those to remove, and those to leave.

    Left are those that have been edited, and those among the files or folders `users`.
    """
    names = (name for name in folder.stamps() if is_published(name) and name not in wanted)
    dropped = [name for name in names if (folder.root / name).is_file()]
    left = [
        name
        for name in dropped
        if folder.is_foreign(name)
        or any((folder.root / name).resolve().is_relative_to(path.resolve()) for path in users)
    ]
    return [name for name in dropped if name not in left], left


def left_behind(
    folder: OutputFolder, config: Config, notebooks: Iterable[Notebook], renewed: Collection[str]
) -> list[str]:
    """The published files that rest on other results or settings than the present ones."""
    reads = {
        name: made.reads
        for made in read_digests(folder.root / DIGESTS)
        for name, content in made.files.items()
        if content == folder.content(name)  # an edited file is its user's own
    }
    reads |= {
        name: own.reads for name, own in folder.stamps().items() if not folder.is_foreign(name)
    }
    now = {name: folder.content(name) for name in {read for own in reads.values() for read in own}}
    behind = {name for name, own in reads.items() if not own.items() <= now.items()}
    for notebook in notebooks:
        if not _is_as_recorded(folder.root, config, notebook):
            behind |= {*notebook.files} - {*renewed}
    while more := {name for name, own in reads.items() if behind & own.keys()} - behind:
        behind |= more
    return sorted(name for name in behind if is_published(name) and (folder.root / name).is_file())


def _is_as_recorded(root: Path, config: Config, notebook: Notebook) -> bool:
    folder = root / "supplementary"
    with suppress(InputError):  # it has not been run here
        record = read_record(folder, notebook.name)
        changed = (own.fault_in(folder / "data" / name) for name, own in record.data.items())
        return record.settings == stored_settings(config, notebook.settings) and not any(changed)
    return True


def post_notice(root: Path, behind: list[str], command: str) -> str | None:
    """Leave a notice of the files `behind` in the folder, or remove it. Give it in short."""
    if not behind:
        (root / NOTICE).unlink(missing_ok=True)
        return None
    fault = f"{len(behind)} published files rest on other results or settings than the rest"
    listed = "".join(f"- `{name}`\n" for name in behind)
    write_text(
        root / NOTICE, f"# Out of date\n\n{fault}. To renew them:\n\n    {command}\n\n{listed}"
    )
    tables_first = sorted(behind, key=lambda name: not name.endswith((".csv", ".html")))
    named = textwrap.fill(", ".join(tables_first[:MOST_NAMED]), 100, break_on_hyphens=False)
    return f"Warning: {fault}:\n{named}\n{root / NOTICE} names all. To renew them: {command}"
