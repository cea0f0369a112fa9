"""How far the headline figures move with the choices that the paper leaves open.

`rates` is a table of success rates, as `vqtsp.paper.success.rates` describes it. Each variant but
"default" changes one choice. A variant may apply to one ansatz alone.
"""

from math import ceil

import pandas as pd
from matplotlib.figure import Figure

from vqtsp.paper.claims import quoted
from vqtsp.paper.success.rates import with_success
from vqtsp.publishing.intervals import bootstrap
from vqtsp.publishing.style import ansatz_name, colour, legend_below, panels, series

CIRCUIT = ["ansatz", "n", "depth"]
PANELS_ACROSS = 4
POST_HOC = "(post hoc)"  # ends the name of such a variant
POST_HOC_NOTE = f"{POST_HOC}: tried after seeing the paper's numbers. The default stays."
ROW_INCHES, MARGIN_INCHES = 0.15, 0.6  # for a variant, and for a panel's title or the legend


def circuit_label(ansatz: str, n: int, depth: int) -> str:
    """Name a circuit, as the table's columns do."""
    return f"{ansatz}, n = {n}" + (f", L = {depth}" if depth else "")


def _paper(ansatz: str, n: int, depth: int) -> float:
    """Give the paper's mean success for a circuit, or else its figure for the worst depth."""
    at_depth = quoted("success", ansatz=ansatz, n=n, depth=depth or "best", of="mean")
    return quoted("success", ansatz=ansatz, n=n, depth="worst") if pd.isna(at_depth) else at_depth


def sensitivity_caption(rates: pd.DataFrame) -> str:
    caption = "Mean success in percent, with one choice changed at a time."
    if rates["variant"].str.endswith(POST_HOC).any():
        caption += f" A cell is empty where a choice does not apply. {POST_HOC_NOTE}"
    return caption


def sensitivity_table(rates: pd.DataFrame, with_paper: bool = True) -> pd.DataFrame:
    """List mean success, with a row for each variant and a column for each circuit."""
    columns = {
        circuit_label(*circuit): {"the paper": _paper(*circuit)}
        | rows.groupby("variant", sort=False)["success"].mean().round(1).to_dict()
        for circuit, rows in with_success(rates).groupby(CIRCUIT, sort=False)
    }
    choices = ["the paper"] * with_paper + [*rates["variant"].unique()]
    return pd.DataFrame(columns).reindex(choices).rename_axis("choice").reset_index()


def plot_sensitivity(rates: pd.DataFrame, with_paper: bool = True) -> Figure:
    """Draw each variant's mean success in a row of its own, with a panel for each circuit."""
    circuits = with_success(rates).groupby(CIRCUIT, sort=False)
    variants = list(rates["variant"].unique())
    down, across = ceil(len(circuits) / PANELS_ACROSS), min(PANELS_ACROSS, len(circuits))
    height = MARGIN_INCHES + down * (MARGIN_INCHES + ROW_INCHES * len(variants))
    figure, plots = panels(down, across, (7, height), sharex=True, sharey=True)
    for axes, (circuit, rows) in zip(plots, circuits, strict=False):
        means = {name: bootstrap(own) for name, own in rows.groupby("variant")["success"]}
        for name, (mean, low, high) in means.items():
            look = series(0, label="mean, with 95% interval")
            if name.endswith(POST_HOC):
                look = series(2, label="post hoc")
            axes.errorbar(mean, variants.index(name), xerr=[[mean - low], [high - mean]], **look)
        axes.axvline(means["default"].mean, color="0.6", linewidth=0.8, label="our default")
        if with_paper:
            axes.axvline(_paper(*circuit), color=colour(1), ls="--", linewidth=0.9, label="paper")
        axes.set_yticks(range(len(variants)), variants, fontsize=7)
        axes.set(xlim=(0, 105), ylim=(len(variants) - 0.5, -0.5))
        ansatz, n, depth = circuit
        title = circuit_label(ansatz_name(ansatz), n, depth)
        axes.set_title(title.replace(", ", "\n", 1), fontsize=7)  # one line is wider than a panel
    for axes in plots[-across:]:
        axes.set_xlabel("Success rate (%)")
    if rates["variant"].str.endswith(POST_HOC).any():
        figure.suptitle(POST_HOC_NOTE)
    legend_below(figure, 4)
    return figure
