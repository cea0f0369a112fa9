"""Other objectives, tuned alike for both ansätze.

`rates` is a table of success rates, as `vqtsp.paper.success.rates` describes it. Its variant names
the recipe during tuning, and the objective afterwards.
"""

import pandas as pd
from matplotlib.figure import Figure

from vqtsp.paper.success.rates import with_success
from vqtsp.publishing.intervals import draw_means, outcome_cells
from vqtsp.publishing.style import OBJECTIVE_NAMES, ansatz_name, dash, legend_below, panels, series

SHIFT = 0.06  # along the axis of cities, so that the ansätze's error bars do not overlap


def tuning_table(rates: pd.DataFrame) -> pd.DataFrame:
    """Score each recipe that was tried, and mark the best for each ansatz and objective.

    The score is success plus P(optimal), each as a fraction.
    """
    recipes = with_success(rates).groupby(["ansatz", "variant"], sort=False)
    means = recipes[["success", "mean_p_optimal"]].mean()
    means["score"] = means["success"] / 100 + means["mean_p_optimal"]
    table = means.round(3).reset_index()
    objective = table["variant"].str.extract(r"([\w.]+)", expand=False)  # a recipe's first word
    best = table.groupby([table["ansatz"], objective])["score"].transform("max")
    table["winner"] = (table["score"] == best).map({True: "yes", False: ""})
    headings = {"variant": "recipe", "success": "success, %", "mean_p_optimal": "P(optimal)"}
    return table.rename(columns=headings)


def recipe_table(rates: pd.DataFrame) -> pd.DataFrame:
    """List the outcomes of each tuned objective at each size, with the swap ansatz first."""
    groups = with_success(rates).groupby(["ansatz", "variant", "n"])
    return pd.DataFrame(
        {"ansatz": ansatz, "objective": objective, "n": n} | outcome_cells(rows)
        for (ansatz, objective, n), rows in groups
    ).sort_values("ansatz", ascending=False, kind="stable")


def plot_recipes(rates: pd.DataFrame) -> Figure:
    """Draw success and P(optimal) against the size, with a line for each objective and ansatz."""
    figure, (success, p_optimal) = panels(1, 2, (7, 2.9))
    rates = with_success(rates)
    ansatzes, objectives = list(rates["ansatz"].unique()), list(rates["variant"].unique())
    for axes, column in ((success, "success"), (p_optimal, "mean_p_optimal")):
        for (objective, ansatz), rows in rates.groupby(["variant", "ansatz"], sort=False):
            family = ansatzes.index(ansatz)
            look = series(objectives.index(objective), linestyle=dash(family))
            if family > 0:
                look["markerfacecolor"] = "white"
            label = f"{ansatz_name(ansatz)}, {OBJECTIVE_NAMES.get(objective, objective)}"
            shifted = rows.assign(n=rows["n"] + SHIFT * family)
            draw_means(axes, shifted, "n", column, label=label, **look)
        axes.set(xlabel="Cities $n$", xticks=sorted(set(rates["n"])))
    success.set(ylabel="Success rate (%)", ylim=(0, 103))
    p_optimal.set(ylabel="P(optimal)", ylim=(0, 1.03))
    legend_below(figure, len(ansatzes))
    return figure
