"""Training from shots, against classical searches that evaluate as many tours.

`curves` has a row for each n, method with its tuned setting, instance, and number of `evaluations`
so far. `held` is the fraction of starts that have seen an optimal tour by then, and `likeliest` the
fraction whose state has one as its likeliest tour. Two controls have the same circuit and learn
nothing: "untrained" is left at its starting angles, and "redrawn" keeps drawing new ones.
"""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from vqtsp.publishing.intervals import (
    AHEAD,
    BEHIND,
    Interval,
    bootstrap,
    lead_text,
    mean_with_interval,
    standing,
)
from vqtsp.publishing.means import draw_means
from vqtsp.publishing.style import legend_below, panels, series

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
    figure, plots = panels(2, len(sizes), (7, 5), sharex=True, sharey=True)
    for column, (n, own) in enumerate(sizes):
        held, likeliest = plots[column], plots[len(sizes) + column]
        for index, (method, rows) in enumerate(own.groupby("method", sort=False)):
            look = series(index, markevery=2, label=CONTROLS.get(method, f"trained, {method}"))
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
    top_left.set_ylabel("An optimal tour has been seen")
    bottom_left.set_ylabel("The likeliest tour, or the best\nrandom one, is optimal")
    figure.suptitle("The swap ansatz from EMULATED shots, with no other noise")
    legend_below(figure, 3)
    return figure


def leads_over(rival: str, curves: pd.DataFrame) -> tuple[int, dict[str, Interval]]:
    """Give a checkpoint, and each trained circuit's paired lead in `held` there, in points.

    It is the first at which the rival reaches LIKELY, or else the last. `curves` has one size.
    """
    chance = curves[curves["method"] == rival].groupby("evaluations")["held"].mean()
    checkpoint = min(chance.index[chance >= LIKELY], default=chance.index.max())
    theirs = _percent(curves, rival, "held", checkpoint)
    return checkpoint, {
        method: bootstrap(_percent(curves, method, "held", checkpoint) - theirs)
        for method in _trained(curves)
    }


def _trained(curves: pd.DataFrame) -> list[str]:
    return [method for method in curves["method"].unique() if method not in RIVALS]


def _outcome(leads: dict[str, Interval]) -> str:
    """Sum up what the intervals show about the trained circuits against one rival."""
    standings = {method: standing(lead) for method, lead in leads.items()}
    if ahead := [method for method, own in standings.items() if own == AHEAD]:
        return f"training is ahead with {' and '.join(ahead)}"
    if set(standings.values()) == {BEHIND}:
        return "training is behind with every objective"
    return "no objective is shown to be ahead"


def _cost(curves: pd.DataFrame) -> str:
    """Say how many evaluations each method needs at one size."""
    costs = []
    for method, rows in curves.groupby("method", sort=False):
        needed = evaluations_needed(rows)
        amount = f"over {rows['evaluations'].max():,}" if np.isnan(needed) else f"{needed:,.0f}"
        costs.append(f"{amount} ({method})")
    return f"Evaluations for a {LIKELY:.0%} chance of seeing an optimal tour: {', '.join(costs)}."


def _ending(curves: pd.DataFrame) -> str:
    """Set the best final state at one size beside the control's, and beside random tours."""
    last = curves["evaluations"].max()
    ends = {name: _percent(curves, name, "likeliest", last) for name in _trained(curves)}
    best = max(ends, key=lambda name: ends[name].mean())
    untrained = _percent(curves, UNTRAINED, "likeliest", last)
    random = _percent(curves, RANDOM, "held", last)
    return (
        f"After {last:,} shots, the likeliest tour is optimal in {ends[best].mean():.1f}% of runs "
        f"with the best objective ({best}), and in {untrained.mean():.1f}% untrained. The best of "
        f"as many random tours is optimal in {random.mean():.1f}%. Against that, training is "
        f"{lead_text(bootstrap(ends[best] - random))} points."
    )


def shots_findings(curves: pd.DataFrame) -> str:
    """Say how training fares against each rival, and then give each size's numbers."""
    outcomes: dict[str, list[str]] = {name: [] for name in RIVALS.values()}
    details = []
    for n, own in curves.groupby("n"):
        details += [f"- n = {n}:", f"  - {_cost(own)}"]
        for rival, name in RIVALS.items():
            checkpoint, leads = leads_over(rival, own)
            outcomes[name].append(f"at n = {n}, {_outcome(leads)}")
            each = "; ".join(f"{method} is {lead_text(lead)}" for method, lead in leads.items())
            details.append(f"  - Lead over {name} after {checkpoint:,}, in points: {each}.")
        details.append(f"  - {_ending(own)}")
    summary = [f"**Against {name}:** {'; '.join(own)}.\n" for name, own in outcomes.items()]
    return "\n".join([*summary, *details])
