"""What emulated noise leaves of the trained circuits.

`shots` has a row for each snapshot, circuit, form, instance and choice of `run`, with the shares of
the shots that are `valid` and `optimal`. `both_runs` makes it.
"""

from itertools import product
from math import log
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from vqtsp.paper.success.plots import in_steps_of_three
from vqtsp.publishing.intervals import (
    AHEAD,
    draw_means,
    interval_text,
    mean_with_interval,
    paired_lead,
    standing,
)
from vqtsp.publishing.style import (
    ANSATZ_NAMES,
    ansatz_name,
    legend_below,
    panels,
    series,
    snapshot_name,
)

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
    table = deep.rename(columns={"cx": "routed CX"}).round({"faults": 2})
    table["faultless shots, %"] = (100 * np.exp(-deep["faults"])).round(1)
    table["errors must fall by"] = (deep["faults"] / -log(FAULTLESS_SHARE)).round(1)
    return table


def plot_noise(shots: pd.DataFrame) -> Figure:
    """P(optimal) against the routed gates: a row for each snapshot and run, a column for each n.

    It has the lean forms alone. The table has the usual ones too.
    """
    shots = shots.query("form == 'lean'")
    rows = list(product(sorted(shots["snapshot"].unique()), shots["run"].unique()))
    sizes, names = sorted(shots["n"].unique()), [*ANSATZ_NAMES, *shots["ansatz"].unique()]
    size = 7, 1.1 + 1.2 * len(rows)
    figure, grid = panels(len(rows), len(sizes), size, sharex="col", sharey=True)
    groups = dict(list(shots.groupby(["snapshot", "run", "n"])))
    for axes, ((snapshot, run), n) in zip(grid, product(rows, sizes), strict=True):
        if (snapshot, run, n) in groups:
            own = groups[snapshot, run, n]
            _draw_circuits(axes, own, names)
            axes.set_title(f"{snapshot_name(snapshot)}, $n$ = {n}, {_run_name(own)}", fontsize=7)
        axes.set(xlabel="Routed CX gates", ylim=(0, 1.03), ylabel="P(optimal)")
        in_steps_of_three(axes)
        axes.label_outer()
    figure.suptitle("EMULATED, with no shot discarded")
    legend_below(figure, 4)
    return figure


def _draw_circuits(axes: Any, rows: pd.DataFrame, names: list[str]) -> None:
    """Draw one panel. An ansatz's place in `names` gives it the same look in all."""
    rows = rows.assign(cx=rows.groupby(["ansatz", "depth"])["cx"].transform("mean"))
    for ansatz, circuit in rows.groupby("ansatz", sort=False):
        look = series(names.index(ansatz), label=ansatz_name(ansatz))
        draw_means(axes, circuit, "cx", "optimal", **look)
    lean_swap = rows.query("ansatz == 'swap'").groupby("cx")["noise_free"]
    axes.plot(lean_swap.mean(), color="black", linestyle=":", label="Register swap, no noise")
    axes.axhline(rows["guess"].mean(), color="grey", linewidth=1, label="a uniform guess")


def leads_table(shots: pd.DataFrame) -> pd.DataFrame:
    """The lean swap circuit at its best depth, against each other lean circuit at its own."""
    table = []
    for (snapshot, n, _), rows in shots.query("form == 'lean'").groupby(["snapshot", "n", "run"]):
        if not (swap := _by_depth(rows, "swap")):
            continue
        best = _best_depth(swap)
        own = {"snapshot": snapshot, "n": n, "run": _run_name(rows), "data": "emulated"}
        own |= {"gains up to L": _last_paying_depth(swap), "best L": best}
        own["P(optimal)"] = f"{swap[best]['optimal'].mean():.2f}"
        for ansatz in rows.query("ansatz != 'swap'")["ansatz"].unique():
            circuits = _by_depth(rows, ansatz)
            rival = circuits[_best_depth(circuits)]
            leads = {
                column: interval_text(paired_lead(swap[best], rival, of))
                for column, of in (("lead, points", "optimal"), ("among the valid", "kept"))
            }
            table.append(own | {"rival": ansatz} | leads)
    return pd.DataFrame(table or {"snapshot": []})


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
