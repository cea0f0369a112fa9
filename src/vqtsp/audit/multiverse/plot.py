"""The figures of the multiverse: which settings fit the paper, and which choice moves what."""

from typing import Any

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from vqtsp.publishing.style import PAGE_WIDTH, colour, panels
from vqtsp.settings.multiverse import USUAL_BETA2

# Each outcome's colour, and a letter for those who cannot tell colours apart.
OUTCOMES = {
    "neither fits": ("0.82", ""),
    "s: only the swap numbers fit": (colour(5), "s"),
    "o: only the one-hot numbers fit": (colour(4), "o"),
    "b: both fit, but not together": (colour(3), "b"),
    "A: both fit, and together": ("#7fd6b8", "A"),
}
SMALL = 6.5  # points
NOTHING = "This configuration can test none of the paper's numbers"


def plot_multiverse(table: pd.DataFrame) -> Figure:
    """A cell for each setting of `multiverse_table`, with a panel for each one-hot wiring."""
    figure = Figure(figsize=(PAGE_WIDTH, 4))
    if table.filter(like="fits_").empty:
        figure.suptitle(NOTHING)
        return figure
    cells = table.assign(outcome=_outcomes(table), **_labels(table))
    rows, wirings = list(cells["row"].unique()), cells.groupby("wiring", sort=False)
    plots = figure.subplots(1, len(wirings), sharey=True, squeeze=False).ravel()
    in_order = sorted(wirings, key=lambda item: (item[0] != "usual", len(item[0])))
    for axes, (wiring, own) in zip(plots, in_order, strict=True):
        _draw_settings(axes, own, rows)
        axes.set_title(wiring, fontsize=7.5)
    figure.legend(
        handles=_legend(set(cells["outcome"])), loc="outside lower center", ncols=3, fontsize=7.5
    )
    return figure


def plot_effects(effects: pd.DataFrame) -> Figure:
    """By how many points each choice moves each number."""
    figure, (axes,) = panels(size=(PAGE_WIDTH, 3.4))
    if effects.empty:
        figure.suptitle(NOTHING)
        return figure
    look = {"annot": True, "fmt": ".1f", "annot_kws": {"size": 7}, "cbar": False, "linewidths": 0.5}
    sns.heatmap(effects, ax=axes, cmap="Blues", vmin=0, **look)
    axes.tick_params(labelsize=7, length=0, rotation=0, labeltop=True, labelbottom=False)
    axes.grid(False)
    return figure


def _outcomes(table: pd.DataFrame) -> np.ndarray:
    """Each setting's place in OUTCOMES."""
    never = pd.Series(False, table.index)
    swap, onehot, together = (table.get(f"fits_{f}", never) for f in ("swap", "onehot", "all"))
    return np.select([swap & onehot & together, swap & onehot, onehot, swap], [4, 3, 2, 1], 0)


def _labels(table: pd.DataFrame) -> dict[str, list[str]]:
    rows, columns = [], []
    for each in table.itertuples():
        unusual = "" if each.beta2 == USUAL_BETA2 else f", β₂ {each.beta2:g}"
        rows.append(f"rate {each.learning_rate:g}, {each.steps} steps{unusual}")
        columns.append(f"{each.start}, {each.weights}" + (", stops" if each.tolerance else ""))
    return {"row": rows, "column": columns}


def _draw_settings(axes: Any, cells: pd.DataFrame, rows: list[str]) -> None:
    columns = sorted(cells["column"].unique())
    grid = cells.pivot_table(index="row", columns="column", values="outcome", aggfunc="max")
    grid = grid.reindex(index=rows, columns=columns)
    colours, letters = zip(*OUTCOMES.values(), strict=True)
    marks = grid.map(lambda outcome: "" if pd.isna(outcome) else letters[int(outcome)])
    look = {"annot": marks, "fmt": "", "annot_kws": {"size": SMALL, "color": "black"}}
    scale = {"cmap": list(colours), "vmin": 0, "vmax": len(colours) - 1, "cbar": False}
    sns.heatmap(grid, ax=axes, linewidths=0.4, xticklabels=True, yticklabels=True, **look, **scale)
    for each in cells.query("pool == 'full'").itertuples():
        x, y = columns.index(each.column), rows.index(each.row)
        width = 1.6 if each.setting == "default" else 0.7
        corners = [x, x + 1, x + 1, x, x], [y, y, y + 1, y + 1, y]
        axes.plot(*corners, color="black", linewidth=width, clip_on=False)
    axes.set(xlabel="", ylabel="")
    axes.tick_params(labelsize=SMALL, length=0)
    axes.grid(False)


def _legend(present: set[int]) -> list[Any]:
    outcomes = [
        Patch(color=fill, label=label)
        for place, (label, (fill, _)) in enumerate(OUTCOMES.items())
        if place in present
    ]
    frames = [
        Patch(facecolor="white", edgecolor="black", linewidth=width, label=label)
        for label, width in (("on the full pool; others are screened", 0.7), ("our default", 1.6))
    ]
    return outcomes + frames
