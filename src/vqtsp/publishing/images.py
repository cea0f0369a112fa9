"""Figures as files that are the same on every run."""

from pathlib import Path

from matplotlib.figure import Figure

from vqtsp.errors import InputError
from vqtsp.files import atomic

_NO_DATES = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}


def require_image_name(path: Path) -> None:
    if path.suffix.lower() not in (".png", ".pdf", ".svg"):
        raise InputError(f"--plot {path}: the name must end in .png, .pdf or .svg")


def save_figure(figure: Figure, path: Path) -> None:
    """Write a figure in the format that the path's suffix names, with no date in the file."""
    kind = path.suffix.removeprefix(".").lower()
    with atomic(path) as scratch:
        figure.savefig(scratch, format=kind, dpi=300, metadata=_NO_DATES.get(kind))
