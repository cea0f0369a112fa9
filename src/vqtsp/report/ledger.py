"""Every claim with its verdict, as a table, a figure and a summary."""

from collections.abc import Callable
from dataclasses import asdict

import pandas as pd
from matplotlib.figure import Figure

from vqtsp.errors import InputError
from vqtsp.report.claims import Claim
from vqtsp.report.nmr import load_devices
from vqtsp.report.publisher import Publisher
from vqtsp.report.style import PAPER, colour, legend_below, panels, series
from vqtsp.report.verdicts import device, exact, statistical
from vqtsp.report.verdicts.base import DIFFERS, NOT_CHECKABLE, REPRODUCED, Evidence, Judgement

COLUMNS = ["claim", "section", "paper", "ours", "low", "high", "verdict", "note"]
RULES: dict[str, Callable[[Claim, Evidence], Judgement]] = {
    "formula": exact.formula,
    "exact": exact.exact,
    "unavailable": exact.unavailable,
    **dict.fromkeys(["success", "lead", "gain"], statistical.statistic),
    **{
        f"device_{kind}": device.measurement
        for kind in ("value", "gain", "above", "ranking", "solves")
    },
}


def load_evidence(out: Publisher) -> Evidence:
    names = "sweep/rates.csv", "pool/rates.csv", "resources.csv", "exact_checks.json"
    sweep, pool, counts, checks = map(out.read, names)
    return Evidence(sweep, pool, counts, checks, load_devices(out))


def judge(claims: list[Claim], evidence: Evidence) -> pd.DataFrame:
    rows = []
    for claim in claims:
        if claim.rule not in RULES:
            raise InputError(f"the claim {claim.claim!r} has the unknown rule {claim.rule!r}")
        rows.append(dict(claim) | asdict(RULES[claim.rule](claim, evidence)))
    return pd.DataFrame(rows)[COLUMNS]


def tally(ledger: pd.DataFrame) -> str:
    count = {
        name: (ledger["verdict"] == name).sum() for name in (REPRODUCED, DIFFERS, NOT_CHECKABLE)
    }
    return (
        f"Of {len(ledger)} statements, {count[REPRODUCED]} are reproduced, {count[DIFFERS]} "
        f"differ and {count[NOT_CHECKABLE]} are not checkable."
    )


def differences(ledger: pd.DataFrame) -> pd.DataFrame:
    return ledger.loc[ledger["verdict"] == DIFFERS, COLUMNS[:6]]


def plot_ledger(ledger: pd.DataFrame) -> Figure:
    """The success rates and their differences. Exact statements have no range to draw."""
    numeric = ledger["paper"].map(lambda paper: isinstance(paper, float))
    rows = ledger[numeric & ledger["low"].notna() & ledger["claim"].str.startswith("n = ")]
    rows = rows.assign(ours=pd.to_numeric(rows["ours"]))
    figure, (axes,) = panels(size=(7, 1.1 + 0.185 * len(rows)))
    for place, row in enumerate(rows.itertuples()):
        axes.plot(
            [row.low, row.high],
            [place] * 2,
            "-|",
            color="0.65",
            lw=3,
            ms=7,
            label="95% of sets of ten",
        )
        axes.plot(row.ours, place, linestyle="none", label="our ten", zorder=6, **series(0))
        fill = colour(1) if row.verdict == DIFFERS else "white"
        axes.plot(row.paper, place, markerfacecolor=fill, label=f"paper: {row.verdict}", **PAPER)
        weight = "bold" if row.verdict == DIFFERS else "normal"
        axes.text(104, place, row.verdict, va="center", weight=weight, fontsize=7)
    axes.set_yticks(range(len(rows)), rows["claim"], fontsize=7)
    axes.set(xlim=(-1, 102), ylim=(max(len(rows), 1) - 0.5, -0.5), xlabel="Percent, or points")
    legend_below(figure, 4)
    return figure
