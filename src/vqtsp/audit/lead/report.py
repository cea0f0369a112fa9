"""The table and the figure of the lead's causes."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from vqtsp.audit.lead.circuits import CONTROL, ONEHOT
from vqtsp.audit.lead.comparisons import BUDGETS, circuits_of
from vqtsp.paper.success.plots import draw_against_budget
from vqtsp.publishing.intervals import draw_means
from vqtsp.publishing.style import PAGE_WIDTH, dash, legend_below, panels, series

RIVALS = {ONEHOT: "one-hot", CONTROL: "classical"}
AXES = {"parameters": "Angles", "cx": "Lean CX gates", "depth": "Depth $L$"}
HEADINGS = {
    "depth": "L",
    "rival_depth": "rival's L",
    "parameters": "angles",
    "rival_parameters": "rival's angles",
    "cx": "lean CX",
    "rival_cx": "rival's lean CX",
    "success": "success, %",
    "rival_success": "rival's success, %",
    "lead": "lead, points",
}


def lead_table(leads: pd.DataFrame) -> pd.DataFrame:
    """List each comparison once. A rival's best set-up has rows only if it is not the default."""
    rows = leads.drop(columns="against").drop_duplicates()
    rows = rows.assign(
        rival=rows["rival"].map(RIVALS) + ", " + rows["variant"],
        rival_depth=rows["rival_depth"].where(rows["rival"] == CONTROL),
    )
    shown = rows[["n", "rival", "comparison", *HEADINGS, "low", "high"]]
    return shown.round(1).rename(columns=HEADINGS)


def plot_lead(runs: pd.DataFrame) -> Figure:
    """Draw a row for each n. Bars are 95% intervals of each mean, and not of a paired lead."""
    shape = runs["n"].nunique(), len(AXES)
    figure, plots = panels(*shape, (PAGE_WIDTH, 0.9 + 1.9 * shape[0]), sharex="col", sharey="row")
    grid = np.reshape(plots, shape)
    for row, (n, own) in zip(grid, runs.groupby("n"), strict=True):
        swap, onehot, control = circuits_of(own)
        by_column = dict(zip(AXES, row, strict=True))
        for column, axes in by_column.items():
            draw_against_budget(axes, swap, onehot if column in BUDGETS else None, column)
        for index, (variant, rows) in enumerate(control.groupby("variant", sort=False)):
            look = series(3 + index, ls=dash(1 + index), label=f"Classical, {variant}")
            draw_means(by_column["depth"], rows, "depth", "success", **look)
        row[0].set_ylabel(f"Success at $n$ = {n} (%)")
    for axes, label in zip(grid[-1], AXES.values(), strict=True):
        axes.set_xlabel(label)
    legend_below(figure, 3)
    return figure
