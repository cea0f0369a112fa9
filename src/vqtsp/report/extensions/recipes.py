"""Other objectives, tuned alike for both ansätze."""

from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from vqtsp.report.extensions.common import draw_means, outcome_cells, with_success
from vqtsp.report.style import ANSATZ_NAMES, DASHES, legend_below, panels, series


def tuning_table(rates: pd.DataFrame) -> pd.DataFrame:
    """The score is success plus P(optimal), each as a fraction."""
    means = (
        with_success(rates)
        .groupby(["ansatz", "variant"], sort=False)[["success", "mean_p_optimal"]]
        .mean()
    )
    table = (
        means.assign(score=means["success"] / 100 + means["mean_p_optimal"]).round(3).reset_index()
    )
    objective = table["variant"].str.extract(r"([\w.]+)", expand=False)
    best = table.groupby([table["ansatz"], objective])["score"].transform("max")
    table["winner"] = (table["score"] == best).map({True: "yes", False: ""})
    return table.rename(
        columns={"variant": "recipe", "success": "success, %", "mean_p_optimal": "P(optimal)"}
    )


def recipe_table(rates: pd.DataFrame) -> pd.DataFrame:
    groups = with_success(rates).groupby(["ansatz", "variant", "n"])
    return pd.DataFrame(
        {"ansatz": ansatz, "objective": objective, "n": n} | outcome_cells(rows)
        for (ansatz, objective, n), rows in groups
    ).sort_values("ansatz", ascending=False, kind="stable")


def plot_recipes(rates: pd.DataFrame) -> Figure:
    figure, plots = panels(1, 2, (7, 3.3))
    rates = with_success(rates)
    ansatzes, objectives = list(rates["ansatz"].unique()), list(rates["variant"].unique())
    for axes, column in zip(plots, ("success", "mean_p_optimal"), strict=True):
        for (objective, ansatz), rows in rates.groupby(["variant", "ansatz"], sort=False):
            family = ansatzes.index(ansatz)
            look: dict[str, Any] = series(objectives.index(objective)) | {
                "linestyle": DASHES[family % len(DASHES)]
            }
            look |= {"markerfacecolor": "white"} if family else {}
            label = f"{ANSATZ_NAMES.get(ansatz, ansatz)}, {objective}"
            draw_means(
                axes, rows.assign(n=rows["n"] + 0.06 * family), "n", column, label=label, **look
            )
        axes.set(xlabel="Cities $n$", xticks=sorted(set(rates["n"])))
    plots[0].set(ylabel="Success rate (%)", ylim=(0, 103))
    plots[1].set(ylabel="P(optimal)", ylim=(0, 1.03))
    legend_below(figure, len(ansatzes))
    return figure


def recipe_findings(rates: pd.DataFrame) -> str:
    means = (
        with_success(rates)
        .groupby(["ansatz", "variant", "n"], sort=False)[["success", "mean_p_optimal"]]
        .mean()
    )
    return "\n".join(
        f"- {ansatz}, {objective}: over these sizes, mean success is at least "
        f"{own['success'].min():.1f}%, and mean P(optimal) at least "
        f"{own['mean_p_optimal'].min():.3f}."
        for (ansatz, objective), own in means.groupby(["ansatz", "variant"], sort=False)
    )
