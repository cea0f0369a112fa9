"""The paper's Figs. 1, 4 and 5, and the study of random starts."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from qiskit.circuit import Parameter

from vqtsp.ansatz.local import local_circuit, num_angles
from vqtsp.paper.claims import quoted
from vqtsp.paper.device_runs.bands import BAND_PARTS
from vqtsp.paper.device_runs.tables import PROCESSING, STARTS, Results, load_devices, shown_seeds
from vqtsp.publishing.intervals import wilson
from vqtsp.publishing.publisher import Publisher
from vqtsp.publishing.style import (
    PAGE_WIDTH,
    PAPER,
    colour,
    draw_circuit,
    legend_below,
    panels,
    save_as,
    series,
)

BAND_OPACITY = 0.17  # light enough for four bands to overlap


def draw_local_circuit(layers: int, files: list[Path]) -> None:
    save_as(plot_local_circuit(layers), files)


def draw_trajectories(root: Path, device: str, changes: list[str], files: list[Path]) -> None:
    """Write Fig. 4 or 5, from that device's data alone."""
    save_as(plot_trajectories(load_devices(Publisher(root), [device]), device), files, changes)


def plot_local_circuit(layers: int) -> Figure:
    """Fig. 1."""
    angles = [Parameter(f"θ{index + 1}") for index in range(num_angles(2, layers))]
    return draw_circuit(local_circuit(angles, 2), (3.4, 1.7), "The circuit of each subsystem")


def plot_trajectories(results: Results, device: str) -> Figure:
    """Draw Fig. 4 or 5: a recording as it is, or the emulator's median and band over seeds.

    A third panel has the final measurement, and the paper's value for each processing.
    """
    found = results[device]
    figure, (loss, target, final) = panels(1, 3, (PAGE_WIDTH, 2.9), width_ratios=[3, 3, 2.3])
    final.sharey(target)
    for processing in found["trajectories"]:
        _draw_trajectory(loss, found, processing, "loss")
        _draw_trajectory(target, found, processing, "target_probability")
    loss.axhline(found["optimum"]["length"], color="0.4", ls=":", label="optimal length")
    _draw_final(final, found, device)
    method = found["experiment"]["method"]
    is_annealed = method.get("optimiser") == "annealed"
    for axes, title in ((loss, "(a) Loss"), (target, "(b) Target probability")):
        axes.set_title(title, loc="left")
        axes.set_xlabel("Iteration, start after start" if is_annealed else "SPSA iteration")
    origin = "device data" if found["origin"] == "device" else "EMULATED"
    seeds = "" if found["recorded"] else f", {len(found['seeds']['noise-free'])} seeds"
    heading = f"{found['title']}: {origin}, {STARTS[method['start']]}{seeds}"
    figure.suptitle(heading, parse_math=False)
    legend_below(figure, 6)
    return figure


def _draw_trajectory(axes: Axes, found: dict[str, Any], processing: str, of: str) -> None:
    look = series(list(PROCESSING).index(processing), markevery=15, linewidth=0.8)
    look["label"] = PROCESSING[processing]
    if processing == "noise-free":
        look = {"color": "black", "ls": "--", "linewidth": 1, "label": "noise-free (simulated)"}
    points = pd.DataFrame(found["trajectories"][processing]["points"])
    if found["recorded"]:
        axes.plot(points["iteration"], points[of], **look)
        return
    is_on_the_way = (points["stage"] != "final").to_numpy()
    bands, places = found["bands"][processing][is_on_the_way], points["iteration"][is_on_the_way]
    median, low, high = (bands[f"{of}_{part}"] for part in BAND_PARTS)
    axes.plot(places, median, **look)
    axes.fill_between(places, low, high, color=look["color"], alpha=BAND_OPACITY, linewidth=0)


def _draw_final(axes: Axes, found: dict[str, Any], device: str) -> None:
    measured = [name for name in found["trajectories"] if name != "noise-free"]
    for place, processing in enumerate(measured):
        values = shown_seeds(found)[processing]["final_target_probability"].to_numpy()
        index = list(PROCESSING).index(processing)
        if found["recorded"]:
            axes.plot(place, values, **series(index, markersize=6))
        else:
            look = {"color": colour(index), "inner": None, "linewidth": 0, "cut": 0, "alpha": 0.7}
            places = np.full(len(values), place)
            sns.violinplot(x=places, y=values, native_scale=True, legend=False, ax=axes, **look)
        where = {"device": device, "processing": processing, "of": "target_probability"}
        if not np.isnan(paper := quoted("device_value", **where, at="final")):
            axes.plot(place, paper, markerfacecolor="white", label="the paper", **PAPER)
    axes.set_xticks(range(len(measured)), [PROCESSING[name] for name in measured])
    axes.set_xlim(-0.6, len(measured) - 0.4)
    axes.set_title("(c) At the end", loc="left")


def plot_random_starts(runs: pd.DataFrame) -> Figure:
    """How random starts end, against the penalty."""
    figure, (axes,) = panels(size=(4.6, 3))
    groups = runs.groupby("penalty")
    labels = {"feasible": "a tour", "optimal": "an optimal tour"}
    for index, (column, label) in enumerate(labels.items()):
        rate, low, high = 100 * np.array([wilson(rows[column]) for _, rows in groups]).T
        spread = [rate - low, high - rate]
        axes.errorbar(list(groups.groups), rate, spread, capsize=2, label=label, **series(index))
    axes.set(xlabel="Penalty λ / longest edge", ylabel="Runs (%)", ylim=(-2, 103))
    axes.set_title(f"EMULATED: {runs['start'].nunique()} random starts, with shot noise alone")
    axes.legend(title="The likeliest final state is", loc="center right")
    return figure
