"""The law of depth beyond seven cities: its prediction on trial, and what it would cost.

`table` is a `vqtsp.law.report.law_table`.
"""

from math import ceil, factorial

import numpy as np
import pandas as pd

from vqtsp.law.dimension import bound
from vqtsp.publishing.intervals import interval_text

RELIABLE = 0.9  # the P(optimal) whose price is asked
SIZES = range(5, 13)
SWAP = "ansatz == 'swap' and variant == 'default'"
MEASURED = ["p_optimal", "p_optimal_low", "p_optimal_high"]


def _texts(intervals: pd.DataFrame) -> list[str]:
    return [interval_text(row, 2) for row in intervals.to_numpy()]


def prediction_table(table: pd.DataFrame, predicted: list[dict]) -> pd.DataFrame:
    """Each prediction beside what training then gave."""
    said = pd.DataFrame(predicted, columns=["n", "depth", "mean", "low", "high"])
    both = said.merge(table.query(SWAP), on=["n", "depth"])
    shown = both[["n", "depth"]].copy()
    shown["angles / D"] = both["over_dimension"].round(2)
    shown["predicted"] = _texts(both[["mean", "low", "high"]])
    shown["measured"] = _texts(both[MEASURED])
    shown["inside"] = np.where(both["p_optimal"].between(both["low"], both["high"]), "yes", "no")
    return shown


def variants_table(table: pd.DataFrame) -> pd.DataFrame:
    """The swap ansatz's P(optimal) under each change, at the depths where one was tried."""
    own = table.query("ansatz == 'swap'")
    own = own.assign(text=_texts(own[MEASURED]))
    cells = own.pivot_table("text", ["n", "depth"], "variant", aggfunc="first")
    others = cells.columns.drop("default", errors="ignore")
    cells = cells.reindex(columns=["default", *others]).dropna(how="all", subset=others)
    return cells.fillna("").rename_axis(columns=None).reset_index()


def reliable_share(curve: pd.DataFrame) -> float:
    """The angles over D from which P(optimal) stays RELIABLE, between two depths. NaN if never."""
    below = np.flatnonzero(curve["p_optimal"] < RELIABLE)
    if not len(below) or below[-1] == len(curve) - 1:
        return np.nan
    around = curve.iloc[below[-1] : below[-1] + 2]
    return float(np.interp(RELIABLE, around["p_optimal"], around["over_dimension"]))


def cost_table(table: pd.DataFrame) -> pd.DataFrame:
    """What a reliable circuit needs. An unmeasured size takes the share of D of the one before."""
    rows, share = [], np.nan
    for n in SIZES:
        measured = reliable_share(table.query(f"{SWAP} and n == {n}"))
        share = share if np.isnan(measured) else measured
        if np.isnan(share):
            continue
        positions, width = n - 1, (n - 2).bit_length()
        layers = ceil(share * bound(n) / (n - 2))
        angles = layers * (n - 2)
        # Held and Karp add an edge for each last city, next city, and set of the others.
        additions = positions * (positions - 1) * 2 ** (positions - 2)
        source = "extrapolated" if np.isnan(measured) else "measured"
        circuit = positions * width + 1, layers, angles, angles * width
        rows.append((n, *circuit, factorial(positions), additions, round(share, 2), source))
    needs = ["qubits", "layers", "angles", "controlled swaps"]
    beside = ["tours", "Held–Karp additions", "angles / D", "source"]
    return pd.DataFrame(rows, columns=["n", *needs, *beside])
