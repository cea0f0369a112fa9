"""How far the headline figures move with the choices that the paper leaves open."""

from math import ceil

import pandas as pd
from matplotlib.figure import Figure

from vqtsp.report.claims import quoted
from vqtsp.report.intervals import bootstrap
from vqtsp.report.style import colour, legend_below, panels, series

CIRCUIT = ["ansatz", "n", "depth"]


def _label(ansatz: str, n: int, depth: int) -> str:
    return f"{ansatz}, n = {n}" + (f", L = {depth}" if depth else "")


def _paper(ansatz: str, n: int, depth: int) -> float:
    at_depth = quoted("success", ansatz=ansatz, n=n, depth=depth or "best", of="mean")
    return quoted("success", ansatz=ansatz, n=n, depth="worst") if pd.isna(at_depth) else at_depth


def _percent(rates: pd.DataFrame) -> pd.DataFrame:
    return rates.assign(percent=100 * rates["successes"] / rates["runs"])


def sensitivity_table(rates: pd.DataFrame) -> pd.DataFrame:
    columns = {
        _label(*circuit): {"the paper": _paper(*circuit)}
        | rows.groupby("variant", sort=False)["percent"].mean().round(1).to_dict()
        for circuit, rows in _percent(rates).groupby(CIRCUIT, sort=False)
    }
    return pd.DataFrame(columns).rename_axis("choice").reset_index()


def sensitivity_findings(rates: pd.DataFrame) -> str:
    table = sensitivity_table(rates).set_index("choice").drop("the paper")
    return "\n".join(
        f"- {label}: from {values.min():.1f}% ({values.idxmin()}) to {values.max():.1f}% "
        f"({values.idxmax()}), against {values['default']:.1f}% by default."
        for label, values in table.items()
    )


def plot_sensitivity(rates: pd.DataFrame) -> Figure:
    circuits = _percent(rates).groupby(CIRCUIT, sort=False)
    lines = ceil(len(circuits) / 4)
    figure, plots = panels(
        lines, min(4, len(circuits)), (7, 0.6 + 2 * lines), sharex=True, sharey=True
    )
    for axes, (circuit, rows) in zip(plots, circuits, strict=False):
        variants = {
            name: bootstrap(own) for name, own in rows.groupby("variant", sort=False)["percent"]
        }
        for place, (mean, low, high) in enumerate(variants.values()):
            spread, label = [[mean - low], [high - mean]], "mean, with 95% interval"
            axes.errorbar(mean, place, xerr=spread, label=label, **series(0))
        axes.axvline(variants["default"][0], color="0.6", linewidth=0.8, label="our default")
        axes.axvline(
            _paper(*circuit), color=colour(1), linestyle="--", linewidth=0.9, label="paper"
        )
        axes.set_yticks(range(len(variants)), list(variants), fontsize=7)
        axes.set(xlim=(0, 105), ylim=(len(variants) - 0.5, -0.5))
        axes.set_title(_label(*circuit), fontsize=7.5)
    for axes in plots[-4:]:
        axes.set_xlabel("Success rate (%)")
    legend_below(figure, 3)
    return figure
