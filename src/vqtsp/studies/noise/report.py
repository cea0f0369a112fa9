"""What emulated noise leaves of the trained circuits.

`shots` has a row for each snapshot, circuit, form, instance and choice of `run`, with the shares of
the shots that are `valid` and `optimal`. `both_runs` makes it.
"""

from collections.abc import Iterator
from itertools import product
from math import log
from typing import Any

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
BEST_START, ONE_RUN = "best start", "one run"
CIRCUIT = ["snapshot", "n", "ansatz", "depth"]


def both_runs(best: pd.DataFrame, ordinary: pd.DataFrame) -> pd.DataFrame:
    """Put the best start's shots above one ordinary run's, where that was emulated.

    `kept` is the share of the valid shots that are optimal. It is 0 if none is valid.
    """
    keys = [*CIRCUIT, "instance"]
    best = best.merge(ordinary[[*keys, "starts"]], on=keys)
    same_circuit = best.query("form == 'lean'")[[*keys, "date", "form", "cx", "guess"]]
    ordinary = ordinary.dropna(subset="optimal").merge(same_circuit, on=keys)
    shots = pd.concat([best.assign(run=BEST_START), ordinary.assign(run=ONE_RUN)])
    shots = shots.reset_index(drop=True)
    return shots.assign(kept=(shots["optimal"] / shots["valid"]).fillna(0))


def _run_name(rows: pd.DataFrame) -> str:
    """Name the choice of run that these rows share, as in "best of 16 starts"."""
    if (rows["run"] == ONE_RUN).all():
        return ONE_RUN
    return f"best of {' or '.join(map(str, sorted(rows['starts'].unique())))} starts"


def noise_table(shots: pd.DataFrame) -> pd.DataFrame:
    """Each circuit's outcomes beside no noise and a guess. One run follows the best start."""
    keys = ["snapshot", "date", "n", "ansatz", "depth", "form"]
    return pd.DataFrame(
        dict(zip(keys, circuit, strict=True))
        | {
            "run": _run_name(rows),
            "data": "emulated",
            "routed CX": round(rows["cx"].mean()),
            "valid": mean_with_interval(rows["valid"], 2),
            "P(optimal)": mean_with_interval(rows["optimal"], 2),
            "among the valid": mean_with_interval(rows["kept"], 2),
            "without noise": mean_with_interval(rows["noise_free"], 2),
            "guess": round(rows["guess"].mean(), 3),
        }
        for circuit, runs in shots.groupby(keys, sort=False)
        for _, rows in runs.groupby("run", sort=False)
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
    """P(optimal) against the routed gates: a row for each snapshot and run, a column for each n."""
    rows = list(product(sorted(shots["snapshot"].unique()), shots["run"].unique()))
    sizes, names = sorted(shots["n"].unique()), list(shots["ansatz"].unique())
    size = 7, 1.5 + 1.75 * len(rows)
    figure, grid = panels(len(rows), len(sizes), size, sharex="col", sharey=True)
    groups = dict(list(shots.groupby(["snapshot", "run", "n"])))
    for axes, ((snapshot, run), n) in zip(grid, product(rows, sizes), strict=True):
        if (snapshot, run, n) in groups:
            own = groups[snapshot, run, n]
            _draw_circuits(axes, own, names)
            axes.set_title(f"$n$ = {n}, {_run_name(own)}\n{snapshot}, {own['date'].iloc[0]}")
        axes.set(xscale="log", xlabel="Routed CX gates", ylim=(0, 1.03), ylabel="P(optimal)")
        axes.xaxis.set_minor_formatter("")
        axes.label_outer()
    figure.suptitle("EMULATED, with no shot discarded. Joined points differ in depth")
    legend_below(figure, 4)
    return figure


def _draw_circuits(axes: Any, rows: pd.DataFrame, names: list[str]) -> None:
    """Draw one panel. An ansatz's place in `names` gives it the same look in all."""
    rows = rows.assign(cx=rows.groupby(["ansatz", "depth", "form"])["cx"].transform("mean"))
    for (ansatz, form), circuit in rows.groupby(["ansatz", "form"], sort=False):
        look = series(names.index(ansatz), label=f"{ANSATZ_NAMES.get(ansatz, ansatz)}, {form}")
        if form == "stock":
            look |= {"linestyle": "--", "markerfacecolor": "white"}
        draw_means(axes, circuit, "cx", "optimal", **look)
    lean_swap = rows.query("ansatz == 'swap' and form == 'lean'").groupby("cx")["noise_free"]
    axes.plot(lean_swap.mean(), color="black", linestyle=":", label="lean swap, without noise")
    axes.axhline(rows["guess"].mean(), color="grey", linewidth=1, label="a uniform guess")


def noise_findings(shots: pd.DataFrame) -> str:
    """For each snapshot, size and run: where depth stops paying, and how lean circuits compare."""
    lines = []
    for (snapshot, n, _), rows in shots.query("form == 'lean'").groupby(["snapshot", "n", "run"]):
        swap = _by_depth(rows, "swap")
        if not swap:
            continue
        best, last = _best_depth(swap), _last_paying_depth(swap)
        deeper = (
            "no deeper circuit was tried" if last == max(swap) else "none deeper is shown to pay"
        )
        lines.append(
            f"- {snapshot}, n = {n}, emulated, **{_run_name(rows)}**: the lean swap ansatz gains "
            f"up to L = {last}, and {deeper}. Its best P(optimal) is "
            f"{swap[best]['optimal'].mean():.2f}, at L = {best}, where a guess has "
            f"{rows['guess'].mean():.2f}."
        )
        lines += _against_rivals(swap[best], rows)
    return "\n".join(lines)


def _by_depth(rows: pd.DataFrame, ansatz: str) -> dict[int, pd.DataFrame]:
    return dict(list(rows[rows["ansatz"] == ansatz].groupby("depth")))


def _best_depth(circuits: dict[int, pd.DataFrame]) -> int:
    return max(circuits, key=lambda depth: circuits[depth]["optimal"].mean())


def _last_paying_depth(circuits: dict[int, pd.DataFrame]) -> int:
    """The greatest depth that is shown to be ahead of every smaller one."""
    return max(
        depth
        for depth, rows in circuits.items()
        if all(
            standing(paired_lead(rows, circuits[smaller], "optimal")) == AHEAD
            for smaller in circuits
            if smaller < depth
        )
    )


def _against_rivals(swap: pd.DataFrame, rows: pd.DataFrame) -> Iterator[str]:
    """Set one swap circuit against each other ansatz in `rows`, at that one's best depth."""
    for ansatz in rows.query("ansatz != 'swap'")["ansatz"].unique():
        circuits = _by_depth(rows, ansatz)
        rival = circuits[_best_depth(circuits)]
        raw, kept = (lead_text(paired_lead(swap, rival, of)) for of in ("optimal", "kept"))
        yield (
            f"  - Against {markdown_text(ansatz)} it is {raw} points. Among the valid shots it is "
            f"{kept}."
        )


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
