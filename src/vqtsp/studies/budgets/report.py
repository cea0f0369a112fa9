"""The two ansätze at matched numbers of parameters, of usual CX gates and of lean ones.

`runs` is a table of rates with each circuit's counts added, as `with_counts` makes it. The
one-hot circuit has a `variant` for each of its conventions. A lead is the swap ansatz's success
minus one-hot's on the same instances, in points.
"""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from vqtsp.paper.success.plots import draw_against_budget, in_steps_of_three, onehot_rivals
from vqtsp.paper.success.rates import matched_depths, set_ups, with_success
from vqtsp.publishing.intervals import draw_means, interval_text, mean_with_interval, paired_lead
from vqtsp.publishing.style import legend_below, panels

# For each column of counts, its name in a sentence and on an axis.
BUDGETS = {"parameters": "parameters", "cx": "usual CX", "lean_cx": "lean CX"}
AXES = {"parameters": "Parameters", "cx": "Usual CX gates", "lean_cx": "Lean CX gates"}


def with_counts(rates: pd.DataFrame, gates: pd.DataFrame) -> pd.DataFrame:
    """Add success in percent, and each circuit's counts from `gates`."""
    return with_success(rates).merge(gates, on=["ansatz", "n", "depth"])


def _cells(rows: pd.DataFrame) -> dict[str, object]:
    """One circuit's depth and counts, which its instances share, and its success."""
    counts = rows[["depth", *BUDGETS, "one_qubit"]].iloc[0]
    return {**counts, "success, %": mean_with_interval(rows["success"])}


def budget_table(runs: pd.DataFrame) -> pd.DataFrame:
    """List one-hot under each convention, the swap circuits that match it, and the deepest one."""
    table = []
    for n, of_a_size in runs.groupby("n"):
        swap, onehot = of_a_size.query("ansatz == 'swap'"), of_a_size.query("ansatz == 'onehot'")
        default, best = set_ups(onehot).values()
        for name, rows in onehot.groupby("variant", sort=False):
            circuit = f"one-hot, {name}" + (": the best" if name == best["variant"].iloc[0] else "")
            table.append({"n": n, "circuit": circuit, **_cells(rows)})
        depths = matched_depths(swap, default, BUDGETS) | {"deepest": swap["depth"].max()}
        rivals = {"lead, points": default, "lead over the best, points": best}
        for name, depth in depths.items():
            own = swap[swap["depth"] == depth]
            leads = {
                column: interval_text(paired_lead(own, rival, "success", scale=1))
                for column, rival in rivals.items()
            }
            table.append({"n": n, "circuit": f"swap, {name}", **_cells(own), **leads})
    return pd.DataFrame(table)


def plot_budgets(runs: pd.DataFrame) -> Figure:
    """Draw success against each budget, and then the paired leads, with a column for each n."""
    shape = len(BUDGETS) + 1, runs["n"].nunique()
    figure, plots = panels(*shape, (7, 6.4), sharex="row", sharey="row")
    grid = np.reshape(plots, shape)
    for (*by_budget, by_depth), (n, own) in zip(grid.T, runs.groupby("n"), strict=True):
        swap, onehot = own.query("ansatz == 'swap'"), own.query("ansatz == 'onehot'")
        for axes, (budget, label) in zip(by_budget, AXES.items(), strict=True):
            draw_against_budget(axes, swap, onehot, budget)
            axes.set(xlabel=label, ylabel="Success rate (%)")
        _draw_leads(by_depth, swap, onehot)
        top, *_ = by_budget
        top.set_title(f"$n$ = {n}")
    for axes in grid[:, 1:].flat:
        axes.set_ylabel("")
    legend_below(figure, 3)
    return figure


def _draw_leads(axes: Any, swap: pd.DataFrame, conventions: pd.DataFrame) -> None:
    for onehot, look in onehot_rivals(conventions):
        theirs = swap["instance"].map(onehot.set_index("instance")["success"])
        draw_means(axes, swap.assign(lead=swap["success"] - theirs), "depth", "lead", **look)
    axes.axhline(0, color="0.4", linewidth=0.8)
    axes.set(xlabel="Depth $L$", ylabel="Lead (points)")
    in_steps_of_three(axes)
