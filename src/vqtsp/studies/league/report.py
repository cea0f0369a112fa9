"""The table of ansätze on equal terms.

`scores` has a row for each ansatz, size, depth and instance, with the means over its starts.
`longer` has those of the tuned depths after more steps. It shows whether a ranking rests on too few
steps, and why Grover falls.
"""

from itertools import permutations
from math import ceil, log

import pandas as pd
from matplotlib.figure import Figure

from vqtsp.publishing.intervals import (
    AHEAD,
    draw_means,
    interval_text,
    mean_with_interval,
    paired_lead,
    standing,
)
from vqtsp.publishing.style import ansatz_name, legend_below, panels, series

SEEN = 0.9  # the chance of seeing an optimum, for which the shots are counted
MOST_SHOTS = 10**6
PAPERS_ANSATZ = "swap"
FEATURED = {"color": "black", "marker": "*", "markersize": 9, "linewidth": 2, "zorder": 4}
COLUMNS = 3  # of the figure


def shots_needed(chances: pd.Series) -> str:
    """For the median instance, where each shot comes from a start that is drawn anew."""
    chance = chances.median()
    if chance < 1 / MOST_SHOTS:
        return f"over {MOST_SHOTS:,}"
    return "1" if chance >= SEEN else str(ceil(log(1 - SEEN) / log(1 - chance)))


def league_table(scores: pd.DataFrame) -> pd.DataFrame:
    """Every circuit, after the control of its size. Leads are paired, in points of P(optimal)."""
    rows = []
    for n, one_size in scores.groupby("n"):
        papers = one_size[(one_size["ansatz"] == PAPERS_ANSATZ) & one_size["tuned_depth"]]
        rows.append({"n": n} | _guess_cells(one_size.drop_duplicates("instance")))
        for (ansatz, depth), own in one_size.groupby(["ansatz", "depth"], sort=False):
            label = f"{depth} (tuned)" if own["tuned_depth"].all() else str(depth)
            circuit = {"n": n, "ansatz": ansatz, "depth": label if depth else ""}
            rows.append(circuit | _circuit_cells(own, papers))
    return pd.DataFrame(rows).fillna("")


def _guess_cells(instances: pd.DataFrame) -> dict[str, str]:
    return {
        "ansatz": "a uniform guess",
        "depth": "",
        "P(optimal)": mean_with_interval(instances["guess"], 3),
        "shots": shots_needed(instances["guess"]),
        "success, %": "",
        "valid": "1.00",
        "length / optimum": f"{instances['guess_ratio'].mean():.3f}",
    }


def _circuit_cells(own: pd.DataFrame, papers: pd.DataFrame) -> dict[str, str]:
    """`papers` has the rows of the paper's ansatz at its tuned depth, if that takes part."""
    costs = own[["qubits", "parameters", "cx"]].iloc[0].rename({"cx": "CX"}).astype(str)

    def lead_over(other: pd.DataFrame) -> str:
        return interval_text(paired_lead(own, other, "p_optimal")) if len(other) else ""

    return {
        "P(optimal)": mean_with_interval(own["p_optimal"], 3),
        "shots": shots_needed(own["p_optimal"]),
        "success, %": f"{100 * own['success'].mean():.0f}",
        "valid": f"{own['p_feasible'].mean():.2f}",
        "length / optimum": f"{own['ratio'].mean(skipna=False):.3f}",
        **costs,
        "lead over a guess": lead_over(own.assign(p_optimal=own["guess"])),
        "lead over tuned swap": lead_over(papers),
    }


def pareto_front(one_size: pd.DataFrame) -> pd.DataFrame:
    """The circuits whose mean P(optimal) beats that of every circuit with no more CX gates.

    The means are compared as they are printed, to two decimals.
    """
    means = one_size.groupby(["ansatz", "depth"], as_index=False)[["cx", "p_optimal"]].mean()
    means = means.round({"p_optimal": 2}).sort_values(["cx", "p_optimal"], ascending=[True, False])
    return means[means["p_optimal"] > means["p_optimal"].cummax().shift(fill_value=-1)]


def plot_league(scores: pd.DataFrame, featured: str = "") -> Figure:
    """P(optimal) against the CX gates at each size, with the Pareto front.

    A `featured` ansatz stands out in black.
    """
    sizes, names = scores.groupby("n"), list(scores["ansatz"].unique())
    rows = ceil(len(sizes) / COLUMNS)
    figure, grid = panels(rows, min(COLUMNS, len(sizes)), (7, 0.9 + 2.0 * rows), sharey=True)
    for axes, (n, one_size) in zip(grid, sizes, strict=False):
        front = pareto_front(one_size)
        look = {"color": "black", "alpha": 0.2, "linewidth": 5, "label": "the Pareto front"}
        axes.step(front["cx"], front["p_optimal"], where="post", **look)
        for ansatz, own in one_size.groupby("ansatz", sort=False):
            style = series(names.index(ansatz), alpha=0.6 if featured else 1)
            style = FEATURED if ansatz == featured else style
            draw_means(axes, own, "cx", "p_optimal", label=ansatz_name(ansatz), **style)
        axes.axhline(one_size["guess"].mean(), color="grey", linestyle=":", label="a uniform guess")
        axes.set(title=f"$n$ = {n}", xscale="log", xlabel="CX gates", ylim=(0, 1.03))
        axes.xaxis.set_minor_formatter("")
    for axes in grid[::COLUMNS]:
        axes.set_ylabel("P(optimal)")
    for unused in grid[len(sizes) :]:
        unused.set_visible(False)
    legend_below(figure, 4 if len(sizes) >= COLUMNS else 3)
    return figure


def _before_and_after(
    scores: pd.DataFrame, longer: pd.DataFrame
) -> dict[tuple[int, str], tuple[pd.DataFrame, pd.DataFrame]]:
    """For each size and ansatz, its rows as it was scored and after the longer training."""
    before = dict(list(scores[scores["tuned_depth"]].groupby(["n", "ansatz"])))
    return {key: (before[key], after) for key, after in longer.groupby(["n", "ansatz"])}


def longer_table(scores: pd.DataFrame, longer: pd.DataFrame) -> pd.DataFrame:
    """Each tuned circuit's gain from the longer training, and how peaked it ends."""
    return pd.DataFrame(
        {
            "n": n,
            "ansatz": ansatz,
            "steps": after["steps"].iloc[0],
            "P(optimal)": f"{after['p_optimal'].mean():.3f}",
            "gain, points": interval_text(paired_lead(after, before, "p_optimal")),
            "success, %": f"{100 * after['success'].mean():.0f}",
            "P(likeliest tour)": f"{after['p_likeliest'].mean():.3f}",
            "spread, tours": f"{after['spread'].median():.1f}",
        }
        for (n, ansatz), (before, after) in _before_and_after(scores, longer).items()
    )


def leads_after_longer_training(scores: pd.DataFrame, longer: pd.DataFrame) -> pd.DataFrame:
    """Each lead of one tuned circuit over another that excludes zero, and what becomes of it."""
    both, rows = _before_and_after(scores, longer), []
    for (n, leader), (other_n, trailer) in permutations(both, 2):
        if n == other_n:
            pairs = zip(both[n, leader], both[n, trailer], strict=True)
            before, after = (paired_lead(first, second, "p_optimal") for first, second in pairs)
            if standing(before) == AHEAD:
                rows.append((n, leader, trailer, before.mean, after.mean, standing(after)))
    columns = ["n", "leader", "trailer", "before", "after", "standing"]
    return pd.DataFrame(rows, columns=columns).round(1)
