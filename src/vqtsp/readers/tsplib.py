"""TSPLIB files, symmetric and asymmetric."""

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from vqtsp.errors import InputError
from vqtsp.problem.instance import Instance
from vqtsp.readers import positions
from vqtsp.readers.choose import read_rows
from vqtsp.readers.cities import checked_names, matrix_instance, require_size
from vqtsp.readers.grid import MAX_CITIES, Found, Reading, Row, listed, quoted, too_many
from vqtsp.readers.numbers import Numbers, is_number, is_text, rough_value

_KEYWORD = re.compile(
    r"\s*(NAME|TYPE|COMMENT|DIMENSION|CAPACITY|EOF|\w{4,20}_(?:TYPE|FORMAT|SECTION))\b[\s:=]*(.*)",
    re.IGNORECASE,
)
# A triangle by columns is the other triangle by rows.
_LAYOUTS: dict[str, Any] = {
    "FULL_MATRIX": lambda n: np.indices((n, n)).reshape(2, -1),
    **dict.fromkeys(["UPPER_ROW", "LOWER_COL"], lambda n: np.triu_indices(n, 1)),
    **dict.fromkeys(["LOWER_ROW", "UPPER_COL"], lambda n: np.tril_indices(n, -1)),
    **dict.fromkeys(["UPPER_DIAG_ROW", "LOWER_DIAG_COL"], np.triu_indices),
    **dict.fromkeys(["LOWER_DIAG_ROW", "UPPER_DIAG_COL"], np.tril_indices),
}
Parts = dict[str, list[Row]]  # each keyword's own line, then the lines of its section


def is_tsplib(text: str) -> bool:
    marks = r"^[ \t]*(DIMENSION[ \t:=]+\d|(NODE_COORD|EDGE_WEIGHT)_(SECTION|TYPE|FORMAT)\b)"
    return bool(re.search(marks, text, re.IGNORECASE | re.MULTILINE))


def read_tsplib(text: str, reading: Reading) -> Found:
    parts = _parts(text)
    if "TYPE" in parts:
        _choice(parts, "TYPE", ["TSP", "ATSP"])
    if "FIXED_EDGES_SECTION" in parts:
        raise parts["FIXED_EDGES_SECTION"][0].fault("fixed edges are not supported")
    if "EDGE_DATA_SECTION" in parts:
        raise parts["EDGE_DATA_SECTION"][0].fault(
            "EDGE_DATA_SECTION allows only some roads, which is not supported here. Give those "
            "roads as a list with the columns from, to and distance"
        )
    if reading.options.kind in ("latlon", "lonlat") and "NODE_COORD_SECTION" in parts:
        if "EDGE_WEIGHT_TYPE" not in parts:
            _note_unused(parts, ["NODE_COORD_SECTION"], reading)
            return read_rows(parts.get("DIMENSION", []) + parts["NODE_COORD_SECTION"][1:], reading)
        reading.notes.append("EDGE_WEIGHT_TYPE overrules --kind: delete its line for great circles")
    metric = _metric(parts, reading)
    if metric == "EXPLICIT":
        _note_unused(parts, ["EDGE_WEIGHT_SECTION", "DISPLAY_DATA_SECTION"], reading)
        if "EDGE_WEIGHT_FORMAT" in parts and "DIMENSION" in parts:
            return Found(_explicit(parts, reading), reading)
        # Then its rows must show the layout, as those of any table do.
        reading.suggest(kind="matrix")
        _, *rows = _part(parts, "EDGE_WEIGHT_SECTION")
        return read_rows(parts.get("DIMENSION", []) + rows, reading)
    return Found(_of_nodes(parts, metric, reading), reading)


def _of_nodes(parts: Parts, metric: str, reading: Reading) -> Instance:
    _note_unused(parts, ["NODE_COORD_SECTION"], reading)
    section = [row for row in _part(parts, "NODE_COORD_SECTION") if row.cells]
    n = _dimension(parts) if "DIMENSION" in parts else len(section)
    names, points = _nodes(parts, "NODE_COORD_SECTION", n, 3 if "3D" in metric else 2, reading)
    require_size(n, parts["NODE_COORD_SECTION"][-1])
    if metric == "GEO":
        _check_geo(points, reading)
    drawn = points[:, ::-1] if metric == "GEO" else points[:, :2]
    distances = positions.TSPLIB[metric](points)
    if ((distances == 0) & (positions.euclidean(points) > 0)).any():
        reading.notes.append(
            "TSPLIB's rounding to whole numbers made some distances 0: scale the coordinates up, "
            "or give them as a table of x and y"
        )
    reading.layout = f"TSPLIB, {metric}"
    return Instance(distances, names, drawn)


def _metric(parts: Parts, reading: Reading) -> str:
    if "EDGE_WEIGHT_TYPE" in parts:
        return _choice(parts, "EDGE_WEIGHT_TYPE", ["EXPLICIT", *positions.TSPLIB])
    if "EDGE_WEIGHT_SECTION" in parts:
        return "EXPLICIT"
    if reading.options.kind != "coordinates":
        raise InputError(
            "this TSPLIB file lacks EDGE_WEIGHT_TYPE, so its distances are ambiguous: add that "
            "line, or use --kind coordinates for straight lines, not rounded"
        )
    return "EXACT_2D"


