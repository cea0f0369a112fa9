"""What the comparisons show, in sentences that hold for any outcome."""

import pandas as pd

from vqtsp.audit.lead.comparisons import BEST, BEST_DEPTH, BUDGETS, EQUAL_DEPTH, select
from vqtsp.audit.lead.names import CONTROL, ONEHOT
from vqtsp.audit.verdicts.base import ROUNDING
from vqtsp.paper.success.matching import DEFAULT
from vqtsp.publishing.intervals import AHEAD, BEHIND


def lead_findings(leads: pd.DataFrame, encoding: pd.DataFrame) -> str:
    """One paragraph, from the table of `compare` and that of the encoding check."""
    parts = [encoding_finding(encoding), *_budgets(leads), *_control(leads), _terms(leads)]
    return " ".join(parts)


def encodings_agree(encoding: pd.DataFrame) -> bool:
    return bool((encoding["difference"] <= ROUNDING).all())


def encoding_finding(encoding: pd.DataFrame) -> str:
    if not encodings_agree(encoding):
        return (
            "The same swaps on one-hot registers give other probabilities, by up to "
            f"{encoding['difference'].max():.2g}, so the encoding may matter."
        )
    *_, largest = encoding.sort_values("n").itertuples()
    return (
        "The same swaps on one-hot registers give the same probabilities, so the binary encoding "
        f"adds nothing to success. It saves qubits: {largest.binary_qubits} against "
        f"{largest.onehot_qubits} at {largest.n} cities."
    )


def depth_standings(rows: pd.DataFrame) -> str:
    """Say where one size's leads are clear, as in "behind at L = 1, 2 and ahead at L = 30"."""
    clear = rows[rows["standing"].isin([AHEAD, BEHIND])].groupby("standing", sort=False)["depth"]
    parts = [f"{standing} at L = {', '.join(map(str, depths))}" for standing, depths in clear]
    return " and ".join(parts) or "not clearly ahead or behind at any depth"


def _budgets(leads: pd.DataFrame) -> list[str]:
    unmatched = select(leads, ONEHOT, BEST_DEPTH)
    sentences = [
        f"At its best depth, the swap ansatz's lead over one-hot's best convention is "
        f"{_by_size(unmatched)}."
    ]
    for name in BUDGETS.values():
        rows = select(leads, ONEHOT, f"equal {name}")
        from_both_sides = rows[rows.duplicated("n", keep=False)]
        if len(from_both_sides):
            sentences.append(f"At equal {name} it is {_by_size(from_both_sides)}.")
    best, usual = (_what_the_lead_needs(leads, set_up) for set_up in (BEST, DEFAULT))
    if best:
        sentences.append(
            "The paper credits the parameterisation too, and says that its budgets are not "
            f"matched. Against that convention, we find that the lead {best}."
        )
    if best and usual and usual != best:
        sentences.append(f"Against our default, it {usual}.")
    return sentences


def _what_the_lead_needs(leads: pd.DataFrame, set_up: str) -> str:
    """Nothing, unless there is a lead at every size, and a depth within every budget."""
    unmatched = select(leads, ONEHOT, BEST_DEPTH, set_up)
    within = {
        name: select(leads, ONEHOT, f"at most equal {name}", set_up)["standing"] == AHEAD
        for name in BUDGETS.values()
    }
    is_complete = all(len(is_ahead) == len(unmatched) for is_ahead in within.values())
    if not (is_complete and (unmatched["standing"] == AHEAD).all()):
        return ""
    if kept := [name for name, is_ahead in within.items() if is_ahead.all()]:
        return f"holds within equal {' and within equal '.join(kept)}"
    if any(is_ahead.any() for is_ahead in within.values()):
        return "holds within an equal budget only at some sizes"
    return "shows only with a larger budget"


def _control(leads: pd.DataFrame) -> list[str]:
    by_size = select(leads, CONTROL, EQUAL_DEPTH).groupby("n")
    standings = "; ".join(f"at {n} cities it is {depth_standings(rows)}" for n, rows in by_size)
    return [
        "Against a classical sampler that makes the same swaps by tossing coins, with each at its "
        f"best depth, the swap ansatz's lead is {_by_size(select(leads, CONTROL, BEST_DEPTH))}.",
        f"Depth for depth, {standings}.",
    ]


def _terms(leads: pd.DataFrame) -> str:
    """How sure the numbers are, and what was chosen after the fact."""
    margin = max((leads["high"] - leads["lead"]).max(), (leads["lead"] - leads["low"]).max())
    best, usual = (select(leads, ONEHOT, BEST_DEPTH, set_up) for set_up in (BEST, DEFAULT))
    gain = best["rival_success"].to_numpy() - usual["rival_success"].to_numpy()
    return (
        f"On {leads['instances'].min()} instances, each lead's 95% interval lies within "
        f"{margin:.1f} points of it. The best depths and each rival's set-up were chosen after the "
        f"fact, which gains one-hot up to {gain.max():.1f} points over our default."
    )


def _by_size(rows: pd.DataFrame) -> str:
    """Write each size's lead, or both leads where a budget lies between two depths."""
    parts = []
    for n, own in rows.groupby("n"):
        values = [f"{lead:z.1f}" for lead in own.drop_duplicates("depth")["lead"]]
        span = f"between {' and '.join(values)}" if len(values) > 1 else values[0]
        parts.append(f"{span} points at {n} cities".replace("-", "−"))
    return ", and ".join(parts)
