"""The paper's protocol past six cities."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from vqtsp.report.extensions.common import draw_means, outcome_cells, with_success
from vqtsp.report.intervals import mean_with_interval
from vqtsp.report.style import panels, series

QUANTITIES = {
    "success": "Success rate (%)",
    "mean_p_optimal": "P(optimal)",
    "mean_length_ratio": "Likeliest tour's length / optimum",
}


def scaling_table(rates: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(
        {"ansatz": ansatz, "n": n, "depth": depth} | outcome_cells(rows)
        for (ansatz, n, depth), rows in with_success(rates).groupby(["ansatz", "n", "depth"])
    )


def variance_table(slopes: pd.DataFrame) -> pd.DataFrame:
    cells = slopes.groupby(["n", "depth"])["variance"].agg(
        lambda v: mean_with_interval(1000 * v, 3)
    )
    return cells.unstack().add_prefix("L = ").reset_index()


def plot_scaling(rates: pd.DataFrame, slopes: pd.DataFrame) -> Figure:
    figure, plots = panels(2, 2, (7, 5.2))
    rates = with_success(rates)
    names = np.where(rates["depth"] == rates["n"] - 1, "n − 1", rates["depth"].astype(str))
    for axes, (column, label) in zip(plots, QUANTITIES.items(), strict=False):
        for index, (name, rows) in enumerate(rates.groupby(names, sort=False)):
            draw_means(axes, rows, "n", column, label=f"$L$ = {name}", **series(index))
        axes.set(ylabel=label, xlabel="Cities $n$", xticks=sorted(set(rates["n"])))
        axes.legend()
    for index, (depth, rows) in enumerate(slopes.groupby("depth")):
        draw_means(plots[3], rows, "n", "variance", label=f"$L$ = {depth}", **series(index))
    plots[3].set(yscale="log", ylabel="Variance of the gradient", xlabel="Cities $n$")
    plots[3].set_xticks(sorted(set(slopes["n"])))
    plots[3].legend()
    return figure


def scaling_findings(rates: pd.DataFrame, slopes: pd.DataFrame) -> str:
    success = with_success(rates).groupby(["n", "depth"])["success"].mean()
    best = ", ".join(f"{value:.0f}% at n = {n}" for n, value in success.groupby("n").max().items())
    variance = slopes.groupby(["depth", "n"])["variance"].mean()
    falls = ", ".join(
        f"{own.iloc[0] / own.iloc[-1]:,.0f} times at L = {depth}"
        for depth, own in variance.groupby("depth")
    )
    return (
        f"At the best of these depths, mean success is {best}. From n = {slopes['n'].min()} to "
        f"{slopes['n'].max()}, the variance of the gradient falls {falls}."
    )
