"""Single trajectories and recordings, drawn as in Figs. 4 and 5."""

from pathlib import Path
from typing import NamedTuple

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from vqtsp.devices.trajectory import Trajectory
from vqtsp.nmr.experiment import problem_of
from vqtsp.paper.device_runs.tables import PROCESSING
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
        label = " " + label.replace("$", r"\$")
        loss.plot(points["iteration"], points["loss"], label=label, **look)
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


def plot_recordings(recordings: dict[Path, Trajectory]) -> Figure:
    """Each label says whether its data are emulated, and how far its run has come."""
    names_differ = len({path.name for path in recordings}) == len(recordings)
    curves = []
    for path, so_far in recordings.items():
        method = so_far.experiment.method
        facts = [
            "emulated" if so_far.summary["emulated"] else "device data",
            PROCESSING[so_far.experiment.mitigation],
            "annealed" if method.optimiser == "annealed" else f"{method.start} start",
        ]
        if "jobs" in so_far.summary:
            facts.append("{} of {} jobs".format(*so_far.summary["jobs"]))
        label = f"{path.name if names_differ else path}: {', '.join(facts)}"
        optimum = problem_of(so_far.experiment).optimum
        curves.append(Curve(label, pd.DataFrame(so_far.points), optimum.length))
    origins = {"Device" if each.origin == "device" else "EMULATED" for each in recordings.values()}
    return plot_curves(curves, f"{' and '.join(sorted(origins))} data")
