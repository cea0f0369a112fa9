"""The replies of routing services, as plain tables."""

from collections.abc import Mapping
from math import isqrt
from typing import Any

from vqtsp.errors import InputError
from vqtsp.limits import MIN_CITIES
from vqtsp.readers.vocabulary import MEASURES, named_axes, words

_ORIGINS = {
    "destinations": "sources",
    "targets": "sources",
    "destination_addresses": "origin_addresses",
}
_COMPLAINTS = {"code", "status", "error", "errors", "message", "cause", "hints"}
MATRIX_NAMES = "c", "d", "m", "w"  # as MATLAB's users call one, whose rows end in semicolons


def pass_on_complaint(value: Mapping) -> None:
    """Pass on what a service said in place of a table."""
    said = [text for key, text in value.items() if text and words(str(key)) & _COMPLAINTS]
    if said and not named_axes(list(map(str, value))):  # columns may be called code or status
        shown = "; ".join(map(str, said))[:300]
        raise InputError(f"it holds no table, but a service's reply: {shown!r}")


def plain_routing_table(reply: Mapping) -> dict[Any, Any]:
    """Give the reply of OSRM, Google or Valhalla its rows and `names` in the usual form."""
    may_be_flat = (key for key in reply if words(str(key)) & {*MEASURES, *MATRIX_NAMES})
    fields = {**reply, **{key: in_rows(reply[key]) for key in may_be_flat}}
    rows = fields.get("rows")
    if isinstance(rows, list) and all(isinstance(r, Mapping) and "elements" in r for r in rows):
        fields["matrix"] = [row["elements"] for row in fields.pop("rows")]
    if "sources_to_targets" in fields:
        fields["matrix"] = fields.pop("sources_to_targets")
    for destinations, origins in _ORIGINS.items():
        if names := _waypoint_names(reply, origins, destinations):
            fields.setdefault("names", names)
    return fields


def in_rows(value: Any) -> Any:
    """A matrix may come as one list, row after row. Its zero diagonal gives it away."""
    n = isqrt(len(value)) if isinstance(value, list) else 0
    if n < MIN_CITIES or n * n != len(value) or not set(map(str, value[:: n + 1])) <= {"0", "0.0"}:
        return value
    return [value[start : start + n] for start in range(0, n * n, n)]


def _waypoint_names(reply: Mapping, origins: str, destinations: str) -> list[Any]:
    """None if some are missing or repeat, as streets often do."""
    if not (isinstance(reply.get(origins), list) and isinstance(reply.get(destinations), list)):
        return []
    if list(map(_place, reply[origins])) != list(map(_place, reply[destinations])):
        raise InputError(f"its {origins} are not its {destinations}, in the same order")
    names = [each.get("name") if isinstance(each, Mapping) else each for each in reply[origins]]
    return names if all(names) and len(set(map(str, names))) == len(names) else []


def _place(waypoint: Any) -> Any:
    return waypoint.get("location", waypoint) if isinstance(waypoint, Mapping) else waypoint
