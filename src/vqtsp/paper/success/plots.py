"""The paper's Figs. 2 and 3, from a table of rates as `vqtsp.paper.success.rates` describes it."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from vqtsp.paper.claims import find_claims
from vqtsp.paper.success.rates import at_best_depth, by_depth, paper_best
from vqtsp.publishing.style import ANSATZ_NAMES, PAPER, colour, dash, legend_below, panels, series

HATCHES = ["", "////", "....", "xxxx"]
PAPER_MINIMUM: dict[str, Any] = PAPER | {"marker": "v", "markersize": 5.5}
GROUP_WIDTH = 0.8  # of the bars at one size, where sizes are 1 apart


def plot_depth(rates: pd.DataFrame) -> Figure:
    """Draw Fig. 2: mean success against depth, in a band from the worst instance to the best."""
    figure, (axes,) = panels(size=(5.2, 3.4))
    layered = by_depth(rates).query("depth > 0")
    families = list(layered["ansatz"].unique())
    for index, ((ansatz, n), rows) in enumerate(layered.groupby(["ansatz", "n"], sort=False)):
        label = f"$n$ = {n}" + (f", {ansatz}" if families != ["swap"] else "")
        look = series(index, linestyle=dash(families.index(ansatz)))
        axes.plot(rows["depth"], rows["mean"], label=label, **look)
        axes.fill_between(
            rows["depth"], rows["min"], rows["max"], color=colour(index), alpha=0.16, linewidth=0
        )
        _mark_quoted(axes, ansatz, n, rows["depth"], colour(index))
    # These three draw nothing, and only add entries to the legend.
    axes.fill_between([], [], color="0.5", alpha=0.25, linewidth=0, label="range over instances")
    axes.plot([], [], markerfacecolor="white", label="paper: mean", **PAPER)
    axes.plot([], [], markerfacecolor="white", label="paper: minimum", **PAPER_MINIMUM)
    axes.set(xlabel="Circuit depth $L$", ylabel="Success rate (%)", ylim=(0, 103))
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
    axes.legend(loc="lower right", ncols=2)
    return figure


def _mark_quoted(axes: Any, ansatz: str, n: int, depths: pd.Series, fill: str) -> None:
    """Mark the success rates that the paper quotes at any of these depths."""
    for claim in find_claims("success", ansatz=ansatz, n=n):
        depth = claim.where["depth"]
        look = PAPER if claim.where["of"] == "mean" else PAPER_MINIMUM
        if depth == "worst":  # holds from some depth on, so it is marked at the first
            depth, look = claim.where.get("since", depths.min()), PAPER
        if depth in set(depths):
            axes.plot(depth, claim.paper, markerfacecolor=fill, **look)


def plot_comparison(rates: pd.DataFrame) -> Figure:
    """Draw Fig. 3: each ansatz's mean success at its best depth, with the instances' range."""
    figure, (axes,) = panels(size=(5.2, 3.4))
    best = at_best_depth(rates)
    sizes = sorted(set(best["n"]))
    families = best.groupby("ansatz", sort=False)
    width = GROUP_WIDTH / len(families)
    shift = 0.28 * width  # keeps the paper's marks clear of the whisker
    for index, (ansatz, rows) in enumerate(families):
        x = np.searchsorted(sizes, rows["n"]) + (index + 0.5) * width - GROUP_WIDTH / 2
        label = ANSATZ_NAMES.get(ansatz, ansatz)
        fill = {"color": colour(index), "hatch": HATCHES[index % len(HATCHES)]}
        axes.bar(x, rows["mean"], width, alpha=0.8, edgecolor="white", label=label, **fill)
        spread = np.maximum([rows["mean"] - rows["min"], rows["max"] - rows["mean"]], 0)
        axes.errorbar(x, rows["mean"], spread, fmt="none", color="black", capsize=3, linewidth=0.9)
        for place, row in zip(x, rows.itertuples(), strict=True):
            axes.text(place, 104, f"{row.mean:.1f}", ha="center")
        means = [paper_best(ansatz, n, "mean") for n in rows["n"]]
        minima = [paper_best(ansatz, n, "min") for n in rows["n"]]
        axes.plot(x + shift, means, mfc="white", label="paper: mean", **PAPER)
        axes.plot(x - shift, minima, mfc="white", label="paper: minimum", **PAPER_MINIMUM)
    axes.set_xticks(range(len(sizes)), map(str, sizes))
    axes.set(xlabel="Cities $n$", ylabel="Success rate at the best depth (%)", ylim=(0, 110))
    legend_below(figure, 4)
    return figure


def plot_p_optimal(rates: pd.DataFrame) -> Figure:
    """Draw the success rate and P(optimal) against depth, with a panel for each size."""
    layered = by_depth(rates).query("depth > 0").groupby(["ansatz", "n"], sort=False)
    figure, plots = panels(1, max(len(layered), 1), (7, 2.6), sharey=True)
    for axes, ((ansatz, n), rows) in zip(plots, layered, strict=False):
        axes.plot(rows["depth"], rows["mean"] / 100, label="success rate", **series(0))
        axes.plot(rows["depth"], rows["p_optimal"], label="mean P(optimal)", **series(1))
        name = ANSATZ_NAMES.get(ansatz, ansatz)
        axes.set(title=f"{name}, $n$ = {n}", xlabel="Circuit depth $L$", ylim=(0, 1.03))
    leftmost, *_ = plots
    leftmost.set_ylabel("Fraction")
    legend_below(figure, 2)
    return figure
