"""The paper's success rates on the distribution of our replications."""

import pandas as pd
import seaborn as sns
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from numpy.typing import NDArray

from vqtsp.publishing.style import PAGE_WIDTH, PAPER, colour, panels

FILL = colour(5)
RIGHT_OF_THE_AXIS = 103


def plot_ledger(ledger: pd.DataFrame, values: dict[str, NDArray]) -> Figure:
    """Draw a row for each number that has replications. A direction has no number."""
    is_number = ledger["paper"].map(lambda paper: isinstance(paper, float))
    rows = ledger[is_number & ledger["claim"].isin(values)]
    figure, (axes,) = panels(size=(PAGE_WIDTH, 0.9 + 0.155 * max(len(rows), 4)))
    if rows.empty:
        axes.set_title("This configuration can judge none of the paper's success rates")
        return figure
    sets = pd.DataFrame({claim: values[claim] for claim in rows["claim"]})
    look = {"color": FILL, "linecolor": "0.25", "linewidth": 0.7, "width": 0.6}
    sns.boxplot(sets, orient="h", whis=(2.5, 97.5), showfliers=False, ax=axes, **look)
    (stars,) = axes.plot(rows["paper"], range(len(rows)), mfc=colour(4), label="the paper", **PAPER)
    for place, tail in enumerate(rows["tail_probability"]):
        axes.text(RIGHT_OF_THE_AXIS, place, f"{tail:.2g}", va="center", fontsize=7)
    axes.text(RIGHT_OF_THE_AXIS, -1, "tail", va="center", fontsize=7, style="italic")
    axes.set(xlim=(-1, 101), xlabel="Success rate (%), or lead (points)")
    axes.tick_params(axis="y", labelsize=7, length=0)
    box = Patch(facecolor=FILL, edgecolor="0.25", label="our replications: half, and 95%")
    figure.legend(handles=[box, stars], loc="outside lower right", ncols=2)
    return figure
