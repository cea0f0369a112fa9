"""The paper's Figs. 1, 4 and 5, and the study of random starts."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import NDArray
from qiskit.circuit import Parameter

from vqtsp.ansatz.local import local_circuit, num_angles
from vqtsp.paper.claims import quoted
from vqtsp.paper.nmr.curves import Band
from vqtsp.paper.nmr.tables import PROCESSING, STARTS, Results, origin_note
from vqtsp.publishing.circuits import draw_circuit
from vqtsp.publishing.intervals import wilson
from vqtsp.publishing.style import PAPER, colour, legend_below, panels, series

BAND_OPACITY = 0.17  # light enough for four bands to overlap
BAR_SPACING = 0.03  # between the final measurements, as a share of the iterations


def plot_local_circuit(results: Results) -> Figure:
    """Fig. 1."""
    layers = next(iter(results.values()))["experiment"]["method"]["layers"]
    angles = [Parameter(f"θ{index + 1}") for index in range(num_angles(2, layers))]
    title = f"The circuit of each subsystem\n{origin_note(results)} in Figs. 4 and 5"
    title = title.replace("$", r"\$")  # a device's title is no formula
    return draw_circuit(local_circuit(angles, 2), (3.4, 1.9), title)


def plot_trajectories(results: Results, device: str) -> Figure:
    """Draw Fig. 4 or 5: a recording as it is, or the emulator's median and band over seeds.

    Below the estimates are the true values, which only an emulator knows.
    """
    found = results[device]
    emulated = found["origin"] != "device"
    prefixes = {"": "Estimated", "true_": "True"} if emulated else {"": "Estimated"}
    rows = len(prefixes)
    figure, plots = panels(rows, 2, (7, 1.2 + 1.9 * rows), sharex=True, sharey="col")
    quantities = [(prefix, of) for prefix in prefixes for of in ("loss", "target_probability")]
    for letter, axes, (prefix, of) in zip("abcd", plots, quantities, strict=False):
        for processing, trajectory in found["trajectories"].items():
            points, index = pd.DataFrame(trajectory["points"]), list(PROCESSING).index(processing)
            look = series(index, markevery=15, linewidth=0.8)
            label = PROCESSING[processing]
            if processing == "noise-free":
                look = {"color": "black", "linestyle": "--", "linewidth": 1}
                label += " (simulated)"
            places = np.array(points["iteration"], dtype=float)
            if found["recorded"]:
                axes.plot(places, np.array(points[prefix + of], dtype=float), label=label, **look)
            else:
                places[-1] *= 1 + BAR_SPACING * (index + 1)
                bands = found["bands"][processing]
                band = Band(*(bands[f"{prefix}{of}_{part}"].to_numpy() for part in Band._fields))
                _draw_band(axes, places, band, look | {"label": label})
            if (prefix, of) == ("", "target_probability"):
                where = {"device": device, "processing": processing, "of": of}
                paper = [quoted("device_value", **where, at=at) for at in ("start", "final")]
                if not np.isnan(paper).all():
                    ends = places[[0, -1]]
                    axes.plot(ends, paper, markerfacecolor=colour(index), **PAPER)
                    axes.plot([], [], markerfacecolor="white", label="paper's value", **PAPER)
        if of == "loss":
            axes.axhline(found["optimum"]["length"], color="0.4", ls=":", label="optimal length")
        axes.set_title(f"({letter}) {prefixes[prefix]} {of.replace('_', ' ')}", loc="left")
    for axes in plots[-2:]:
        is_annealed = found["experiment"]["method"].get("optimiser") == "annealed"
        axes.set_xlabel(
            "Annealed iteration, start after start" if is_annealed else "SPSA iteration"
        )
    start = STARTS[found["experiment"]["method"]["start"]]
    origin = "EMULATED" if emulated else "device data"
    title = f"{found['title']}: {origin}, {start}"
    if not found["recorded"]:
        seeds = len(found["seeds"]["noise-free"])
        title += (
            f"\nMedians over {seeds} seeds, in bands that hold 95%. Bars: the final measurement"
        )
    figure.suptitle(title, parse_math=False)
    legend_below(figure, 6)
    return figure


def _draw_band(axes: Axes, places: NDArray, band: Band, look: dict[str, Any]) -> None:
    """Draw the median in its band. The final point would hide at the band's end, so it is a bar."""
    median, low, high = (values[:-1] for values in band)
    axes.plot(places[:-1], median, **look)
    axes.fill_between(places[:-1], low, high, color=look["color"], alpha=BAND_OPACITY, linewidth=0)
    median, low, high = (values[-1] for values in band)
    axes.plot([places[-1]] * 2, [low, high], color=look["color"], linewidth=1)
    axes.plot(places[-1], median, color=look["color"], marker=look.get("marker", "."))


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
