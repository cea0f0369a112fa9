"""Typeset a document with Typst, the same on every machine."""

import json
import shutil
import tempfile
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import matplotlib
import typst
from fontTools.ttLib import TTFont

from vqtsp.files import atomic

# Matplotlib's own DejaVu Sans has more scripts than the fonts inside Typst.
FALLBACK_FONT = Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans.ttf")


class Quoted(NamedTuple):
    """What a document says to the workflow: its abstract, and the sentences whose checks fail."""

    abstract: str
    unfounded: list[str]


def typeset(source: Path, facts: dict[str, Any], figures: dict[str, Path], pdf: Path) -> Quoted:
    """Write `pdf`, with no date.

    Its source reads facts.json, the files beside it, and the `figures` by their keys.
    """
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        texts = {str(text.relative_to(source.parent)): text for text in source.parent.rglob("*.*")}
        for name, file in (texts | figures | {"fonts/fallback.ttf": FALLBACK_FONT}).items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(file, folder / name)
        (folder / "facts.json").write_text(json.dumps(_printable(facts)), encoding="utf-8")
        fonts = [folder / "fonts"]
        compiler = typst.Compiler(folder / source.name, font_paths=fonts, ignore_system_fonts=True)
        with atomic(pdf) as written:
            compiler.compile(output=written, format="pdf")
        abstracts, unfounded = (
            json.loads(compiler.query(f"<{label}>", field="value")) for label in Quoted._fields
        )
        return Quoted("".join(abstracts), unfounded)


@cache
def _covered() -> set[int]:
    with TTFont(FALLBACK_FONT) as font:
        return set(font.getBestCmap())


def _printable(value: Any) -> Any:
    """Write each character that no font has as its code, such as <U+4EAC>, and not as a box."""
    if isinstance(value, str):
        return "".join(
            c if c.isprintable() and ord(c) in _covered() else f"<U+{ord(c):04X}>" for c in value
        )
    if isinstance(value, dict):
        return {key: _printable(inner) for key, inner in value.items()}
    return list(map(_printable, value)) if isinstance(value, list | tuple) else value
