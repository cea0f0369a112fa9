"""The tables and figures of the law. `rates` is a table that `train_curve` wrote.

`hard` has a row for each instance: what hardness.py found, beside its `success` in percent.
"""

from itertools import product
from math import factorial

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from vqtsp.law.dimension import bound
from vqtsp.paper.claims import find_claims, papers_protocol, quoted
from vqtsp.paper.success.plots import in_steps_of_three
from vqtsp.paper.success.rates import with_success
from vqtsp.publishing.intervals import bootstrap, interval_text, mean_with_interval, paired_lead
from vqtsp.publishing.style import PAGE_WIDTH, PAPER, colour, legend_below, panels, series

MEASURES = {"p_optimal": "P(optimal)", "success": "Success (share of the runs)"}
CONTROL = "classical_swap"
SMALLEST = 5  # cities. That size has the first colour
WIDEST_GAP = 5  # wider gaps share a row
NEAR = 10  # points


def law_table(rates: pd.DataFrame) -> pd.DataFrame:
    """A row for each curve and depth, with fractions and their 95% intervals over the instances."""
    rates = rates.assign(success=rates["successes"] / rates["runs"])
    rates, rows = rates.rename(columns={"mean_p_optimal": "p_optimal"}), []
    for (variant, ansatz, n, depth), own in rates.groupby(["variant", "ansatz", "n", "depth"]):
        angles = depth * (n - 2)
        row = {"n": n, "depth": depth, "parameters": angles, "over_dimension": angles / bound(n)}
        for measure in reversed(MEASURES):
            names = measure, f"{measure}_low", f"{measure}_high"
            row |= dict(zip(names, bootstrap(own[measure]), strict=True))
        row |= {"p_likeliest": own["mean_p_likeliest"].mean(), "instances": len(own)}
        row |= dict(own[["runs", "learning_rate", "start"]].iloc[0])
        rows.append(row | {"ansatz": ansatz, "variant": variant})
    return pd.DataFrame(rows).round(3)


def control_table(rates: pd.DataFrame) -> pd.DataFrame:
    """The swap ansatz's paired lead over the coins, each at its best depth within the paper's."""
    rates = with_success(rates[rates["depth"] <= papers_protocol().deepest])
    best, rows = {}, []
    for curve, own in rates.groupby(["ansatz", "n", "variant"]):
        depth = own.groupby("depth")["success"].mean().idxmax()
        best[curve] = depth, own[own["depth"] == depth]
    for (ansatz, n, variant), (depth, swap) in best.items():
        if ansatz == "swap" and (CONTROL, n, "default") in best:
            their_depth, coins = best[CONTROL, n, "default"]
            ours, theirs = swap["success"].mean(), coins["success"].mean()
            lead = interval_text(paired_lead(swap, coins, "success", scale=1))
            rows.append((n, variant, depth, ours, their_depth, theirs, lead))
    columns = ["n", "variant", "L", "success, %", "coins' L", "coins, %", "lead, points"]
    return pd.DataFrame(rows, columns=columns).round(1)


def _quoted_means(n: int) -> list[tuple[int, float]]:
    """The depths at which the paper states the swap ansatz's mean success, with those means."""
    claims = find_claims("success", ansatz="swap", n=n, of="mean")
    depths = ((claim.where.get("since", claim.where["depth"]), claim.paper) for claim in claims)
    return [(depth, float(mean)) for depth, mean in depths if isinstance(depth, int)]


def plot_overview(table: pd.DataFrame, onehot: pd.Series) -> Figure:
    """Success against depth. `onehot` has the rival's mean in percent, by size and variant."""
    sizes = table.groupby("n")
    figure, plots = panels(1, len(sizes), (PAGE_WIDTH, 2.7), sharey=True)
    curves = {"swap": series(0, label="the paper's circuit, trained by us")}
    curves[CONTROL] = series(2, label="the same swaps by trained coin tosses", linestyle="--")
    for axes, (n, rows) in zip(plots, sizes, strict=True):
        for ansatz, look in curves.items():
            own = rows[rows["ansatz"] == ansatz]
            mean, low, high = 100 * own[["success", "success_low", "success_high"]].to_numpy().T
            axes.plot(own["depth"], mean, **look)
            axes.fill_between(own["depth"], low, high, color=look["color"], alpha=0.15, linewidth=0)
        for point in _quoted_means(n):
            axes.plot(*point, mfc=colour(0), label="the paper: its circuit", **PAPER)
        if n in onehot:
            rival = {"color": colour(1), "alpha": 0.25, "linewidth": 0}
            axes.axhspan(
                onehot[n].min(), onehot[n].max(), label="the rival in our set-ups", **rival
            )
        if np.isfinite(theirs := quoted("success", ansatz="onehot", n=n, depth="best", of="mean")):
            axes.axhline(theirs, color=colour(1), linestyle="-.", label="the paper: its rival")
        enough, tours = "about 1.4 angles for each tour", factorial(n - 1)  # that is D
        axes.axvline(bound(n) / (n - 2), color="0.4", linestyle=":", label=enough)
        axes.set(title=f"{n} cities, {tours:,} tours", xlabel="Layers", ylim=(0, 104))
        in_steps_of_three(axes)
    plots[0].set_ylabel("Runs that find the shortest tour (%)")
    legend_below(figure, 3)
    return figure


