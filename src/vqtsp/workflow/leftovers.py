"""Published files that earlier runs wrote, and that this run will not renew."""

from collections.abc import Collection
from pathlib import Path

from vqtsp.workflow.staleness import OutputFolder, is_published


def published_beside(folder: OutputFolder, paths: Collection[str]) -> list[str]:
    """The published files that have a stamp, other than these."""
    names = (name for name in folder.stamps if is_published(name) and _is_inside(name))
    others = (path for path in map(folder.path, names) if path not in paths)
    return sorted(path for path in others if Path(path).is_file())


def removable(folder: OutputFolder, paths: list[str], users: list[Path]) -> list[str]:
    """Those that are as the workflow wrote them, and not among the files or folders `users`."""
    kept = [path.resolve() for path in users]
    return [
        path
        for path in paths
        if folder.content(path) == folder.stamps[folder.name(path)].content
        and not any(map(Path(path).resolve().is_relative_to, kept))
    ]


def outdated(folder: OutputFolder, paths: list[str], remade: Collection[str]) -> list[str]:
    """Those that rest on a result that has changed since, or that is about to be `remade`."""
    if not paths:
        return []
    changed = {folder.name(path) for path in remade} | {
        name
        for name, stamp in folder.stamps.items()
        if any(folder.content(folder.path(read)) != then for read, then in stamp.reads.items())
    }
    while more := {n for n, own in folder.stamps.items() if changed & own.reads.keys()} - changed:
        changed |= more
    return [path for path in paths if folder.name(path) in changed]


def _is_inside(name: str) -> bool:
    """The stamps may come from someone else's archive."""
    return not Path(name).is_absolute() and ".." not in Path(name).parts
