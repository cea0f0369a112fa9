"""The paper's success rates against the range of our replications."""

from itertools import cycle

import pandas as pd
from matplotlib.figure import Figure

from vqtsp.audit.verdicts.base import DIFFERS, REPRODUCED, WITH_ANOTHER_SETTING
from vqtsp.publishing.style import PAPER, colour, legend_below, panels

FILLS = {REPRODUCED: colour(2), WITH_ANOTHER_SETTING: colour(4), DIFFERS: colour(1)}
SHADES = ["0.72", colour(0), "0.3"]  # of the ranges under each setting
RIGHT_OF_THE_AXIS = 104


def plot_ledger(ledger: pd.DataFrame) -> Figure:
    """Draw a row for each statistical number that has a range. A direction has no number."""
    is_number = ledger["paper"].map(lambda paper: isinstance(paper, float))
    rows = ledger[(ledger["kind"] == "statistical") & is_number & ledger["low"].notna()]
    figure, (axes,) = panels(size=(7, 1.1 + 0.185 * len(rows)))
    shades = dict(zip(rows["setting"].unique(), cycle(SHADES)))
    for place, row in enumerate(rows.itertuples()):
        ends, label = [row.low, row.high], f"95% of sets of ten, with the setting: {row.setting}"
        axes.plot(ends, [place] * 2, "-|", color=shades[row.setting], lw=3, ms=7, label=label)
        axes.plot(row.paper, place, markerfacecolor=FILLS.get(row.verdict, "white"), **PAPER)
        axes.text(RIGHT_OF_THE_AXIS, place, row.verdict, va="center", fontsize=7)
    axes.plot([], [], markerfacecolor="white", label="the paper", **PAPER)
    if rows.empty:
        axes.set_title("This configuration can judge none of the paper's success rates")
    axes.set_yticks(range(len(rows)), rows["claim"], fontsize=7)
    axes.set(xlim=(-1, 102), ylim=(max(len(rows), 1) - 0.5, -0.5), xlabel="Percent, or points")
    legend_below(figure, 1)
    return figure
