"""The paper's Figs. 2 and 3, from a table of rates as `vqtsp.paper.success.rates` describes it."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator

from vqtsp.paper.claims import find_claims, papers_protocol
from vqtsp.paper.success.rates import at_best_depth, by_depth, paper_best, set_ups, with_success
from vqtsp.publishing.intervals import draw_means
from vqtsp.publishing.style import (
    PAGE_WIDTH,
    PAPER,
    ansatz_name,
    colour,
    dash,
    legend_below,
    panels,
    save_as,
    series,
)
from vqtsp.settings.training import RATE_COLUMNS
from vqtsp.tasks.scoring import success_rates
from vqtsp.tasks.storage import read_csv

PAPER_MINIMUM: dict[str, Any] = PAPER | {"marker": "v", "markersize": 5.5}
HATCHES = ["", "////", "....", "xxxx"]
GROUP_WIDTH = 0.8  # of the bars at one size, where sizes are 1 apart


def draw_depth(runs: list[Path], with_paper: bool, changes: list[str], files: list[Path]) -> None:
    """Write Fig. 2 from tables with a row for each run. It needs no ansatz that has no layers."""
    rates = [success_rates(read_csv(table)) for table in runs]
    no_rates = pd.DataFrame(columns=RATE_COLUMNS, dtype=float)
    save_as(plot_depth(pd.concat(rates or [no_rates]), with_paper), files, changes)


def plot_depth(rates: pd.DataFrame, with_paper: bool = True) -> Figure:
    """Draw Fig. 2: mean success against depth, in a band from the worst instance to the best.

    The curves overlap, so each that the paper quotes is drawn again by itself, with those values.
    """
    curves = list(by_depth(rates).query("depth > 0").groupby(["ansatz", "n"], sort=False))
    families = list(dict.fromkeys(ansatz for (ansatz, _), _ in curves))
    marks = {(name, n): _quoted(name, n, set(rows["depth"])) for (name, n), rows in curves}
    marked = [circuit for circuit, own in marks.items() if own and with_paper]
    figure = Figure(figsize=(PAGE_WIDTH, 3.3))
    grid = figure.add_gridspec(max(len(marked), 1), 2 if marked else 1)
    together = figure.add_subplot(grid[:, 0])
    for index, ((ansatz, n), rows) in enumerate(curves):
        label = f"$n$ = {n}" + (f", {ansatz_name(ansatz)}" if families != ["swap"] else "")
        look = series(index, linestyle=dash(families.index(ansatz)))
        _draw_curve(together, rows, look | {"label": label})
        if (ansatz, n) in marked:
            alone = figure.add_subplot(grid[marked.index((ansatz, n)), 1], sharex=together)
            _draw_curve(alone, rows, look | {"marker": ""})
            for depth, paper, marker in marks[ansatz, n]:
                alone.plot(depth, paper, markerfacecolor="white", **marker)
            alone.margins(y=0.12)
            alone.set_ylabel(label)
            alone.tick_params(labelbottom=(ansatz, n) == marked[-1])
    together.set(ylabel="Success rate (%)", ylim=(0, 103))
    together.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
    for axes in (together, figure.axes[-1]):
        axes.set_xlabel("Circuit depth $L$")
    if marked:
        together.set_title("(a) All sizes, as in the paper's figure", loc="left")
        figure.axes[1].set_title("(b) Each size, with the paper's values", loc="left")
        together.plot([], [], markerfacecolor="white", label="(b) paper: mean", **PAPER)
        together.plot([], [], markerfacecolor="white", label="(b) paper: minimum", **PAPER_MINIMUM)
    if curves:
        together.legend(loc="lower right", ncols=2)
    return figure


def _draw_curve(axes: Axes, rows: pd.DataFrame, look: dict[str, Any]) -> None:
    axes.plot(rows["depth"], rows["mean"], **look)
    band = {"color": look["color"], "alpha": 0.16, "linewidth": 0}
    axes.fill_between(rows["depth"], rows["min"], rows["max"], **band)


def _quoted(ansatz: str, n: int, depths: set[int]) -> list[tuple[int, float, dict[str, Any]]]:
    """The paper's values at any of these depths, each with its marker."""
    marks = []
    for claim in find_claims("success", ansatz=ansatz, n=n):
        depth, paper = claim.where["depth"], float(claim.paper)
        if depth == "worst":  # it holds from some depth on, so both ends are marked
            ends = claim.where.get("since", n - 1), papers_protocol().deepest
            marks += [(end, paper, PAPER) for end in ends]
        else:
            marks.append((depth, paper, PAPER_MINIMUM if claim.where["of"] == "min" else PAPER))
    return [(depth, paper, marker) for depth, paper, marker in marks if depth in depths]


