"""One look for every figure. Series differ in marker or dash as well as in colour."""

import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.figure import Figure

from vqtsp.errors import InputError
from vqtsp.files import atomic

# Okabe and Ito's palette, which stays distinct under the common kinds of colour blindness,
# and Tol's wine for an eighth series.
COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#555555", "#882255"]
MARKERS = "os^Dv<>P"
DASHES = ["-", "--", "-.", ":"]
# The marker of a value that the paper quotes.
PAPER: dict[str, Any] = {
    "marker": "*",
    "markersize": 9,
    "markeredgecolor": "black",
    "markeredgewidth": 0.7,
    "linestyle": "none",
    "zorder": 5,
    "clip_on": False,
    "in_layout": False,
}
ANSATZ_NAMES = {
    "swap": "Register swap",
    "onehot": "One-hot",
    "classical_swap": "Classical swap",
    "bubble": "Bubble sort",
    "insertion": "Binary insertion",
    "grover": "Grover-mixer QAOA",
    "qaoa_onehot": "One-hot QAOA",
    "qaoa_binary": "Binary QAOA",
}
OBJECTIVE_NAMES = {"energy": "mean length", "gibbs": "Gibbs", "cvar": "CVaR"}
PAGE_WIDTH = 7.0  # inches
LETTERS_AN_INCH = 19  # in a footnote
NO_DATES = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}  # so that files stay the same

# The user's own matplotlibrc must not change committed figures.
mpl.rcdefaults()
mpl.rc_file(Path(__file__).with_name("matplotlibrc"), use_default_template=False)


def ansatz_name(ansatz: str) -> str:
    """Give the name that an ansatz has in print. A user's keeps that of its module."""
    return ANSATZ_NAMES.get(ansatz, ansatz)


def snapshot_name(snapshot: str) -> str:
    """From Qiskit's "fake_boston" to the device whose calibration that is."""
    return "IBM " + snapshot.removeprefix("fake_").title()


def colour(index: int) -> str:
    return COLOURS[index % len(COLOURS)]


def series(index: int, **more: Any) -> dict[str, Any]:
    """Give the colour and marker of the series with this index, and `more`, as plot arguments."""
    return {"color": colour(index), "marker": MARKERS[index % len(MARKERS)], **more}


def dash(index: int) -> str:
    return DASHES[index % len(DASHES)]


def panels(
    rows: int = 1, columns: int = 1, size: tuple[float, float] = (PAGE_WIDTH, 3), **shared: Any
) -> tuple[Figure, list[Any]]:
    """Make a figure, with its axes listed row by row. `shared` goes to `subplots`."""
    figure = Figure(figsize=size)
    return figure, list(np.ravel(figure.subplots(rows, columns, squeeze=False, **shared)))


def legend_below(figure: Figure, columns: int) -> None:
    """Put one legend under all the panels, with each label once."""
    entries = {
        label: handle
        for axes in figure.axes
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    figure.legend(entries.values(), entries.keys(), loc="outside lower center", ncols=columns)


def require_image_name(path: Path) -> None:
    if path.suffix.lower() not in (".png", ".pdf", ".svg"):
        raise InputError(f"--plot {path}: the name must end in .png, .pdf or .svg")


def save_figure(figure: Figure, path: Path, **options: Any) -> None:
    """Write a figure in the format that the path's suffix names, with no date in the file."""
    kind = path.suffix.removeprefix(".").lower()
    with atomic(path) as scratch:
        figure.savefig(scratch, format=kind, dpi=300, metadata=NO_DATES.get(kind), **options)


def save_as(figure: Figure, files: list[Path], changes: Sequence[str] = ()) -> None:
    """Write a figure to each file, above a note of any settings that `changes` lists."""
    if changes:
        letters = int(LETTERS_AN_INCH * figure.get_figwidth())
        note = textwrap.fill(not_the_defaults(changes), letters)
        figure.text(0.01, -0.01, note, va="top", fontsize=6.5, parse_math=False)
    for path in sorted(files):  # in a fixed order, since each drawing settles the layout further
        save_figure(figure, path, bbox_inches="tight" if changes else None)


def not_the_defaults(changes: Sequence[str]) -> str:
    """The sentence that names a configuration's changed settings."""
    return f"Made with these settings in place of the defaults: {'; '.join(changes)}."


def draw_circuit(circuit: Any, size: tuple[float, float], title: str) -> Figure:
    """Draw a Qiskit circuit on one line, in black and white. The size is in inches."""
    figure, (axes,) = panels(size=size)
    circuit.draw("mpl", ax=axes, style="bw", fold=-1, initial_state=True)
    figure.suptitle(title)
    return figure