def _check_geo(points: NDArray, reading: Reading) -> None:
    """Some published instances have odd values, whose optima count them as they stand."""
    smaller, larger = sorted(abs(points).max(axis=0))
    if smaller > 90 or larger > 360:
        raise InputError(
            "its GEO values are not on the globe. If they are planar, write EUC_2D in place of GEO"
        )
    if abs(points[:, 0]).max() > 90:
        reading.notes.append("GEO has the latitude first, but some of these are above 90")
    if (abs(points) % 1).round(6).max() >= 0.6:
        reading.notes.append(
            "GEO takes the decimals as minutes, but some are 60 or more: if they are decimal "
            "degrees, give them as a table of latitude and longitude"
        )


def _note_unused(parts: Parts, used: list[str], reading: Reading) -> None:
    """Name every part with numbers that the distances do not come from."""
    depots = [cell for row in parts.get("DEPOT_SECTION", []) for cell in row.cells if cell != "-1"]
    if depots:
        reading.note_depot(f"DEPOT_SECTION names the depot {listed(depots)}")
    understood = {*used, "DEPOT_SECTION", "DIMENSION", "NAME", "COMMENT"}
    reading.note_unused(
        key
        for key, rows in parts.items()
        if key not in understood and any(is_number(cell) for row in rows for cell in row.cells)
    )


def _parts(text: str) -> Parts:
    parts: Parts = {}
    key = ""
    for number, line in enumerate(text.split("\n"), start=1):
        if number > MAX_CITIES**2:
            raise too_many(f"over {MAX_CITIES**2:,} lines")
        place = f"line {number}"
        if not line.strip() or line.lstrip().startswith("#"):
            continue
        if found := _KEYWORD.match(line):
            key, row = found[1].upper(), Row(place, found[2].split())
            if key in parts and key not in ("COMMENT", "NAME", "EOF"):
                raise row.fault(f"{key} appears twice")
            parts[key] = [row]
        elif key.endswith("_SECTION"):
            parts[key].append(Row(place, line.split()))
        else:  # such as a keyword of some other program, or data after EOF
            parts.setdefault("text outside the sections", []).append(Row(place, line.split()))
    return parts


def _part(parts: Parts, key: str) -> list[Row]:
    if key not in parts:
        raise InputError(f"this TSPLIB file lacks {key}")
    return parts[key]


def _choice(parts: Parts, key: str, known: list[str]) -> str:
    row = _part(parts, key)[0]
    value = row.cell(0).upper()
    if value not in known:
        raise row.fault(f"{key} {quoted(value)} is not supported, only {', '.join(known)}")
    return value


def _dimension(parts: Parts) -> int:
    row = _part(parts, "DIMENSION")[0]
    value = row.cell(0)
    if not re.fullmatch(r"[0-9]{1,30}", value):
        raise row.fault(f"DIMENSION {quoted(value)} is not a whole number")
    return int(value)


def _nodes(parts: Parts, key: str, n: int, axes: int, reading: Reading) -> tuple[list, NDArray]:
    """Nodes keep the file's order, and its numbers as their names."""
    section = _part(parts, key)
    cells, width = [(row, cell) for row in section for cell in row.cells], 1 + axes
    numbers = Numbers(cells, reading)
    values = [numbers.read(*cell) for cell in cells]
    # Rows may wrap or share a line. But a ragged row shifts the node numbers after it.
    ragged = [row for row in section if len(row.cells) % width]
    steady = len(cells) == n * width and len({*np.diff(values[::width])}) == 1
    if ragged and not steady:
        raise ragged[0].fault(f"{len(ragged[0].cells)} values, but a node has {width}")
    if len(cells) != n * width:
        raise section[-1].fault(f"{key} has {len(cells) // width} nodes, but DIMENSION is {n}")
    return checked_names(cells[::width]), np.reshape(values, (n, width))[:, 1:]


def _explicit(parts: Parts, reading: Reading) -> Instance:
    n, layout = _dimension(parts), _choice(parts, "EDGE_WEIGHT_FORMAT", list(_LAYOUTS))
    section = _part(parts, "EDGE_WEIGHT_SECTION")
    cells = [(row, cell) for row in section for cell in row.cells]
    is_full, side = layout == "FULL_MATRIX", 1 if "DIAG" in layout else -1
    sizes = {k: k * k if is_full else k * (k + side) // 2 for k in [*range(MAX_CITIES), n]}
    if len(cells) != sizes[n]:
        fitting = "".join(f", as for {k} cities" for k in sizes if k > 1 and sizes[k] == len(cells))
        count = f"{len(cells)} weights{fitting}, but {layout} of {n} cities has {sizes[n]}"
        for row, cell in cells:
            if is_text(cell):
                raise row.fault(f"{quoted(cell)} is not a number")
        raise section[-1].fault(count)
    require_size(n, section[-1])
    pairs = list(map(tuple, np.transpose(_LAYOUTS[layout](n)).tolist()))
    reading.layout, names = f"TSPLIB, {layout}", [str(number + 1) for number in range(n)]
    roads = matrix_instance(dict(zip(pairs, cells, strict=True)), n, names, reading)
    if "DISPLAY_DATA_SECTION" not in parts:
        return roads
    names, points = _nodes(parts, "DISPLAY_DATA_SECTION", n, 2, reading)
    # The weights are in the order of the nodes' numbers, however this section lists them.
    order = np.argsort([rough_value(name) or 0 for name in names])
    return Instance(roads.matrix, [names[i] for i in order], points[order], missing=roads.missing)
