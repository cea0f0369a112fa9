"""Rows from files and objects that have a structure of their own."""

import io
import json
import warnings
import zipfile
from collections import Counter
from typing import Any

import numpy as np

from vqtsp.errors import InputError
from vqtsp.problem.readers.grid import MAX_ROWS, Reading, Row, rows_of, too_many
from vqtsp.problem.readers.numbers import is_number

MAX_UNPACKED_BYTES = 2**27
MATRIX_KEYS = ("distance_matrix", "distancematrix", "matrix", "distances", "distance", "weights")
POINT_KEYS = ("coordinates", "coords", "points", "locations", "cities", "nodes")
NAME_KEYS = ("names", "labels", "city_names", "cities", "nodes")


def array_rows(array: np.ndarray) -> list[Row]:
    if array.dtype.names and array.ndim == 1:
        return rows_of([array.dtype.names, *array.tolist()], first=0)
    if array.ndim != 2:
        raise InputError(f"a table of two dimensions is needed, not the shape {array.shape}")
    return rows_of(array.tolist())


def npy_rows(data: bytes) -> list[Row]:
    npy, file = np.lib.format, io.BytesIO(data)
    try:
        version = npy.read_magic(file)
        shape, _, _ = (
            npy.read_array_header_1_0 if version == (1, 0) else npy.read_array_header_2_0
        )(file)
        if max(shape, default=0) <= MAX_ROWS and len(shape) <= 2:
            return array_rows(np.load(io.BytesIO(data), allow_pickle=False))
    except InputError:
        raise
    except Exception as error:  # its header is Python source, which fails in many ways
        raise InputError(f"it is no plain NumPy array ({error})") from None
    if len(shape) > 2:
        raise InputError(f"a table of two dimensions is needed, not the shape {shape}")
    raise too_many(max(shape))


def frame_rows(frame: Any) -> list[Row]:
    """Of a pandas DataFrame. Labels that merely count from 0 are left out."""
    if max(frame.shape) > MAX_ROWS:
        raise too_many(max(frame.shape))
    table = [list(row) for row in frame.itertuples(index=False)]
    header = list(frame.columns)
    if list(frame.index) != list(range(len(frame))):
        table = [[label, *row] for label, row in zip(frame.index, table, strict=True)]
        header = ["name", *header]
    return rows_of(
        [
            [] if list(frame.columns) == [0, 1] or header == [*range(len(header))] else header,
            *table,
        ],
        first=0,
    )


def xlsx_rows(data: bytes, reading: Reading) -> list[Row]:
    from openpyxl import load_workbook

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings(action="ignore"):
            if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
                raise InputError(
                    f"it unpacks to over {MAX_UNPACKED_BYTES >> 20} MB, too much for a tour"
                )
            book = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            wanted, sheets = reading.options.sheet, {}
            for sheet in book.worksheets:
                if wanted is None or sheet.title.casefold() == wanted.casefold():
                    sheet.reset_dimensions()  # the stated ones are often wrong
                    sheets[sheet.title] = rows_of(sheet.iter_rows(values_only=True))
    except InputError:
        raise
    except Exception as error:  # a damaged workbook fails in many ways
        raise InputError(f"it is no readable .xlsx workbook ({error})") from None
    if not sheets:
        raise InputError(f"it has no sheet {wanted!r}, only {', '.join(book.sheetnames)}")
    filled = [
        title
        for title, rows in sheets.items()
        if sum(any(map(is_number, r.cells)) for r in rows) > 1
    ]
    if len(filled) > 1:
        raise InputError(
            f"the sheets {', '.join(filled)} all hold numbers: choose one with --sheet"
        )
    return sheets[(filled or list(sheets))[0]]


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    for key, count in Counter(key for key, _ in pairs).items():
        if count > 1:
            raise InputError(f"duplicate name {key!r}")
    return dict(pairs)


def json_rows(text: str, reading: Reading) -> list[Row]:
    try:
        return _json_table(json.loads(text, object_pairs_hook=_without_repeats), reading)
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}: this is not JSON ({error.msg})") from None
    except InputError:
        raise
    except (RecursionError, ValueError):
        raise InputError("its JSON is nested too deeply, or has an endless number") from None


def _all(values: Any, kind: type) -> bool:
    return isinstance(values, list) and bool(values) and all(isinstance(v, kind) for v in values)


def _json_table(value: Any, reading: Reading) -> list[Row]:
    if _all(value, list):
        return rows_of(value)
    if _all(value, dict):  # one record for each city
        keys = list(dict.fromkeys(key for record in value for key in record))
        return rows_of([keys, *([record.get(key) for key in keys] for record in value)], first=0)
    if isinstance(value, dict):
        fields = {key.lower().replace(" ", "_"): item for key, item in value.items()}
        for key in (*MATRIX_KEYS, *POINT_KEYS, "data"):
            if _all(fields.get(key), list):
                return _named_rows(fields, key, reading)
            if isinstance(fields.get(key), dict) or _all(fields.get(key), dict):
                return _json_table(fields[key], reading)
        if _all(list(value.values()), dict):
            return _nested_rows(value, reading)
        if _all(list(value.values()), list):
            if {"x", "lat", "latitude"} & set(fields) and len({*map(len, value.values())}) == 1:
                return rows_of([list(value), *zip(*value.values(), strict=True)], first=0)
            return rows_of([name, *row] for name, row in value.items())
    raise InputError('its JSON holds no table: give a list of rows, "matrix" or "coordinates"')


def _named_rows(fields: dict[str, Any], key: str, reading: Reading) -> list[Row]:
    table, options = fields[key], reading.options
    if key == "data":  # pandas' orientation "split"
        header, names = fields.get("columns"), fields.get("index")
        header = header if isinstance(header, list) and header != [0, 1] else []
    else:
        reading.options = options.but(
            kind=options.kind or ("matrix" if key in MATRIX_KEYS else "coordinates")
        )
        named = (fields[k] for k in NAME_KEYS if isinstance(fields.get(k), list) and k != key)
        names = next(
            (found for found in named if not any(isinstance(x, list | dict) for x in found)), None
        )
        plain_pairs = options.kind is None and {*map(len, table)} == {2}
        header = names if key in MATRIX_KEYS else ["x", "y"] * plain_pairs
    if not isinstance(names, list):
        return rows_of([header or [], *table], first=0)
    if len(names) != len(table):
        raise InputError(f"it has {len(names)} names for {len(table)} rows")
    labelled = ([name, *row] for name, row in zip(names, table, strict=True))
    return rows_of([["name", *header] if header else [], *labelled], first=0)


def _nested_rows(value: dict[str, dict[str, Any]], reading: Reading) -> list[Row]:
    inner = list(dict.fromkeys(key for record in value.values() for key in record))
    if set(inner) <= set(value):
        reading.notes.append("the outer keys are taken as where each road starts")
        inner = list(value)
    elif {"x", "lat", "latitude"} & {key.lower() for key in value}:  # pandas' columns
        value, inner = {key: {c: value[c].get(key) for c in value} for key in inner}, list(value)
    records = ([name, *(record.get(key) for key in inner)] for name, record in value.items())
    return rows_of([["label", *inner], *records], first=0)
