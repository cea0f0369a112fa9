"""Rows from nested lists and dictionaries, whether they come from a file or from Python."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from vqtsp.errors import InputError
from vqtsp.limits import MIN_CITIES
from vqtsp.readers import services, vocabulary
from vqtsp.readers.containers import require_small
from vqtsp.readers.grid import MAX_CITIES, Reading, Row, listed, quoted, rows_of, too_many
from vqtsp.readers.literals import LISTS, is_list_of
from vqtsp.readers.numbers import is_number
from vqtsp.readers.totals import LONGEST_POINT
from vqtsp.readers.vocabulary import DESTINATIONS, MEASURES, ORIGINS, choose_measure, words

# Of several tables, one under such a key is read unless --measure says otherwise.
DISTANCE_KEYS = ("distance_matrix", "distancematrix", "matrix", "distances", "distance", "weights")
EDGE_KEYS = ("edges", "links", "arcs", "roads")
POINT_KEYS = ("coordinates", "coords", "points", "locations", "cities", "nodes")
NAME_KEYS = ("names", "labels", "city_names", "cities", "nodes")


def document_rows(value: Any, reading: Reading) -> list[Row]:
    if is_list_of(value, LISTS):
        if [isinstance(cell, Mapping) for cell in value[0]] == [False, False, True]:
            return _road_rows(value, reading)  # as networkx lists its edges
        reading.is_array = True
        return rows_of(_measured(value, reading))
    if services.is_geojson(value):
        reading.note_unused(f"the key {key!r}" for key in ("bbox", "crs") if key in value)
        return _record_rows(services.records(value, reading), reading)
    if is_list_of(value, Mapping):
        if len(value) == 1:
            services.pass_on_complaint(value[0])
        return _record_rows(value, reading)
    if isinstance(value, Mapping) and value:
        fields = services.plain_routing_table(value)
        if (key := _table_key(fields, reading)) is not None:
            return _keyed_rows(fields, key, reading)
        services.pass_on_complaint(value)
        if rows := _mapping_rows(value, reading):
            return rows
    raise InputError('it holds no table: give a list of rows, "matrix", "edges" or "coordinates"')


def _mapping_rows(value: Mapping, reading: Reading) -> list[Row]:
    """A dictionary whose keys are roads, cities or the headings of columns."""
    if all(isinstance(road, tuple) and len(road) == 2 for road in value):
        return _road_rows([(*road, length) for road, length in value.items()], reading)
    if is_list_of(list(value.values()), Mapping):
        return _nested_rows(value, reading)
    lists = {key: item for key, item in value.items() if isinstance(item, LISTS)}
    others = {key: item for key, item in value.items() if key not in lists}
    if _has_columns(lists):  # such as x and y, perhaps beside n
        _note_other_keys(others, reading)
        return _labelled_rows(list(lists), [], zip(*lists.values(), strict=True), reading)
    if others and len(lists) >= MIN_CITIES and not any(others.values()):
        raise InputError(f"{listed(map(quoted, map(str, others)))} has no position or distances")
    return [] if others else rows_of([name, *row] for name, row in lists.items())


def _has_columns(value: Mapping) -> bool:
    """Keys such as x and y name columns. But cities may be called X and Y, among others."""
    lengths = {len(item) for item in value.values()}
    if len(lengths) != 1 or not _are_headings(value):
        return False
    (length,) = lengths
    known = {*vocabulary.DETAILS, *vocabulary.NAMES, *MEASURES, *ORIGINS, *DESTINATIONS}
    has_strangers = any(_holds_numbers(value[k]) for k in value if not words(str(k)) & known)
    is_lettered = all(len(str(key)) == 1 and str(key).isupper() for key in value)
    is_a_row_a_city = length <= LONGEST_POINT or length == len(value)
    is_stated = not (has_strangers or (is_lettered and length == len(value)))
    return length >= MIN_CITIES and (is_stated or not is_a_row_a_city)


def graph_rows(graph: Any, reading: Reading) -> list[Row]:
    """Of a networkx graph, whose edges carry their distances."""
    if len(graph.nodes) > MAX_CITIES:
        raise too_many(f"{len(graph.nodes):,} cities")
    reading.cities = [str(node).strip() for node in graph.nodes]
    reading.suggest(one_way=graph.is_directed())
    return _road_rows(list(graph.edges(data=True)), reading)


def frame_rows(frame: Any, reading: Reading) -> list[Row]:
    require_small(frame.shape)
    if frame.index.nlevels > 1:  # such as from and to
        frame = frame.reset_index()
    rows = list(frame.itertuples(index=False))
    return _labelled_rows(list(frame.columns), list(frame.index), rows, reading)


def _labelled_rows(header: list[Any], names: list[Any], rows: Any, reading: Reading) -> list[Row]:
    """A table with the labels that stand above and beside it, unless they merely count from 0."""
    if names and len(names) != len(rows):
        raise InputError(f"it has {len(names)} names for {len(rows)} rows")
    if names and names == header:
        reading.suggest(kind="matrix")
    if names and (names == header or names != list(range(len(names)))):
        rows = [[name, *row] for name, row in zip(names, rows, strict=True)]
        corner = "label" if names[0] in ("0", 0) else "name"  # numbers give way to other names
        header = [corner, *header] if header and header != [0, 1] else []
    elif header == list(range(len(header))):
        header = []
    reading.suggest(header=any(is_number(str(cell)) for cell in header))
    return rows_of([header, *rows], first=0)


def _holds_numbers(value: Any) -> bool:
    if isinstance(value, Mapping):
        value = list(value.values())
    return any(map(_holds_numbers, value)) if is_list_of(value) else is_number(str(value))


def _are_headings(keys: Iterable[Any]) -> bool:
    """Whether the keys name columns, where they might name cities."""
    names = {str(key).lower() for key in keys}
    ends = names & ORIGINS and names & DESTINATIONS and names & MEASURES
    return bool(ends or vocabulary.named_axes(list(names)[:MAX_CITIES]))


def _is_table(value: Any) -> bool:
    if isinstance(value, Mapping):
        return any(isinstance(item, (*LISTS, Mapping)) for item in value.values())
    return is_list_of(value, (*LISTS, Mapping))


def has_distances(value: Any) -> bool:
    """Whether it has the shape of a matrix or a triangle, or holds one."""
    if isinstance(value, Mapping):
        rows = list(value.values())
        is_keyed = is_list_of(rows, Mapping) and all(row.keys() <= value.keys() for row in rows)
        return is_keyed or any(map(has_distances, rows))
    widths = sorted(map(len, value)) if is_list_of(value, LISTS) else []
    n = len(widths)
    return n > 2 and widths in ([n] * n, list(range(n)), list(range(1, n + 1)))


def _table_key(fields: dict[Any, Any], reading: Reading) -> Any:
    """The key of the table to read. Distances come before positions, which only suggest them."""
    tables = [key for key, value in fields.items() if _is_table(value) and _holds_numbers(value)]
    points = _keys_called([*POINT_KEYS, "data"], tables)
    if points and reading.options.kind in ("coordinates", "latlon", "lonlat"):
        return points[0]
    distances = {
        str(key): key
        for key in tables
        if words(str(key)) & {*MEASURES, *EDGE_KEYS} and "windows" not in words(str(key))
    } or {str(key): key for key in tables if key not in points and has_distances(fields[key])}
    if len(distances) < 2:
        only = tables if len(fields.keys() - _keys_called(NAME_KEYS, fields)) == 1 else []
        return next(iter([*distances.values(), *points, *only]), None)
    usual = _keys_called(DISTANCE_KEYS, distances)
    if usual and reading.options.measure is None:
        reading.notes.append("to read another of its tables, use --measure")
        return distances[usual[0]]
    return distances[choose_measure(list(distances), reading.options.measure)]


def _keyed_rows(fields: dict[Any, Any], key: Any, reading: Reading) -> list[Row]:
    """The table under a key, with the names that stand beside it."""
    table, is_split = fields[key], key == "data"  # pandas' orientation "split"
    usual = _keys_called(["index"] if is_split else NAME_KEYS, fields)
    names_key = next((other for other in usual if other != key and _names(fields[other])), None)
    names, kind = _names(fields.get(names_key)), _kind(key, table)
    is_rows = is_list_of(table, LISTS) and kind != "edges"
    used = [key, "columns"] if is_split else [key]
    if is_rows and not is_list_of(fields.get(names_key), Mapping):
        used.append(names_key)
    _note_other_keys({k: value for k, value in fields.items() if k not in used}, reading)
    if kind == "edges":
        reading.cities = [str(name) for name in names]
        reading.suggest(kind="edges", one_way=fields.get("directed") in (True, "True") or None)
    if not is_rows:
        return document_rows(table, reading)
    reading.notes.append(f"from the key {quoted(str(key))}")
    if is_split:
        return _labelled_rows(_names(fields.get("columns")), names, table, reading)
    if reading.options.measure and not is_list_of(table[0], Mapping):
        choose_measure([str(key)], reading.options.measure)  # it refuses one that is not there
    reading.suggest(kind=kind)
    header = names if kind == "matrix" else []
    return _labelled_rows(header, names, _measured(table, reading), reading)


def _keys_called(names: Iterable[str], keys: Iterable[Any]) -> list[Any]:
    """In the order of the names, however the keys are spaced or capitalised."""
    return [key for name in names for key in keys if str(key).lower().replace(" ", "_") == name]


def _kind(key: Any, table: Any) -> str | None:
    """What a key says of its table, as a value of --kind."""
    order = re.sub(r"[_\W]|itude|s$", "", str(key).lower()).replace("lng", "lon")
    if order in ("latlon", "lonlat"):
        return order
    if words(str(key)) & set(EDGE_KEYS):
        return "edges"
    if _keys_called(POINT_KEYS, [key]):
        return "coordinates"
    return "matrix" if words(str(key)) & MEASURES or has_distances(table) else None


def _names(value: Any) -> list[Any]:
    """A list of names, or the names in a list of records."""
    if is_list_of(value, Mapping):
        value = [record.get("id", record.get("name")) for record in value]
    return list(value) if is_list_of(value, str | int | float) else []


def _note_other_keys(others: dict[Any, Any], reading: Reading) -> None:
    depots = [key for key in others if words(str(key)) & {"depot", "depots", "start", "starts"}]
    for key in depots:
        reading.note_depot(f"the key {quoted(str(key))} is {quoted(str(others[key]))}")
    reading.note_unused(
        f"the key {quoted(str(key))}"
        for key, value in others.items()
        if key not in depots and _holds_numbers(value)
    )


def _measured(table: Any, reading: Reading) -> Any:
    """Where a cell describes a road, as {"distance": 5, "time": 2} does, keep one measure."""
    roads = [cell for row in table for cell in row if isinstance(cell, dict)]
    if not roads:
        return table
    offered = {str(k): k for road in roads for k, value in road.items() if _holds_numbers(value)}
    chosen = choose_measure(list(offered), reading.options.measure)
    reading.note_unused(f"each road's {quoted(name)}" for name in offered if name != chosen)

    def measure(road: Mapping) -> Any:
        found = road.get(offered[chosen])
        return found.get("value") if isinstance(found, Mapping) else found

    return [[measure(c) if isinstance(c, dict) else c for c in row] for row in table]


def _road_rows(roads: list[Any], reading: Reading) -> list[Row]:
    rows = _measured(roads, reading)
    reading.suggest(kind="edges", header=False, totals=False)
    return rows_of([["from", "to", reading.options.measure or "distance"], *rows], "road", 0)


def _record_rows(records: list[Any], reading: Reading) -> list[Row]:
    """One record for each city or road. A record within a record adds its own columns."""
    records = list(map(_flattened, records))
    keys = list(dict.fromkeys(key for record in records for key in record))
    require_small((len(records), len(keys)))
    return _labelled_rows(keys, [], (map(record.get, keys) for record in records), reading)


def _flattened(record: Mapping) -> dict[Any, Any]:
    flat: dict[Any, Any] = {}
    for key, value in record.items():
        if isinstance(value, dict):
            flat |= {f"{key} {name}": item for name, item in value.items()}
        else:
            flat[key] = value
    return flat


def _nested_rows(value: Mapping, reading: Reading) -> list[Row]:
    """A dictionary of dictionaries: pandas' columns, a city and its details, or from and to."""
    inner = list(dict.fromkeys(key for record in value.values() for key in record))
    require_small((len(value), len(inner)))
    # Roads would make a square. So this is a frame, even if pandas numbered its rows and columns.
    is_frame = len(inner) != len(value) and set(map(len, value.values())) == {len(inner)}
    is_tall = is_frame and len(inner) > len(value)
    has_columns = _has_columns(value) and not set(inner) <= set(value)
    if (is_tall or has_columns) and not _are_headings(inner):
        rows = [[column.get(key) for column in value.values()] for key in inner]
        return _labelled_rows(list(value), inner, rows, reading)
    if len(value) > MAX_CITIES:
        raise too_many(f"{len(value):,} cities")
    if is_frame or set(map(str, inner)).isdisjoint(map(str, value)):
        return _record_rows([{"label": name, **record} for name, record in value.items()], reading)
    return _roads_by_origin(value, inner, reading)


def _roads_by_origin(origins: Mapping, destinations: list[Any], reading: Reading) -> list[Row]:
    """A matrix if every pair of cities is there, and otherwise a list of roads."""
    others = len(origins) - 1
    is_complete = all(len(roads.keys() - {name}) == others for name, roads in origins.items())
    if set(destinations) <= set(origins) and (is_complete or reading.options.missing):
        table = _measured([list(map(roads.get, origins)) for roads in origins.values()], reading)
        return _labelled_rows(list(origins), list(origins), table, reading)
    reading.cities = list(dict.fromkeys(str(name).strip() for name in [*origins, *destinations]))
    every_road = [(name, *road) for name, roads in origins.items() for road in roads.items()]
    return _road_rows(every_road, reading)