def plot_law(table: pd.DataFrame) -> Figure:
    """Both measures against the angles over D, with the control, and the paper's depths marked."""
    figure, plots = panels(1, 2, (PAGE_WIDTH, 3.2), sharex=True, sharey=True)
    curves = table.query("variant == 'default'").groupby(["n", "ansatz"])
    for (axes, measure), ((n, ansatz), own) in product(zip(plots, MEASURES, strict=True), curves):
        x, look = own["over_dimension"], series(n - SMALLEST, markersize=3.5)
        if ansatz == CONTROL:
            axes.plot(x, own[measure], ":", color=look["color"], linewidth=1.8)
            continue
        axes.plot(x, own[measure], label=f"$n$ = {n}", **look)
        ends = own[f"{measure}_low"], own[f"{measure}_high"]
        axes.fill_between(x, *ends, color=look["color"], alpha=0.15, linewidth=0)
        if quoted_means := _quoted_means(n):
            span = np.array([n - 1, papers_protocol().deepest]) * (n - 2) / bound(n)
            axes.plot(span, [-0.03 * (n - SMALLEST + 1)] * 2, color=look["color"], linewidth=3)
        for depth, mean in quoted_means if measure == "success" else []:
            axes.plot(depth * (n - 2) / bound(n), mean / 100, mfc=look["color"], **PAPER)
    for axes, label in zip(plots, MEASURES.values(), strict=True):
        axes.axvline(1, color="0.5", linewidth=0.8)
        axes.set(xscale="log", xlabel="Angles / $D$", ylabel=label, ylim=(-0.1, 1.04))
        axes.xaxis.set_major_formatter("{x:g}")
    axes.plot([], [], ":", color="black", label="coin tosses")
    axes.plot([], [], color="black", linewidth=3, label="the paper's depths")
    axes.plot([], [], mfc="white", label="its means", **PAPER)
    legend_below(figure, 7)
    return figure


def gap_table(hard: pd.DataFrame) -> pd.DataFrame:
    """Success by the gap, and how many instances come out as the paper's worst does."""
    worst = quoted("success", ansatz="swap", n=6, depth="best", of="min")
    gaps, rows = np.ceil(hard["gap"]).clip(upper=WIDEST_GAP).astype(int), []
    for gap, own in hard["success"].groupby(gaps):
        name = f"{gap} or more" if gap == WIDEST_GAP else gap
        near = int(own.between(worst - NEAR, worst + NEAR).sum())
        rows.append((name, len(own), mean_with_interval(own), near))
    alike = f"within {NEAR} points of the paper's worst"
    return pd.DataFrame(rows, columns=["gap", "instances", "success, %", alike])


def descent_table(hard: pd.DataFrame) -> pd.DataFrame:
    """For each size and wiring, how well the `predicted` success matches the trained one."""
    rows = []
    for (n, wiring), own in hard.groupby(["n", "wiring"], sort=False):
        trained, predicted = own["success"], own["predicted"]
        both_vary = min(trained.nunique(), predicted.nunique()) > 1
        correlation = f"{trained.corr(predicted):.2f}" if both_vary else "undefined"
        error = (predicted - trained).abs().mean()
        rows.append((n, wiring, trained.mean(), predicted.mean(), error, correlation))
    columns = ["n", "wiring", "trained, %", "predicted, %", "mean error, points", "correlation"]
    return pd.DataFrame(rows, columns=columns).round(1)


def plot_causes(ranks: pd.DataFrame, swap: pd.DataFrame, onehot: pd.DataFrame) -> Figure:
    """The rank against the angles, success against the gap, and one-hot against its prediction."""
    figure, (rank, gap, descent) = panels(1, 3, (PAGE_WIDTH, 2.5))
    for n, own in ranks.groupby("n"):
        look = series(n - SMALLEST, markersize=3.5, label=f"$n$ = {n}")
        rank.plot(own["parameters"] / bound(n), own["rank"] / bound(n), **look)
    rank.set(title="(a) The dimension", xlabel="Angles / $D$", ylabel="Rank / $D$")
    rank.legend()
    dots = {"color": colour(1), "alpha": 0.4, "markersize": 3}
    gap.plot(swap["gap"], swap["success"], "o", **dots)
    gap.set(title="(b) The swap ansatz", xlabel="Gap to the next tour", ylabel="Success (%)")
    descent.plot(onehot["predicted"], onehot["success"], "o", **dots)
    descent.axline((0, 0), slope=1, color="0.5", linewidth=0.8)
    descent.set(title="(c) One-hot", xlabel="Classical descent (%)", ylabel="Success (%)")
    return figure
