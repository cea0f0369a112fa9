"""Training from shots, against classical searches that evaluate as many tours."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from vqtsp.report.extensions.common import draw_means
from vqtsp.report.intervals import mean_with_interval
from vqtsp.report.style import legend_below, panels, series

LIKELY = 0.9
CLASSICAL = {"random tours": ":", "2-opt": "--"}


def evaluations_needed(rows: pd.DataFrame) -> float:
    """Until the mean chance reaches LIKELY, interpolated between checkpoints. NaN if never."""
    chance = rows.groupby("evaluations")["held"].mean()
    if chance.max() < LIKELY:
        return float("nan")
    upto = chance.iloc[: int(np.argmax(chance >= LIKELY)) + 1].tail(2)
    return float(np.exp(np.interp(LIKELY, upto, np.log(upto.index))))


def shots_table(curves: pd.DataFrame) -> pd.DataFrame:
    table = []
    for (n, method, setting), rows in curves.groupby(["n", "method", "setting"], sort=False):
        last = rows[rows["evaluations"] == rows["evaluations"].max()]
        early = rows[rows["evaluations"] == rows["evaluations"].clip(upper=256).max()]
        trained = method not in CLASSICAL
        table.append(
            {
                "n": n,
                "method": method,
                "setting": setting,
                "data": "emulated shots" if trained else "classical",
                f"held after {early['evaluations'].max()}, %": mean_with_interval(
                    100 * early["held"]
                ),
                f"evaluations for {LIKELY:.0%}": np.round(evaluations_needed(rows)),
                "likeliest at the end, %": mean_with_interval(100 * last["likeliest"])
                if trained
                else None,
            }
        )
    return pd.DataFrame(table).sort_values("n", kind="stable")


def plot_shots(curves: pd.DataFrame) -> Figure:
    sizes = curves.groupby("n")
    figure, plots = panels(2, len(sizes), (7, 5), sharex=True, sharey=True)
    for column, (n, own) in enumerate(sizes):
        held, likeliest = plots[column], plots[len(sizes) + column]
        for index, (method, rows) in enumerate(own.groupby("method", sort=False)):
            look = series(index) | {"markevery": 2, "label": f"swap ansatz, {method}"}
            if method in CLASSICAL:
                look = {"color": "black", "linestyle": CLASSICAL[method], "label": method}
            else:
                draw_means(likeliest, rows, "evaluations", "likeliest", band=True, **look)
            draw_means(held, rows, "evaluations", "held", band=True, **look)
        held.set(title=f"$n$ = {n}", xscale="log", ylim=(-0.02, 1.03))
        likeliest.set_xlabel("Shots, or tours evaluated")
    plots[0].set_ylabel("An optimal tour has been seen")
    plots[len(sizes)].set_ylabel("The likeliest tour is optimal")
    figure.suptitle("EMULATED shots, with no other noise")
    legend_below(figure, 3)
    return figure


def shots_findings(curves: pd.DataFrame) -> str:
    """Its first sentence says who wins."""
    lines, classical_wins = [], []
    for n, own in curves.groupby("n"):
        needed = pd.Series(
            {m: evaluations_needed(rows) for m, rows in own.groupby("method")}
        ).fillna(np.inf)
        trained = needed.drop(list(CLASSICAL))
        classical_wins.append([needed[name] < trained.min() for name in CLASSICAL])
        lines.append(
            f"- n = {n}: a {LIKELY:.0%} chance takes {needed['2-opt']:,.0f} evaluations with "
            f"2-opt, {needed['random tours']:,.0f} with random tours, and {trained.min():,.0f} "
            f"with the best trained circuit ({trained.idxmin()})."
        )
    sizes, wins = np.array(sorted(set(curves["n"]))), np.transpose(classical_wins)
    verdicts = [
        f"{name} at n = {' and '.join(map(str, sizes[won]))}"
        for name, won in zip(CLASSICAL, wins, strict=True)
        if won.any()
    ]
    first = (
        f"Classical search wins: {', and '.join(reversed(verdicts))}."
        if verdicts
        else "Neither classical search wins here."
    )
    return "\n".join([f"**{first}**", "", *lines])
