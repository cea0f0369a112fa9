"""Divide and conquer at 8 to 17 cities.

`results` has a row for each n and instance, with the `qubits` of one circuit, the number of
`starts`, and the fraction `valid` of them that end on a tour. `gap` is the percentage by which the
start with the lowest energy exceeds the optimal length, or NaN if it holds no tour. `median_gap` is
the median over the valid starts.
"""

import pandas as pd
from matplotlib.figure import Figure

from vqtsp.publishing.intervals import mean_with_interval
from vqtsp.publishing.means import draw_means
from vqtsp.publishing.style import panels, series

OPTIMAL_GAP = 1e-9  # percent; a smaller gap is rounding


def _optimal(rows: pd.DataFrame) -> int:
    """Count the instances on which the optimum was found."""
    return int((rows["gap"] < OPTIMAL_GAP).sum())


def divide_table(results: pd.DataFrame) -> pd.DataFrame:
    """List at each size how often the optimum is found, and how far off the tours are."""
    return pd.DataFrame(
        {
            "n": n,
            "qubits a circuit": rows["qubits"].iloc[0],
            "starts": rows["starts"].iloc[0],
            "valid starts, %": round(100 * rows["valid"].mean(), 1),
            "optimum found": f"{_optimal(rows)} of {len(rows)}",
            "gap, %": mean_with_interval(rows["gap"], 2),
            "worst gap, %": round(rows["gap"].max(skipna=False), 2),
            "gap of the median start, %": mean_with_interval(rows["median_gap"]),
        }
        for n, rows in results.groupby("n")
    )


def plot_divide(results: pd.DataFrame) -> Figure:
    """Draw the gap against the size, for the start with the lowest energy and for the median."""
    figure, (axes,) = panels(size=(4.8, 3.1))
    draw_means(axes, results, "n", "median_gap", label="median start, mean", **series(1))
    draw_means(axes, results, "n", "gap", label="lowest energy, mean", **series(0))
    sizes = results["n"]
    axes.plot(sizes, results["gap"], "x", color="0.4", label="lowest energy, on each instance")
    axes.set(xlabel="Cities $n$", ylabel="Length above the optimum (%)", xticks=sorted(set(sizes)))
    axes.legend()
    return figure


def divide_findings(results: pd.DataFrame) -> str:
    """Say how many instances were solved, and how much worse a typical start does."""
    return (
        f"The start with the lowest energy holds a tour on {results['gap'].count()} of "
        f"{len(results)} instances and an optimal one on {_optimal(results)}. The worst is "
        f"{results['gap'].max():.1f}% too long. Much of that is owed to the number of starts: the "
        f"median start is {results['median_gap'].mean():.1f}% too long on average."
    )
