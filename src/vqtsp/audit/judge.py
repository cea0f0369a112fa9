"""The tables and findings of the test of the judge."""

import pandas as pd

from vqtsp.audit.verdicts.base import LEVEL
from vqtsp.audit.verdicts.trial import Trial, as_stated

TRUE_PAPERS = "True papers with any 'differs', %"
EXCHANGED = "The same with the pools' roles exchanged, %"
TESTED = "Distinct statistical claims that were judged"
CHANGED = "Verdicts that change on the second pool"
OPPOSITE = "Verdicts that go from 'reproduced' to 'differs', or back"


def first_true_paper(trial: Trial) -> pd.DataFrame:
    """What one true paper has for each main claim, and the verdict on it."""
    if not trial.claims:
        return pd.DataFrame(columns=["claim", "its value", "verdict"])
    values = trial.true_papers[:1]
    (verdicts,) = trial.judge.decide(as_stated(trial.judge, values)).verdict
    table = {"claim": [c.main for c in trial.claims], "its value": values[0], "verdict": verdicts}
    return pd.DataFrame(table).query("claim != ''")


def error_rates(trial: Trial) -> pd.DataFrame:
    """How often the judge errs, as a row for each measure."""
    measures: dict[str, float] = {TESTED: len(trial.claims)}
    if trial.claims:
        both = trial.on_both_pools()
        measures |= {
            TRUE_PAPERS: round(100 * trial.false_alarms(), 2),
            EXCHANGED: round(100 * trial.false_alarms(exchanged=True), 2),
            CHANGED: (both["first pool"] != both["second pool"]).sum(),
            OPPOSITE: both["opposite"].sum(),
        }
    return pd.DataFrame(measures.items(), columns=["measure", "value"])


def power(trial: Trial) -> pd.DataFrame:
    """For each main claim, the smallest error in points that is caught four times in five."""

    def cell(shift: int | None) -> str:
        return "never" if shift is None else str(shift)

    rows = [
        (
            claim.main,
            None if claim.is_direction else cell(trial.smallest_shift(claim, -1)),
            cell(trial.smallest_shift(claim, +1)),
        )
        for claim in trial.claims
        if claim.main
    ]
    return pd.DataFrame(rows, columns=["claim", "if too low by", "if too high by"])


def judge_findings(rates: pd.DataFrame) -> str:
    """Say whether the judge passes, from the table of `error_rates`."""
    value = rates.set_index("measure")["value"]
    if not value[TESTED]:
        return "This configuration can judge no statistical claim, so the judge is not tested."
    passes = max(value[TRUE_PAPERS], value[EXCHANGED]) <= 100 * LEVEL and not value[OPPOSITE]
    return (
        f"The judge {'passes' if passes else 'fails'} its test. Of true papers, "
        f"{value[TRUE_PAPERS]:g}% get any verdict 'differs', or {value[EXCHANGED]:g}% with the "
        f"pools' roles exchanged, against a limit of {LEVEL:.0%}. On the second pool, "
        f"{value[CHANGED]:.0f} of {value[TESTED]:.0f} verdicts change, and {value[OPPOSITE]:.0f} "
        "go from 'reproduced' to 'differs' or back."
    )
