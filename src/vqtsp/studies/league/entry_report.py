"""What `vqtsp league` writes about a user's ansatz."""

from pathlib import Path

import pandas as pd

from vqtsp.files import write_text
from vqtsp.publishing import tables
from vqtsp.publishing.images import save_figure
from vqtsp.publishing.intervals import interval_text, mean_with_interval, standing
from vqtsp.publishing.means import paired_lead
from vqtsp.publishing.style import ansatz_name
from vqtsp.studies.league.report import plot_league
from vqtsp.tasks.storage import write_csv

CAPTION = (
    "{name} against the league, each at its tuned depth, simulated without noise. Leads are its "
    "own, paired by instance, in points of P(optimal), with 95% intervals that are not corrected "
    "for the number of rows. CX gates are those of build_lean, which is build unless defined."
)


def entry_table(name: str, scores: pd.DataFrame) -> pd.DataFrame:
    """At each size, the entrant and then every rival, from the best down."""
    rows = []
    for n, one_size in scores[scores["tuned_depth"]].groupby("n"):
        circuits = dict(list(one_size.groupby("ansatz")))
        own = circuits.pop(name)
        guess = own.assign(ansatz="a uniform guess", p_optimal=own["guess"], depth=0, cx=None)
        rivals = sorted([*circuits.values(), guess], key=lambda each: -each["p_optimal"].mean())
        rows.append({"n": n} | _cells(own))
        for rival in rivals:
            lead = paired_lead(own, rival, "p_optimal")
            comparison = {f"lead of {name}": interval_text(lead), f"{name} is": standing(lead)}
            rows.append({"n": n} | _cells(rival) | comparison)
    return pd.DataFrame(rows)


def _cells(circuit: pd.DataFrame) -> dict[str, object]:
    first = circuit.iloc[0]
    return {
        "ansatz": ansatz_name(first["ansatz"]),
        "depth": first["depth"] or None,
        "CX": first["cx"],
        "P(optimal)": mean_with_interval(circuit["p_optimal"], 3),
    }


def write_report(
    name: str, trials: pd.DataFrame, scores: pd.DataFrame, folder: Path, caveat: str = ""
) -> str:
    """Write the numbers first, then the table and the figure. Return the table in Markdown."""
    write_csv(folder / "tuning.csv", trials)
    write_csv(folder / "scores.csv", scores)
    table, caption = entry_table(name, scores), f"{CAPTION.format(name=name)} {caveat}".strip()
    rows = tables.cells(table)
    text = tables.as_markdown(rows, caption)
    write_text(
        folder / "league.csv",
        tables.as_csv(tables.cells(table.assign(caveat=caveat)) if caveat else rows),
    )
    write_text(folder / "league.md", text)
    write_text(folder / "league.tex", tables.as_latex(rows, caption))
    figure = plot_league(scores, featured=name)
    for suffix in ("pdf", "png"):
        save_figure(figure, folder / f"league.{suffix}")
    return text
