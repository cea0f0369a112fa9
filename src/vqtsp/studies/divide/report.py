"""Divide and conquer at 8 to 17 cities.

`results` has a row for each n and instance, with the `qubits` of one circuit, the number of
`starts`, and the fraction `valid` of them that end on a tour. `gap` is the percentage by which the
start with the lowest energy exceeds the optimal length, or NaN if it holds no tour. `median_gap` is
the median over the valid starts.

`control` has the same rows for multistart 2-opt, with the `evaluations` of one start. Its `gap` is
that of the shortest tour.
"""

import pandas as pd
from matplotlib.figure import Figure

from vqtsp.publishing.intervals import draw_means, interval_text, mean_with_interval, paired_lead
from vqtsp.publishing.style import legend_below, panels, series

OPTIMAL_GAP = 1e-9  # percent; a smaller gap is rounding
SHIFT = 0.2  # along the axis of cities, so that the methods' marks do not overlap


def _solved(rows: pd.DataFrame) -> str:
    """Count the instances on which the optimum was found."""
    return f"{(rows['gap'] < OPTIMAL_GAP).sum()} of {len(rows)}"


def divide_table(results: pd.DataFrame, control: pd.DataFrame) -> pd.DataFrame:
    """List at each size how often the optimum is found, and how far off the tours are."""
    two_opt = dict(list(control.groupby("n")))
    return pd.DataFrame(
        {
            "n": n,
            "qubits a circuit": rows["qubits"].iloc[0],
            "starts": rows["starts"].iloc[0],
            "valid starts, %": round(100 * rows["valid"].mean(), 1),
            "optimum found": _solved(rows),
            "gap, %": mean_with_interval(rows["gap"], 2),
            "worst gap, %": round(rows["gap"].max(skipna=False), 2),
            "gap of the median start, %": mean_with_interval(rows["median_gap"]),
            "2-opt: optimum found": _solved(two_opt[n]),
            "2-opt: gap of the median start, %": mean_with_interval(two_opt[n]["median_gap"]),
            # A smaller gap is a lead, so the control comes first.
            "lead of the median start, points": interval_text(
                paired_lead(two_opt[n], rows, "median_gap", scale=1)
            ),
        }
        for n, rows in results.groupby("n")
    )


def plot_divide(results: pd.DataFrame, control: pd.DataFrame) -> Figure:
    """Draw both methods' gaps against the size, for the best start and for the median."""
    figure, (best, median) = panels(1, 2, (7, 2.6))
    methods = {"divide and conquer": results, "2-opt, as many starts": control}
    for index, (label, rows) in enumerate(methods.items()):
        shifted = rows.assign(n=rows["n"] + SHIFT * index)
        best.plot(shifted["n"], shifted["gap"], linestyle="none", **series(index))
        draw_means(median, shifted, "n", "median_gap", label=label, **series(index))
    best.set_title("Best start, on each instance")
    median.set(title="Median start, mean over instances", ylim=(0, None))
    for axes in (best, median):
        axes.set(xlabel="Cities $n$", ylabel="Length above the optimum (%)")
        axes.set_xticks(sorted(set(results["n"])))
    legend_below(figure, len(methods))
    return figure
