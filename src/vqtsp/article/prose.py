"""The article's sentences that depend on the configuration or on several tables at once.

`tables` has each published table as a list of rows, and a row has the text of each column.
"""

import re
from collections.abc import Iterable
from typing import Any

from vqtsp.audit.verdicts.base import (
    DIFFERS,
    INCONCLUSIVE,
    NOT_CHECKABLE,
    NOT_CLAIMED,
    REPRODUCED,
    WITH_ANOTHER_SETTING,
)
from vqtsp.paper.claims import load_claims, quoted
from vqtsp.settings.nmr import REGISTERS

Tables = dict[str, list[dict[str, str]]]
NMR_CHOICES = ("penalty lambda", "penalty mu", "start", "SPSA gains", "unfolding iterations")
STARTS = {
    "uniform": "uniform on [0, 2π)",
    "unit": "uniform on [0, 1)",
    "normal": "standard normal",
    "even": "all π/4",
    "near_zero": "normal, near 0",
    "near_even": "normal, near π/4",
    "w_chain": "uniform on the range of SpinQ's code",
    "ramp": "a ramp",
    "steep_ramp": "a steep ramp",
}


def write_prose(
    tables: Tables, items: dict[str, dict[str, str]], settings: dict[str, Any]
) -> dict[str, Any]:
    """Every such sentence, under the name that article/replication.typ gives it."""
    repeats = {claim.claim for claim in load_claims() if claim.repeats}
    stated = [row for row in tables.get("claims", []) if row["paper"] != NOT_CLAIMED]
    ledger = [row for row in stated if row["claim"] not in repeats]
    return {
        "abstract": abstract(tables, ledger),
        "instances": _instances(settings),
        "nmr_origin": nmr_origin(tables.get("table_2", []), settings["titles"]),
        "cannot_judge": cannot_judge(ledger),
        "choices": _choices(settings) + _nmr_choices(tables.get("nmr_setup", [])),
        "differences": differences(ledger),
        "not_checkable": not_checkable(ledger),
        "device_start": _device_start(),
        "nmr_figures": _nmr_figures(tables.get("table_2", []), items),
    }


def listed(parts: Iterable[str]) -> str:
    """Join as in "a, b and c"."""
    *others, last = parts
    return f"{', '.join(others)} and {last}" if others else last


def abstract(tables: Tables, ledger: list[dict[str, str]]) -> str:
    """The outcome: our rates beside the paper's, and the verdicts by kind."""
    sentences = []
    if swap := [row for row in tables["headline"] if row["ansatz"] == "swap"]:
        ours, sizes = (listed(row[column] for row in swap) for column in ("success, %", "n"))
        sentence = (
            f"At its best depth, our swap ansatz succeeds in {ours}% of runs at {sizes} cities"
        )
        if all(row["paper, %"] for row in swap):
            sentence += f", where the paper has {listed(row['paper, %'] for row in swap)}%"
        sentences.append(sentence + ".")
    if not ledger:
        return " ".join([*sentences, "This run does not judge the paper's claims."])
    for kind, name in {"statistical": "statistical claims", "exact": "exact statements"}.items():
        sentences.append(_counted([row for row in ledger if row["kind"] == kind], name))
    device = [row for row in ledger if row["kind"] == "device"]
    if all(row["verdict"] == NOT_CHECKABLE for row in device):
        sentences.append(f"Its {len(device)} claims about devices could not be checked.")
    else:
        sentences.append(_counted(device, "claims about devices"))
    if differing := [row["claim"] for row in ledger if row["verdict"] == DIFFERS]:
        sentences.append(f"What differs is {_named(differing)}.")
    return " ".join(sentences)


def _named(claims: list[str], most: int = 2) -> str:
    more = [f"{len(claims) - most} more"] if len(claims) > most else []
    return listed([*(f"“{claim}”" for claim in claims[:most]), *more])


def _counted(rows: list[dict[str, str]], name: str) -> str:
    verbs = {
        REPRODUCED: ("is reproduced", "are reproduced"),
        WITH_ANOTHER_SETTING: (f"is {WITH_ANOTHER_SETTING}", f"are {WITH_ANOTHER_SETTING}"),
        DIFFERS: ("differs", "differ"),
        INCONCLUSIVE: ("is inconclusive", "are inconclusive"),
        "by construction": ("holds by construction", "hold by construction"),
        NOT_CHECKABLE: ("is not checkable", "are not checkable"),
    }
    counts = {verdict: sum(row["verdict"] == verdict for row in rows) for verdict in verbs}
    parts = [
        f"{counts[verdict]} {one if counts[verdict] == 1 else several}"
        for verdict, (one, several) in verbs.items()
        if counts[verdict]
    ]
    return f"Of the paper's {len(rows)} distinct {name}, {listed(parts)}."


