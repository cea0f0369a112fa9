"""The loss and the target probability of single NMR trajectories, as in Figs. 4 and 5."""

from typing import NamedTuple

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from vqtsp.publishing.style import PAGE_WIDTH, dash, legend_below, panels, series

MARKERS_A_CURVE = 8
LEGEND_ROW = 0.16  # inches


class Curve(NamedTuple):
    """`points` has the columns iteration, loss and target_probability."""

    label: str
    points: pd.DataFrame
    optimal_length: float | None = None


def plot_curves(curves: list[Curve], title: str) -> Figure:
    """Each curve has a colour, a dash and a marker of its own."""
    figure, (loss, target) = panels(1, 2, (PAGE_WIDTH, 3 + LEGEND_ROW * len(curves)))
    shared_optimum = len({curve.optimal_length for curve in curves}) == 1
    for index, (label, points, optimum) in enumerate(curves):
        every = max(1, len(points) // MARKERS_A_CURVE)
        look = series(index, linestyle=dash(index), linewidth=1, markevery=every)
        # A file's name is no formula, and matplotlib hides a label that starts with "_".
        loss.plot(
            points["iteration"], points["loss"], label=" " + label.replace("$", r"\$"), **look
        )
        target.plot(points["iteration"], points["target_probability"], **look)
        if optimum is not None:
            colour = "0.4" if shared_optimum else look["color"]
            loss.axhline(optimum, color=colour, linewidth=0.6, label=" optimal length")
    loss.set_title("(a) Loss", loc="left")
    target.set_title("(b) Target probability", loc="left")
    target.set_ylim(-0.02, 1.02)
    for axes in (loss, target):
        axes.set_xlabel("Iteration")
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    figure.suptitle(title, parse_math=False)
    legend_below(figure, 2 if max(len(curve.label) for curve in curves) < 55 else 1)
    return figure
