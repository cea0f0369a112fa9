"""Training from shots, against classical searches that evaluate as many tours.

`curves` has a row for each n, method with its tuned setting, instance, and number of `evaluations`
so far. `held` is the fraction of starts that have seen an optimal tour by then, and `likeliest` the
fraction whose state has one as its likeliest tour. Two controls have the same circuit and learn
nothing: "untrained" is left at its starting angles, and "redrawn" keeps drawing new ones.
"""

from itertools import product

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from vqtsp.publishing.intervals import draw_means, mean_with_interval
from vqtsp.publishing.style import OBJECTIVE_NAMES, legend_below, panels, series

LIKELY = 0.9  # the chance of having seen an optimal tour at which methods are compared
EARLY = 256  # evaluations, at which the table takes an early look
RANDOM, REDRAWN, UNTRAINED = "random tours", "redrawn", "untrained"
CLASSICAL = {RANDOM: ":", "2-opt": "--"}  # each search, with its line style
CONTROLS = {REDRAWN: "untrained angles drawn anew", UNTRAINED: "untrained angles left frozen"}
RIVALS = {"2-opt": "2-opt", RANDOM: RANDOM} | CONTROLS  # each with its name in a sentence


def evaluations_needed(rows: pd.DataFrame) -> float:
    """Give the evaluations after which the mean of `held` reaches LIKELY, or NaN if it never does.

    Checkpoints are spaced geometrically, so the interpolation between them is logarithmic.
    """
    chance = rows.groupby("evaluations")["held"].mean()
    if chance.max() < LIKELY:
        return float("nan")
    reached = (chance >= LIKELY).idxmax()
    around = chance.loc[:reached].tail(2)  # that checkpoint, and the one before it
    return float(np.exp(np.interp(LIKELY, around, np.log(around.index))))


def _percent(curves: pd.DataFrame, method: str, column: str, evaluations: int) -> pd.Series:
    """Give one method's `held` or `likeliest` at a checkpoint, in percent, by instance."""
    rows = curves[(curves["method"] == method) & (curves["evaluations"] == evaluations)]
    return 100 * rows.set_index("instance")[column]


def shots_table(curves: pd.DataFrame) -> pd.DataFrame:
    """List how soon each method sees an optimal tour, and whether a circuit ends on one."""
    table = []
    last = curves["evaluations"].max()
    early = min(last, EARLY)
    for n, own in curves.groupby("n"):
        best_random = mean_with_interval(_percent(own, RANDOM, "held", last))
        for (method, setting), rows in own.groupby(["method", "setting"], sort=False):
            row = {
                "n": n,
                "method": method,
                "setting": setting,
                "data": "classical",
                f"held after {early}, %": mean_with_interval(_percent(own, method, "held", early)),
                f"evaluations for {LIKELY:.0%}": np.round(evaluations_needed(rows)),
            }
            if method not in CLASSICAL:
                likeliest = _percent(own, method, "likeliest", last)
                row["data"] = "exact chances" if method in CONTROLS else "emulated shots"
                row["likeliest at the end, %"] = mean_with_interval(likeliest)
                row["best of as many random tours, %"] = best_random
            table.append(row)
    return pd.DataFrame(table)


def plot_shots(curves: pd.DataFrame) -> Figure:
    """Draw `held` above and `likeliest` below, against evaluations, with a column for each n.

    Random search answers with the best tour that it has seen, so its `held` is drawn below too.
    """
    sizes = curves.groupby("n")
    figure, plots = panels(2, len(sizes), (7, 4.4), sharex=True, sharey=True)
    for column, (n, own) in enumerate(sizes):
        held, likeliest = plots[column], plots[len(sizes) + column]
        for index, (method, rows) in enumerate(own.groupby("method", sort=False)):
            label = CONTROLS.get(method, f"trained, {OBJECTIVE_NAMES.get(method, method)}")
            look = series(index, markevery=2, label=label)
            if method in CLASSICAL:
                look = {"color": "black", "linestyle": CLASSICAL[method], "label": method}
            else:
                draw_means(likeliest, rows, "evaluations", "likeliest", band=True, **look)
            if method == RANDOM:
                draw_means(likeliest, rows, "evaluations", "held", band=True, **look)
            draw_means(held, rows, "evaluations", "held", band=True, **look)
        held.set(title=f"$n$ = {n}", xscale="log", ylim=(-0.02, 1.03))
        likeliest.set_xlabel("Shots, or tours evaluated")
    top_left, bottom_left = plots[:: len(sizes)]
    top_left.set_ylabel("Optimum seen")
    bottom_left.set_ylabel("Optimum likeliest")
    figure.suptitle("The swap ansatz from EMULATED shots, with no other noise")
    legend_below(figure, 3)
    return figure


def leads_table(curves: pd.DataFrame) -> pd.DataFrame:
    """Each trained circuit's paired lead over each rival in `held`, in points.

    It is taken at the first checkpoint at which the rival reaches LIKELY, or else at the last.
    """
    rows = []
    for (n, own), (rival, name) in product(curves.groupby("n"), RIVALS.items()):
        chance = own[own["method"] == rival].groupby("evaluations")["held"].mean()
        checkpoint = min(chance.index[chance >= LIKELY], default=chance.index.max())
        theirs = _percent(own, rival, "held", checkpoint)
        leads = {
            method: mean_with_interval(_percent(own, method, "held", checkpoint) - theirs)
            for method in own["method"].unique()
            if method not in RIVALS
        }
        rows.append({"n": n, "rival": name, "data": "emulated", "after": checkpoint} | leads)
    return pd.DataFrame(rows)
