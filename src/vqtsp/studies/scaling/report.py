"""The paper's protocol past six cities.

`rates` is a table of success rates, as `vqtsp.paper.success.rates` describes it. `slopes` has a
row for each n, depth and instance, with the `variance` of the gradient at random angles.
"""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from vqtsp.paper.success.rates import with_success
from vqtsp.publishing.intervals import mean_with_interval
from vqtsp.publishing.means import draw_means, outcome_cells
from vqtsp.publishing.style import panels, series

QUANTITIES = {
    "success": "Success rate (%)",
    "mean_p_optimal": "P(optimal)",
    "mean_length_ratio": "Likeliest tour's length / optimum",
}


def scaling_table(rates: pd.DataFrame) -> pd.DataFrame:
    """List success, P(optimal) and tour length at each size and depth."""
    return pd.DataFrame(
        {"ansatz": ansatz, "n": n, "depth": depth} | outcome_cells(rows)
        for (ansatz, n, depth), rows in with_success(rates).groupby(["ansatz", "n", "depth"])
    )


def variance_table(slopes: pd.DataFrame) -> pd.DataFrame:
    """List the gradient's variance in thousandths, by size (rows) and depth (columns)."""
    variances = slopes.groupby(["n", "depth"])["variance"]
    cells = variances.agg(lambda values: mean_with_interval(1000 * values, digits=3))
    return cells.unstack().add_prefix("L = ").reset_index()


def plot_scaling(rates: pd.DataFrame, slopes: pd.DataFrame) -> Figure:
    """Draw the three outcomes and the gradient's variance against the size, at each depth."""
    figure, (*outcomes, gradient) = panels(2, 2, (7, 5.2))
    rates = with_success(rates)
    # The depth n - 1 grows with the size, and still makes one line.
    names = np.where(rates["depth"] == rates["n"] - 1, "n − 1", rates["depth"].astype(str))
    for axes, (column, label) in zip(outcomes, QUANTITIES.items(), strict=True):
        for index, (name, rows) in enumerate(rates.groupby(names, sort=False)):
            draw_means(axes, rows, "n", column, label=f"$L$ = {name}", **series(index))
        axes.set(ylabel=label, xlabel="Cities $n$", xticks=sorted(set(rates["n"])))
        axes.legend()
    for index, (depth, rows) in enumerate(slopes.groupby("depth")):
        draw_means(gradient, rows, "n", "variance", label=f"$L$ = {depth}", **series(index))
    gradient.set(yscale="log", ylabel="Variance of the gradient", xlabel="Cities $n$")
    gradient.set_xticks(sorted(set(slopes["n"])))
    gradient.legend()
    return figure


def scaling_findings(rates: pd.DataFrame, slopes: pd.DataFrame) -> str:
    """Say how success and the gradient's variance change with the size."""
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
