"""GeoJSON's points as records, one for each city."""

from collections.abc import Mapping
from typing import Any

from vqtsp.errors import InputError
from vqtsp.readers.grid import Reading
from vqtsp.readers.vocabulary import axis_columns

Record = dict[str, Any]
_MEMBERS = {"FeatureCollection": "features", "GeometryCollection": "geometries"}


def is_geojson(value: Any) -> bool:
    if isinstance(value, list):  # features without their collection
        return bool(value) and isinstance(value[0], Mapping) and is_geojson(value[0])
    kind = str(value.get("type")) if isinstance(value, Mapping) else ""
    is_shape = kind.endswith(("Point", "LineString", "Polygon")) and "coordinates" in value
    return is_shape or kind in (*_MEMBERS, "Feature")


def records(value: Any, reading: Reading) -> list[Record]:
    """A record for each point, with its properties."""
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
