"""For each claim that differs, the likeliest reason, as far as the sensitivity study shows one."""

from vqtsp.audit.sensitivity import circuit_label
from vqtsp.audit.verdicts.base import DIFFERS
from vqtsp.paper.claims import Claim, load_claims

CLOSED = 0.75  # a choice explains a gap if it closes this much of it


def differences(ledger: list[dict[str, str]], sensitivity: list[dict[str, str]]) -> list[str]:
    """A paragraph for each claim that differs. Both tables are lists of their rows."""
    claims, paragraphs = {claim.claim: claim for claim in load_claims()}, []
    for row in (row for row in ledger if row["verdict"] == DIFFERS):
        if row["low"]:
            ours = f"our replications give {row['low']} to {row['high']}"
        else:
            ours = f"we have {row['ours']}"
        facts = f"“{row['claim']}”: the paper has {row['paper']}, and {ours}."
        paragraphs.append(f"{facts} {_reason(claims[row['claim']], sensitivity)}")
    return paragraphs or ["No claim differs beyond chance in this run."]


def _reason(claim: Claim, sensitivity: list[dict[str, str]]) -> str:
    if claim.kind == "device":
        return "The likeliest reason is that the device, or its tuning, is not the authors'."
    column = _nearest_circuit(claim, list(sensitivity[0]) if sensitivity else [])
    means = {row["choice"]: float(row[column]) for row in sensitivity if row.get(column)}
    if "the paper" not in means:
        return "Our sensitivity study does not bear on it, and we know of no reason."
    paper, usual = means.pop("the paper"), means.pop("default")
    gap = abs(usual - paper)
    closing = [name for name, mean in means.items() if abs(mean - paper) < (1 - CLOSED) * gap]
    opening = f"For {column}, our mean success is {usual:g}% against the paper's {paper:g}%"
    if not closing:
        return f"{opening}. None of the choices that we varied closes that gap."
    choices = "; ".join(f"“{name}” gives {means[name]:g}%" for name in closing)
    return (
        f"{opening}, but {choices}. So the likeliest reason is a choice that we had to make, and "
        "not a fault of the paper."
    )


def _nearest_circuit(claim: Claim, columns: list[str]) -> str:
    """The sensitivity study's circuit at the claim's depth, or else its deepest of that size."""
    if claim.rule != "success":
        return ""
    ansatz, n, depth = (claim.where[key] for key in ("ansatz", "n", "depth"))
    if isinstance(depth, int):
        return circuit_label(ansatz, n, depth)
    any_depth = circuit_label(ansatz, n, 0)
    alike = [name for name in columns if name.partition(", L = ")[0] == any_depth]
    return max(alike, key=lambda name: int(name.partition(", L = ")[2] or 0), default="")
