"""What map services write, as plain tables: GeoJSON, and the matrices of routing services."""

from collections.abc import Mapping
from math import isqrt
from typing import Any

from vqtsp.errors import InputError
from vqtsp.readers.grid import Reading
from vqtsp.readers.vocabulary import MEASURES, axis_columns, named_axes, words

_ORIGINS = {
    "destinations": "sources",
    "targets": "sources",
    "destination_addresses": "origin_addresses",
}
_COMPLAINTS = (
    "code",
    "status",
    "error",
    "errors",
    "message",
    "error_message",
    "errorDetails",
    "hints",
)
_MEMBERS = {"FeatureCollection": "features", "GeometryCollection": "geometries"}


def is_geojson(value: Any) -> bool:
    if isinstance(value, list):  # features without their collection
        return bool(value) and isinstance(value[0], Mapping) and is_geojson(value[0])
    kind = str(value.get("type")) if isinstance(value, Mapping) else ""
    is_shape = kind.endswith(("Point", "LineString", "Polygon")) and "coordinates" in value
    return is_shape or kind in (*_MEMBERS, "Feature")


def geojson_records(value: Any, reading: Reading) -> list[dict[str, Any]]:
    """A record for each point, with its properties. GeoJSON has the longitude first."""
    if isinstance(value, list):
        return [record for member in value for record in geojson_records(member, reading)]
    kind = str(value.get("type")) if isinstance(value, Mapping) else "feature without a geometry"
    if kind in _MEMBERS and isinstance(members := value.get(_MEMBERS[kind]), list):
        return geojson_records(members, reading)
    if kind == "Feature":
        given = value.get("properties")
        details = dict(given) if isinstance(given, Mapping) else {}
        details |= {"id": value["id"]} if "id" in value else {}
        points = geojson_records(value.get("geometry"), reading)
        if len(points) > 1:  # they cannot all have the feature's name
            return points
        axes = {c for found in axis_columns(list(map(str, details))).values() for c in found}
        details = {key: item for i, (key, item) in enumerate(details.items()) if i not in axes}
        return [point | details for point in points]
    if kind not in ("Point", "MultiPoint") and not (kind == "LineString" and reading.options.kind):
        hint = ". To visit its corners, use --kind lonlat" if kind == "LineString" else ""
        raise InputError(f"only GeoJSON's points are cities, but it has a {kind[:40]}{hint}")
    points = [value.get("coordinates")] if kind == "Point" else value.get("coordinates")
    if not isinstance(points, list) or not all(isinstance(p, list | tuple) for p in points):
        raise InputError(f"a GeoJSON {kind} lacks its coordinates")
    keys = ("x", "y") if reading.options.kind == "coordinates" else ("longitude", "latitude")
    return [dict(zip([*keys, "height"], point, strict=False)) for point in points]


def pass_on_complaint(value: Mapping) -> None:
    """Pass on what a service said in place of a table."""
    said = [value[key] for key in _COMPLAINTS if value.get(key)]
    if said and not named_axes(list(map(str, value))):  # columns may be called code or status
        shown = "; ".join(map(str, said))[:300]
        raise InputError(f"it holds no table, but a service's reply: {shown!r}")


def plain_routing_table(value: Mapping) -> dict[Any, Any]:
    """Give the answer of OSRM, Google or Valhalla its rows and `names` in the usual form."""
    fields = dict(value)
    rows = fields.get("rows")
    if isinstance(rows, list) and all(isinstance(r, Mapping) and "elements" in r for r in rows):
        fields["matrix"] = [row["elements"] for row in fields.pop("rows")]
    if "sources_to_targets" in fields:
        fields["matrix"] = fields.pop("sources_to_targets")
    for key, flat in value.items():  # a matrix in one list, row after row
        n = isqrt(len(flat)) if isinstance(flat, list) and words(str(key)) & MEASURES else 0
        if n > 2 and n * n == len(flat) and all(str(d) in ("0", "0.0") for d in flat[:: n + 1]):
            fields[key] = [flat[start : start + n] for start in range(0, n * n, n)]
    for destinations, origins in _ORIGINS.items():
        if isinstance(fields.get(origins), list) and isinstance(fields.get(destinations), list):
            places = list(map(_place, fields[origins]))
            if places != list(map(_place, fields[destinations])):
                raise InputError(f"its {origins} are not its {destinations}, in the same order")
            names = [p.get("name") if isinstance(p, Mapping) else p for p in fields[origins]]
            if all(names) and len(set(map(str, names))) == len(names):  # streets often repeat
                fields.setdefault("names", names)
    return fields


def _place(waypoint: Any) -> Any:
    return waypoint.get("location", waypoint) if isinstance(waypoint, Mapping) else waypoint
