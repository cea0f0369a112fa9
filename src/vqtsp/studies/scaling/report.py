"""The paper's protocol past six cities.

`rates` is a table of success rates, as `vqtsp.paper.success.rates` describes it. `slopes` has a
row for each n, depth and instance, with the `variance` of the gradient at random angles.
`guessing` is the control: for each n and instance, the `success` in percent of the best of
`guesses` random tours.
"""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from vqtsp.paper.success.rates import with_success
from vqtsp.publishing.intervals import lead_text, mean_with_interval
from vqtsp.publishing.means import draw_means, outcome_cells, paired_lead
from vqtsp.publishing.style import panels, series

QUANTITIES = {
    "success": "Success rate (%)",
    "mean_p_optimal": "P(optimal)",
    "mean_length_ratio": "Likeliest tour's length / optimum",
}


def scaling_table(rates: pd.DataFrame, guessing: pd.DataFrame) -> pd.DataFrame:
    """List success, P(optimal) and tour length at each size and depth, beside the control."""
    control = guessing.groupby("n")["success"].agg(mean_with_interval)
    return pd.DataFrame(
        {"ansatz": ansatz, "n": n, "depth": depth}
        | outcome_cells(rows)
        | {"best random tour, %": control[n]}
        for (ansatz, n, depth), rows in with_success(rates).groupby(["ansatz", "n", "depth"])
    )


def variance_table(slopes: pd.DataFrame) -> pd.DataFrame:
    """List the gradient's variance in thousandths, by size (rows) and depth (columns)."""
    variances = slopes.groupby(["n", "depth"])["variance"]
    cells = variances.agg(lambda values: mean_with_interval(1000 * values, digits=3))
    return cells.unstack().add_prefix("L = ").reset_index()


def plot_scaling(rates: pd.DataFrame, slopes: pd.DataFrame, guessing: pd.DataFrame) -> Figure:
    """Draw the three outcomes and the gradient's variance against the size, at each depth."""
    figure, (*outcomes, gradient) = panels(2, 2, (7, 5.2))
    rates = with_success(rates)
    # The depth n - 1 grows with the size, and still makes one line.
    names = np.where(rates["depth"] == rates["n"] - 1, "n − 1", rates["depth"].astype(str))
    for axes, (column, label) in zip(outcomes, QUANTITIES.items(), strict=True):
        for index, (name, rows) in enumerate(rates.groupby(names, sort=False)):
            draw_means(axes, rows, "n", column, label=f"$L$ = {name}", **series(index))
        if column == "success":
            control = f"best of {guessing['guesses'].max():,}\nrandom tours"
            draw_means(axes, guessing, "n", column, label=control, color="black", linestyle=":")
        axes.set(ylabel=label, xlabel="Cities $n$", xticks=sorted(set(rates["n"])))
        axes.legend()
    for index, (depth, rows) in enumerate(slopes.groupby("depth")):
        draw_means(gradient, rows, "n", "variance", label=f"$L$ = {depth}", **series(index))
    gradient.set(yscale="log", ylabel="Variance of the gradient", xlabel="Cities $n$")
    gradient.set_xticks(sorted(set(slopes["n"])))
    gradient.legend()
    return figure


def _against_guessing(rates: pd.DataFrame, guessing: pd.DataFrame) -> str:
    """Give at each size the paired lead in success of the best depth over the control."""
    leads = []
    for n, own in with_success(rates).groupby("n"):
        circuits = (rows for _, rows in own.groupby(["ansatz", "depth"]))
        best = max(circuits, key=lambda rows: rows["success"].mean())
        lead = paired_lead(best, guessing[guessing["n"] == n], "success", scale=1)
        leads.append(f"at n = {n}, {lead_text(lead)}")
    return (
        f"**Against the best of {guessing['guesses'].max():,} random tours,** the best depth's "
        f"lead in points of success: {'; '.join(leads)}."
    )


def scaling_findings(rates: pd.DataFrame, slopes: pd.DataFrame, guessing: pd.DataFrame) -> str:
    """Say how success and the gradient's variance change with the size, and what guessing does."""
    success = with_success(rates).groupby(["n", "depth"])["success"].mean()
    best = ", ".join(f"{value:.0f}% at n = {n}" for n, value in success.groupby("n").max().items())
    variance = slopes.groupby(["depth", "n"])["variance"].mean()
    falls = ", ".join(
        f"{own.iloc[0] / own.iloc[-1]:,.0f} times at L = {depth}"
        for depth, own in variance.groupby("depth")
    )
    return (
        f"At the best of these depths, mean success is {best}. From n = {slopes['n'].min()} to "
        f"{slopes['n'].max()}, the variance of the gradient falls {falls}.\n\n"
        f"{_against_guessing(rates, guessing)}"
    )
