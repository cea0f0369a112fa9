"""The two ansätze at matched numbers of parameters and of CX gates."""

import pandas as pd
from matplotlib.figure import Figure

from vqtsp.report.extensions.common import draw_means, with_success
from vqtsp.report.intervals import bootstrap, mean_with_interval
from vqtsp.report.style import legend_below, panels, series

BUDGETS = {"parameters": "Parameters", "cx": "CX gates"}


def with_counts(rates: pd.DataFrame, gates: pd.DataFrame) -> pd.DataFrame:
    return with_success(rates).merge(gates, on=["ansatz", "n", "depth"])


def _matches(swap: pd.DataFrame, onehot: pd.DataFrame) -> dict[str, float]:
    """Layers are whole, so a budget is met from below and from above."""
    depths = {}
    for budget, name in (("parameters", "parameters"), ("cx", "CX")):
        allowed = onehot[budget].iloc[0]
        depths[f"at most equal {name}"] = swap.loc[swap[budget] <= allowed, "depth"].max()
        depths[f"at least equal {name}"] = swap.loc[swap[budget] >= allowed, "depth"].min()
    return {
        name: d for name, d in (depths | {"deepest": swap["depth"].max()}).items() if pd.notna(d)
    }


def _lead(swap: pd.DataFrame, onehot: pd.DataFrame) -> pd.Series:
    return swap.set_index("instance")["success"] - onehot.set_index("instance")["success"]


def budget_table(runs: pd.DataFrame) -> pd.DataFrame:
    table = []
    for n, own in runs.groupby("n"):
        swap, onehot = (own[own["ansatz"] == name] for name in ("swap", "onehot"))
        circuits = {"one-hot": onehot} | {
            f"swap, {name}": swap[swap["depth"] == depth]
            for name, depth in _matches(swap, onehot).items()
        }
        for name, rows in circuits.items():
            table.append(
                {"n": n, "circuit": name}
                | rows[["depth", "parameters", "cx", "one_qubit"]].iloc[0].to_dict()
                | {"success, %": mean_with_interval(rows["success"])}
                | {
                    "lead, points": None
                    if rows is onehot
                    else mean_with_interval(_lead(rows, onehot))
                }
            )
    return pd.DataFrame(table)


def plot_budgets(runs: pd.DataFrame) -> Figure:
    sizes = runs.groupby("n")
    figure, plots = panels(2, len(sizes), (7, 4.6), sharey=True, sharex="row")
    for column, (n, own) in enumerate(sizes):
        for line, (budget, label) in enumerate(BUDGETS.items()):
            axes = plots[line * len(sizes) + column]
            draw_means(
                axes,
                own[own["ansatz"] == "swap"],
                budget,
                "success",
                label="Register swap, at each depth",
                **series(0),
            )
            draw_means(
                axes,
                own[own["ansatz"] == "onehot"],
                budget,
                "success",
                label="One-hot",
                ms=6,
                ls="none",
                **series(1),
            )
            axes.set(xscale="log", xlabel=label, ylim=(0, 103), title="" if line else f"$n$ = {n}")
    for axes in plots[:: len(sizes)]:
        axes.set_ylabel("Success rate (%)")
    legend_below(figure, 2)
    return figure


def budget_findings(runs: pd.DataFrame) -> str:
    lines = []
    for n, own in runs.groupby("n"):
        swap, onehot = (own[own["ansatz"] == name] for name in ("swap", "onehot"))
        leads = {depth: bootstrap(_lead(rows, onehot)) for depth, rows in swap.groupby("depth")}
        matched = [leads[d][0] for name, d in _matches(swap, onehot).items() if name != "deepest"]
        span = f"{min(matched):+.0f} to {max(matched):+.0f}"
        line = f"- n = {n}: at matched budgets the swap ansatz's lead is {span} points. "
        ahead = swap[swap["depth"].map(lambda depth, leads=leads: leads[depth][1] > 0)]
        if len(ahead):
            ratio = ahead[list(BUDGETS)].iloc[0] / onehot[list(BUDGETS)].iloc[0]
            line += (
                f"Its lead first clears zero at L = {ahead['depth'].iloc[0]}, with "
                f"{ratio['parameters']:.1f} times the parameters and "
                f"{ratio['cx']:.1f} times the CX gates."
            )
        lines.append(line if len(ahead) else line + "Its lead clears zero at no depth.")
    return "\n".join(lines)
