"""Users' bytes as text, and atomic writing: a reader finds the old file or the whole new one."""

import glob
import os
import re
import secrets
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from vqtsp.errors import InputError

# With every code page to choose from, a short German table would pass for Chinese.
UNICODE = ["ascii", "utf_8", "utf_16", "utf_16_be", "utf_16_le", "utf_32", "utf_32_be", "utf_32_le"]
WESTERN = ["cp1252", "latin_1"]


def as_text(data: bytes) -> tuple[str, bool]:
    """The text in a user's bytes, and whether they were Unicode and not a Western code page."""
    from charset_normalizer import from_bytes  # slow to import, and most jobs read no such file

    best = from_bytes(data, cp_isolation=UNICODE + WESTERN).best()
    if best is None:
        raise InputError("it is no text, or its encoding cannot be told: save it as UTF-8")
    return str(best), best.encoding in UNICODE


@contextmanager
def atomic(path: str | Path) -> Iterator[Path]:
    """Yield a scratch path that replaces `path` once the block has ended without an error."""
    target = Path(path)
    target.parent.mkdir(parents=True, exist_ok=True)
    scratch = target.with_name(f".{target.name}.{secrets.token_hex(4)}.partial")
    try:
        yield scratch
        with scratch.open("rb+") as written:
            os.fsync(written.fileno())
        scratch.replace(target)
    finally:
        scratch.unlink(missing_ok=True)


def write_text(path: str | Path, text: str) -> None:
    """Write UTF-8 atomically, with the same line ends on every system."""
    with atomic(path) as scratch:
        scratch.write_bytes(text.encode())


def files_at(path: Path) -> list[Path]:
    """The path itself, or the files in that folder or of that pattern, with 2 before 10."""
    if path.is_dir():
        found = list(path.iterdir())
    elif not path.exists() and glob.has_magic(str(path)):
        found = list(map(Path, glob.glob(str(path))))  # noqa: PTH207 (it may be absolute)
    else:
        return [path]
    # Editors and file managers leave hidden files and locks.
    files = [file for file in found if file.is_file() and not file.name.startswith((".", "~$"))]
    if not files:
        raise InputError("there is no file in that folder, or of that pattern")
    return sorted(
        files, key=lambda file: re.sub(r"\d+", lambda number: number[0].zfill(20), str(file))
    )


def require_writable(paths: list[Path], keep: Path) -> None:
    """Refuse before long work what would fail after it, or would overwrite the input `keep`."""
    for index, path in enumerate(paths):
        if any(path.resolve() == other.resolve() for other in (keep, *paths[:index])):
            raise InputError(f"{path} is named twice, and would be overwritten")
        if path.exists() and not path.is_file():
            raise InputError(f"cannot write {path}: it is a folder or a device")
        require_writable_folder(path.absolute().parent)


def require_writable_folder(folder: Path) -> None:
    """Refuse a folder that cannot be made or written to. This tries it, and leaves no trace."""
    nearest = next(filter(os.path.lexists, [folder, *folder.parents]))
    try:
        tempfile.TemporaryFile(dir=nearest).close()
    except OSError as error:
        raise InputError(f"cannot write to {folder}: {nearest}: {error.strerror}") from None