def _instances(settings: dict[str, Any]) -> str:
    if not settings["generated"]:
        return "The instances come from the user's own files, and are not the paper's."
    weights = settings["weights"]
    return (
        "The instances are ours, not the paper's: complete graphs with symmetric weights, drawn "
        f"uniformly from {weights['low']:g} to {weights['high']:g}."
    )


def nmr_origin(table_2: list[dict[str, str]], titles: dict[str, str]) -> str:
    """Say which NMR data was measured, and which emulated."""
    if not table_2:
        return "This run has no NMR experiment."
    measured = dict.fromkeys(row["device"] for row in table_2 if row["data"] == "device")
    if not measured:
        return "All our NMR trajectories are emulated: we ran nothing on a real device."
    sentence = (
        f"The NMR data of {listed(titles[name] for name in measured)} is a device's recording"
    )
    if any(row["device"] not in measured for row in table_2):
        return f"{sentence}. That of the other devices is emulated."
    return f"{sentence}."


def cannot_judge(ledger: list[dict[str, str]]) -> str:
    """Say which claims this configuration leaves unjudged, where another could judge them."""
    if not ledger:
        return "This run has no audit, so it judges none of the paper's claims."
    statistical = [row for row in ledger if row["kind"] == "statistical"]
    unjudged = [row for row in statistical if row["verdict"] == NOT_CHECKABLE]
    if not unjudged:
        return ""
    return (
        f"This configuration cannot judge {len(unjudged)} of the {len(statistical)} claims about "
        "success rates. “What could not be checked” names them."
    )


def differences(ledger: list[dict[str, str]]) -> list[str]:
    """A paragraph for each reason why claims differ, with those claims."""
    by_reason: dict[str, list[str]] = {}
    for row in ledger:
        if row["verdict"] == DIFFERS:
            by_reason.setdefault(row["note"], []).append(row["claim"])
    return [f"What differs: {_named(claims)}. {reason}" for reason, claims in by_reason.items()]


def not_checkable(ledger: list[dict[str, str]]) -> list[str]:
    """A sentence or two for each reason, with the claims that it applies to."""
    by_reason: dict[tuple[str, str], list[str]] = {}
    for row in ledger:
        if row["verdict"] == NOT_CHECKABLE:
            by_reason.setdefault((row["kind"], row["note"]), []).append(row["claim"])
    return [
        f"Claims about a device, {len(claims)} in all. {reason}"
        if kind == "device"
        else f"{_named(claims, len(claims))}. {reason}"
        for (kind, reason), claims in by_reason.items()
    ]


def _choices(settings: dict[str, Any]) -> list[tuple[str, str]]:
    training, sweep = settings["training"], settings["sweep"]
    order = "rotate, then swap" if training["rotate_first"] else "swap first"
    choices = [
        (
            "Adam",
            f"{training['steps']} steps at the learning rate {training['learning_rate']:g} "
            f"({training['schedule']}), in {training['precision']}, on the objective "
            f"“{training['objective']}”, with lengths scaled to unit deviation",
        ),
        ("starting angles", f"{STARTS[training['start']]}, {sweep['starts']} on each instance"),
        ("blocks", f"{order}, from the tour that visits the cities in order"),
    ]
    if settings["generated"]:
        kind = "whole numbers" if settings["weights"]["integer"] else "real numbers"
        choices.append(("weights", f"{kind}; every tour that ties for the shortest is optimal"))
    return choices


def _nmr_choices(setup: list[dict[str, str]]) -> list[tuple[str, str]]:
    """From the table of the set-up, since a recording may have settings of its own."""
    choices = []
    for row in (row for row in setup if row["setting"] in NMR_CHOICES):
        values = dict.fromkeys(value for column, value in row.items() if column != "setting")
        choices.append((f"NMR: {row['setting']}", "; or ".join(values)))
    return choices


def _device_start() -> str:
    first = quoted("device_value", of="target_probability", at="start")
    qubits = sum(map(len, REGISTERS))
    return (
        f"One begins at a target probability of {first:g}, where random angles give a bit string "
        f"1/{2**qubits} on average. So it seems to have begun near the answer."
    )


def _nmr_figures(table_2: list[dict[str, str]], items: dict[str, dict[str, str]]) -> list[str]:
    """The figures of the paper's devices, and of any other that was really measured."""
    measured = {f"figures/nmr_{row['device']}" for row in table_2 if row["data"] == "device"}
    return [
        path.removeprefix("figures/")
        for path, item in items.items()
        if item["notebook"] == "nmr_experiment" and "local_circuit" not in path
        if path in measured or re.match(r"figures/fig\d", path)
    ]
