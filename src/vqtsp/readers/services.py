"""The answers of map services, and GeoJSON."""

from collections.abc import Mapping
from math import isqrt
from typing import Any

from vqtsp.errors import InputError
from vqtsp.limits import MIN_CITIES
from vqtsp.readers.grid import Reading
from vqtsp.readers.vocabulary import MEASURES, axis_columns, named_axes, words

_ORIGINS = {
    "destinations": "sources",
    "targets": "sources",
    "destination_addresses": "origin_addresses",
}
_COMPLAINTS = {"code", "status", "error", "errors", "message", "cause", "hints"}
_MATRIX_NAMES = "c", "d", "m", "w"  # as MATLAB's users call one, whose rows end in semicolons
_MEMBERS = {"FeatureCollection": "features", "GeometryCollection": "geometries"}
Record = dict[str, Any]


def pass_on_complaint(value: Mapping) -> None:
    """Pass on what a service said in place of a table."""
    said = [text for key, text in value.items() if text and words(str(key)) & _COMPLAINTS]
    if said and not named_axes(list(map(str, value))):  # columns may be called code or status
        shown = "; ".join(map(str, said))[:300]
        raise InputError(f"it holds no table, but a service's reply: {shown!r}")


def plain_routing_table(reply: Mapping) -> dict[Any, Any]:
    """Give the reply of OSRM, Google or Valhalla its rows and `names` in the usual form."""
    may_be_flat = (key for key in reply if words(str(key)) & {*MEASURES, *_MATRIX_NAMES})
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


def is_geojson(value: Any) -> bool:
    if isinstance(value, list):  # features without their collection
        return bool(value) and isinstance(value[0], Mapping) and is_geojson(value[0])
    kind = str(value.get("type")) if isinstance(value, Mapping) else ""
    is_shape = kind.endswith(("Point", "LineString", "Polygon")) and "coordinates" in value
    return is_shape or kind in (*_MEMBERS, "Feature")


def records(value: Any, reading: Reading) -> list[Record]:
    """A record for each of GeoJSON's points, with its properties."""
    if isinstance(value, list):
        return [record for member in value for record in records(member, reading)]
    kind = str(value.get("type")) if isinstance(value, Mapping) else "feature without a geometry"
    if kind in _MEMBERS and isinstance(members := value.get(_MEMBERS[kind]), list):
        return records(members, reading)
    if kind != "Feature":
        return _points(value, kind, reading)
    points = records(value.get("geometry"), reading)
    details = _details(value) if len(points) == 1 else {}  # several cannot share the feature's name
    return [point | details for point in points]


def _details(feature: Mapping) -> Record:
    """Its properties and its id, but no second position."""
    given = feature.get("properties")
    details = dict(given) if isinstance(given, Mapping) else {}
    details |= {"id": feature["id"]} if "id" in feature else {}
    axes = set[int]().union(*axis_columns(list(map(str, details))).values())
    return {key: item for column, (key, item) in enumerate(details.items()) if column not in axes}


def _points(shape: Mapping, kind: str, reading: Reading) -> list[Record]:
    """GeoJSON has the longitude first."""
    if kind not in ("Point", "MultiPoint") and not (kind == "LineString" and reading.options.kind):
        hint = ". To visit its corners, use --kind lonlat" if kind == "LineString" else ""
        raise InputError(f"only GeoJSON's points are cities, but it has a {kind[:40]}{hint}")
    points = [shape.get("coordinates")] if kind == "Point" else shape.get("coordinates")
    if not isinstance(points, list) or not all(isinstance(p, list | tuple) for p in points):
        raise InputError(f"a GeoJSON {kind} lacks its coordinates")
    keys = ("x", "y") if reading.options.kind == "coordinates" else ("longitude", "latitude")
    return [dict(zip([*keys, "height"], point, strict=False)) for point in points]
