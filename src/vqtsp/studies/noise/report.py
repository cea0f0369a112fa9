"""What emulated noise leaves of the trained circuits.

`shots` has a row for each snapshot, circuit, form and instance, with the shares of the shots that
are `valid` and `optimal`.
"""

from itertools import pairwise
from math import log

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from vqtsp.publishing.intervals import (
    AHEAD,
    lead_text,
    mean_with_interval,
    standing,
)
from vqtsp.publishing.means import draw_means, paired_lead
from vqtsp.publishing.style import ANSATZ_NAMES, legend_below, panels, series
from vqtsp.publishing.tables import markdown_text

FAULTLESS_SHARE = 0.9  # of the shots, as the aim for better gates


def with_discarding(shots: pd.DataFrame) -> pd.DataFrame:
    """Add `kept`, the share of the valid shots that are optimal. It is 0 if none is valid."""
    return shots.assign(kept=(shots["optimal"] / shots["valid"]).fillna(0))


def noise_table(shots: pd.DataFrame) -> pd.DataFrame:
    """Each circuit's outcomes beside its two controls."""
    keys = ["snapshot", "date", "n", "ansatz", "depth", "form"]
    return pd.DataFrame(
        dict(zip(keys, circuit, strict=True))
        | {
            "data": "emulated",
            "routed CX": round(rows["cx"].mean()),
            "valid": mean_with_interval(rows["valid"], 2),
            "P(optimal)": mean_with_interval(rows["optimal"], 2),
            "among the valid": mean_with_interval(rows["kept"], 2),
            "without noise": mean_with_interval(rows["noise_free"], 2),
            "guess": round(rows["guess"].mean(), 3),
        }
        for circuit, rows in shots.groupby(keys, sort=False)
    )


def gates_table(deep: pd.DataFrame) -> pd.DataFrame:
    """How far the errors must fall. With f faults on average, a share exp(-f) of shots has none."""
    return deep.rename(columns={"cx": "routed CX"}).assign(
        **{
            "faults": deep["faults"].round(2),
            "faultless shots, %": (100 * np.exp(-deep["faults"])).round(1),
            "errors must fall by": (deep["faults"] / -log(FAULTLESS_SHARE)).round(1),
        }
    )


def plot_noise(shots: pd.DataFrame) -> Figure:
    """P(optimal) against the routed gates, with a row for each snapshot and a column for each n."""
    groups = shots.groupby(["snapshot", "date", "n"])
    rows, names = shots["snapshot"].nunique(), list(shots["ansatz"].unique())
    figure, grid = panels(rows, shots["n"].nunique(), (7, 1.2 + 2.3 * rows), sharey=True)
    for axes, ((snapshot, date, n), own) in zip(grid, groups, strict=True):
        own = own.assign(cx=own.groupby(["ansatz", "depth", "form"])["cx"].transform("mean"))
        for (ansatz, form), circuit in own.groupby(["ansatz", "form"], sort=False):
            look = series(names.index(ansatz), label=f"{ANSATZ_NAMES.get(ansatz, ansatz)}, {form}")
            if form == "stock":
                look |= {"linestyle": "--", "markerfacecolor": "white"}
            draw_means(axes, circuit, "cx", "optimal", **look)
        lean_swap = own.query("ansatz == 'swap' and form == 'lean'").groupby("cx")["noise_free"]
        axes.plot(lean_swap.mean(), color="black", linestyle=":", label="lean swap, without noise")
        axes.axhline(own["guess"].mean(), color="grey", linewidth=1, label="a uniform guess")
        axes.set(title=f"$n$ = {n}, {snapshot}\n{date}", xscale="log", ylim=(0, 1.03))
        axes.set(xlabel="Routed CX gates", ylabel="P(optimal)" if n == shots["n"].min() else "")
        axes.xaxis.set_minor_formatter("")
    figure.suptitle("EMULATED, with no shot discarded. Joined points differ in depth")
    legend_below(figure, 3)
    return figure


def noise_findings(shots: pd.DataFrame) -> str:
    """For each snapshot and size: where depth stops paying, and how the lean circuits compare."""
    lines = []
    for (snapshot, n), rows in shots.query("form == 'lean'").groupby(["snapshot", "n"]):
        circuits = dict(list(rows.groupby(["ansatz", "depth"])))
        swap = {depth: own for (ansatz, depth), own in circuits.items() if ansatz == "swap"}
        if not swap:
            continue
        best = max(swap, key=lambda depth: swap[depth]["optimal"].mean())
        paying = [
            deeper
            for depth, deeper in pairwise(swap)
            if standing(paired_lead(swap[deeper], swap[depth], "optimal")) == AHEAD
        ]
        last = max(paying, default=min(swap))
        depth = (
            "no deeper circuit was tried" if last == max(swap) else "none deeper is shown to pay"
        )
        lines.append(
            f"- {snapshot}, n = {n}, emulated: the lean swap ansatz gains up to L = {last}, and "
            f"{depth}. Its best P(optimal) is {swap[best]['optimal'].mean():.2f}, at L = {best}, "
            f"where a guess has {rows['guess'].mean():.2f}."
        )
        for ansatz in rows["ansatz"].unique():
            if ansatz != "swap":
                own = (each for (name, _), each in circuits.items() if name == ansatz)
                rival = max(own, key=lambda each: each["optimal"].mean())
                raw, kept = (
                    lead_text(paired_lead(swap[best], rival, of)) for of in ("optimal", "kept")
                )
                lines.append(
                    f"  - Against {markdown_text(ansatz)} it is {raw} points. Among the valid "
                    f"shots it is {kept}."
                )
    return "\n".join(lines)


def gates_findings(deep: pd.DataFrame) -> str:
    """Say how much better gates must get."""
    factors = gates_table(deep).groupby(["n", "depth"])["errors must fall by"]
    parts = [
        f"{own.min():g} to {own.max():g} at n = {n} and L = {depth}" for (n, depth), own in factors
    ]
    return (
        f"For {FAULTLESS_SHARE:.0%} of the lean swap circuit's shots to have no faulty gate, the "
        f"errors of these snapshots must fall by a factor of {'; '.join(parts)}."
    )
