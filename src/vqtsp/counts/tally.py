"""What measured counts say about a solution's tours."""

import warnings
from collections import Counter
from collections.abc import Callable, Collection, Mapping
from numbers import Integral
from typing import Any

from vqtsp.errors import InputError
from vqtsp.problem.instance import Instance, Tour

LISTED_TOURS = 10
# Another reading of the keys is far better if it would raise a share by both of these.
FAR_MORE = 2  # as a factor
NOT_BY_CHANCE = 0.1  # as a difference
Tours = Counter[Tour | None]


def advantage(chosen: Tours, other: Tours, trained: Tour | None) -> str | None:
    """Say so if another reading gives far more tours, or far more of the `trained` one.

    The second matters because a tour's bits, read backwards or shifted, can be another tour.
    """
    measures: dict[str, Callable[[Tours], float]] = {
        "be valid": lambda tours: tours.total() - tours[None],
        "give the trained tour": lambda tours: tours[trained] if trained else 0,
    }
    for outcome, count in measures.items():
        now, instead = (count(tours) / (chosen.total() or 1) for tours in (chosen, other))
        if instead > max(FAR_MORE * now, now + NOT_BY_CHANCE):
            return f"{instead:.0%} of the shots would {outcome}, and not {now:.0%}"
    return None


def likelier_width(by_width: Mapping[int, Tours], trained: Tour | None) -> Tours:
    """An integer does not show its leading zeros, which matter if qubit 0 is on the left."""
    narrow, wide = min(by_width), max(by_width)
    if by_width[narrow] == by_width[wide]:
        return by_width[narrow]
    advice = f"Say which with --width {narrow} or --width {wide} (in Python, width=)"
    doubt = f"The keys may have {narrow} bits, or {wide} if the ancilla was measured"
    for taken, other in (narrow, wide), (wide, narrow):
        if reason := advantage(by_width[other], by_width[taken], trained):
            warnings.warn(f"{doubt}. {taken} are taken, since {reason}. {advice}.", stacklevel=3)
            return by_width[taken]
    raise InputError(f"{doubt}, and that gives other tours. {advice}")


def tally(instance: Instance, is_open: bool, tours: Mapping[Tour | None, float]) -> dict[str, Any]:
    """The most frequent and the shortest of the decoded tours. Probabilities have no `shots`."""
    total, rows = sum(tours.values()), list[dict[str, Any]]()
    for tour, count in tours.items():
        if not tour or count <= 0:
            continue
        names = [instance.names[city] for city in tour]
        length = instance.matrix[tour[:-1], tour[1:]].sum() if is_open else instance.length(tour)
        described = {"tour": list(tour), "names": names, "length": float(length)}
        rows.append(described | {"count": count, "share": count / total})
    rows.sort(key=lambda row: (-row["count"], row["length"], row["tour"]))
    return {key: rows[0][key] if rows else None for key in ("tour", "names", "length")} | {
        "open": is_open,
        "shortest": min(rows, key=lambda row: row["length"], default=None),
        "valid_share": sum(row["count"] for row in rows) / total,
        "shots": int(total) if _are_shots(tours.values()) else None,
        "tours": rows[:LISTED_TOURS],
    }


def _are_shots(counts: Collection[float]) -> bool:
    """Whole numbers count shots, even if written as 12.0. But a total of 1.0 is a probability."""
    if all(isinstance(count, Integral) for count in counts):
        return True
    return all(count % 1 == 0 for count in counts) and sum(counts) != 1