def plot_comparison(
    rates: pd.DataFrame, with_paper: bool = True, readings: pd.DataFrame | None = None
) -> Figure:
    """Draw Fig. 3 from these rates, with a dot for each instance, and as the paper has it.

    `readings` has the rates of the one-hot circuit under its other wirings and starts.
    """
    figure, plots = panels(1, 1 + with_paper, (PAGE_WIDTH, 2.7), sharey=True, sharex=True)
    ours, *_ = plots
    best = at_best_depth(rates)
    sizes, families = sorted(set(best["n"])), list(best["ansatz"].unique())
    width = GROUP_WIDTH / len(families)
    shift = (best["ansatz"].map(families.index) + 0.5) * width - GROUP_WIDTH / 2
    best = best.assign(x=np.searchsorted(sizes, best["n"]) + shift)
    _draw_bars(ours, best, families, width)
    dots = with_success(rates).merge(best[["ansatz", "n", "depth", "x"]])
    look = {"color": "white", "edgecolor": "black", "linewidth": 0.5, "s": 9, "zorder": 3}
    sns.scatterplot(dots, x="x", y="success", ax=ours, legend=False, **look)
    if readings is not None and len(readings):
        means = with_success(readings).groupby(["n", "variant"])["success"].mean().groupby("n")
        beside = best.query("ansatz == 'onehot'").set_index("n")["x"].sort_index() + 0.58 * width
        label = "one-hot with other wirings and starts"
        ours.vlines(beside, means.min(), means.max(), color=colour(2), linewidth=3.5, label=label)
    quoted = {
        of: [paper_best(row.ansatz, row.n, of) for row in best.itertuples()]
        for of in ("mean", "min", "max")
    }
    theirs = best.assign(**quoted).dropna(subset="mean")
    titles = ["(a) These runs", "(b) The paper's values"] if with_paper else [""]
    if with_paper:
        _draw_bars(plots[-1], theirs, families, width)
    for axes, title in zip(plots, titles, strict=True):
        axes.set_xticks(range(len(sizes)), map(str, sizes))
        axes.set_title(title, loc="left")
        axes.set(xlabel="Cities $n$", ylim=(0, 112))
    ours.set_ylabel("Success at the best depth (%)")
    legend_below(figure, 4)
    return figure


def _draw_bars(axes: Axes, best: pd.DataFrame, families: list[str], width: float) -> None:
    for ansatz, rows in best.groupby("ansatz", sort=False):
        index, x = families.index(ansatz), rows["x"]
        fill: dict[str, Any] = {"color": colour(index), "hatch": HATCHES[index % len(HATCHES)]}
        axes.bar(x, rows["mean"], width, alpha=0.8, ec="white", label=ansatz_name(ansatz), **fill)
        spread = np.fmax([rows["mean"] - rows["min"], rows["max"] - rows["mean"]], 0)
        axes.errorbar(x, rows["mean"], spread, fmt="none", color="black", linewidth=0.9)
        for end in ("min", "max"):  # one that the paper does not state gets no cap
            axes.plot(x, rows[end], "k_", markersize=6)
        for row in rows.itertuples():
            axes.text(row.x, 104, f"{row.mean:.1f}", ha="center")


def plot_p_optimal(rates: pd.DataFrame) -> Figure:
    """Draw the success rate and P(optimal) against depth, with a panel for each size."""
    layered = by_depth(rates).query("depth > 0").groupby(["ansatz", "n"], sort=False)
    figure, plots = panels(1, max(len(layered), 1), (7, 2.6), sharey=True)
    for axes, ((ansatz, n), rows) in zip(plots, layered, strict=False):
        axes.plot(rows["depth"], rows["mean"] / 100, label="success rate", **series(0))
        axes.plot(rows["depth"], rows["p_optimal"], label="mean P(optimal)", **series(1))
        name = ansatz_name(ansatz)
        axes.set(title=f"{name}, $n$ = {n}", xlabel="Circuit depth $L$", ylim=(0, 1.03))
    leftmost, *_ = plots
    leftmost.set_ylabel("Fraction")
    legend_below(figure, 2)
    return figure


def onehot_rivals(onehot: pd.DataFrame) -> list[tuple[pd.DataFrame, dict[str, Any]]]:
    """The rows and look of the default one-hot circuit, and of the best if that is another."""
    default, best = set_ups(onehot).values()
    rivals = [(default, series(1, label="One-hot, default"))]
    if best is not default:
        rivals.append((best, series(2, label="One-hot, best convention (post hoc)")))
    return rivals


def draw_against_budget(
    axes: Axes, swap: pd.DataFrame, onehot: pd.DataFrame | None, budget: str
) -> None:
    """Draw mean success against the column `budget`, with the `onehot_rivals` as points."""
    draw_means(axes, swap, budget, "success", **series(0, label="Register swap"))
    for rows, look in [] if onehot is None else onehot_rivals(onehot):
        draw_means(axes, rows, budget, "success", ms=5, ls="none", **look)
    axes.set_ylim(0, 103)
    in_steps_of_three(axes)


def in_steps_of_three(axes: Axes) -> None:
    """Make the x axis logarithmic, with ticks at 1, 3, 10 and so on."""
    axes.set_xscale("log")
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 3)))
    axes.xaxis.set_major_formatter("{x:g}")
    axes.xaxis.set_minor_formatter("")
