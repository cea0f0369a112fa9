"""An instance from a file or a Python object. A file's content decides its format.

The steps are bytes, text, rows of cells, every layout that fits them, and then exactly one.
"""

import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from vqtsp.errors import InputError
from vqtsp.limits import MAX_DIVIDE_CITIES
from vqtsp.problem.instance import Instance
from vqtsp.readers import containers, documents, text
from vqtsp.readers.choose import read_rows
from vqtsp.readers.grid import MAX_CELLS, Reading, too_large
from vqtsp.readers.literals import as_literal, parse_literal
from vqtsp.readers.numbers import is_text
from vqtsp.readers.tsplib import is_tsplib, read_tsplib
from vqtsp.settings.base import with_home
from vqtsp.settings.reading import ReadOptions

MAX_BYTES = 2**24


def read_instance(
    source: Any, *, note: Callable[[str], None] | None = None, **options: Any
) -> Instance:
    """Read an instance from a file or a table. docs/files.md lists the layouts.

    Args:
        source: A path, a NumPy array, a list of rows, a pandas DataFrame, a dict of dicts or a
            networkx graph. A square array is taken as a matrix of distances. An `Instance` is
            returned as it is.
        note: A function that is called with one sentence on how the source was understood.
        **options: These settle what is ambiguous. `kind` is "matrix", "edges", "coordinates",
            "latlon" or "lonlat". `missing` says whether -1, NA or a blank means no road ("forbid")
            or the length of the way back ("mirror"), and `no_road` is a number that means no road.
            `transpose` says that rows are destinations, and `one_way` that listed roads lead one
            way. `measure` names the column, key or attribute with the distances. `header` says
            whether a first row of numbers is a header, `totals` whether margins that sum the rest
            are totals, and `diagonal` whether a triangle has its diagonal. `decimal` is "point" or
            "comma". `encoding` names a text encoding, and `sheet` a workbook's sheet.

    Returns:
        The instance, with the names and coordinates that the source has.

    Raises:
        InputError: The source is malformed or ambiguous, or an option is unknown.
    """
    if isinstance(source, Instance):
        return source
    reading = Reading(ReadOptions.parse(options))
    is_file = isinstance(source, str | os.PathLike)
    read = _from_file if is_file else _from_object
    try:
        with np.errstate(all="ignore"):  # what overflows is refused as not finite
            instance = read(source, reading)
    except (ValueError, RecursionError) as error:  # Python refuses integers of endless digits
        cause = "it is nested too deeply" if isinstance(error, RecursionError) else str(error)
        raise InputError(f"{source}: {cause}" if is_file else cause) from None
    if note:
        note(f"Read {instance.n} cities: {'; '.join([reading.layout, *reversed(reading.notes)])}.")
    return instance


def _from_object(source: Any, reading: Reading) -> Instance:
    if hasattr(source, "itertuples"):
        return read_rows(documents.frame_rows(source, reading), reading)
    if hasattr(source, "is_directed"):
        return read_rows(documents.graph_rows(source, reading), reading)
    if isinstance(source, list | tuple | Mapping):
        rows = documents.document_rows(source, reading)
    else:
        rows, reading.is_array = containers.array_rows(np.asarray(source)), True
    is_square = reading.is_array and max((len(row.cells) for row in rows), default=0) == len(rows)
    if is_square and not any(is_text(cell) for row in rows[-1:] for cell in row.cells[:2]):
        reading.suggest(kind="matrix")
    return read_rows(rows, reading)


def _from_file(path: str | os.PathLike, reading: Reading) -> Instance:
    try:
        with with_home(Path(path)).open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(error.strerror or str(error)) from None
    if data.startswith(b"\x93NUMPY"):
        reading.is_array = True
        return read_rows(containers.npy_rows(data), reading)
    if len(data) > MAX_BYTES:
        raise InputError(
            f"it is over {MAX_BYTES >> 20} MB, far more than the {MAX_DIVIDE_CITIES} cities that "
            "vqtsp solves would need: use a classical solver such as LKH or Concorde"
        )
    if data.startswith(b"PK\x03\x04"):
        return read_rows(containers.xlsx_rows(data, reading), reading)
    if data.startswith((b"\x1f\x8b", b"\xd0\xcf\x11\xe0")):
        raise InputError(
            "it is compressed, or an old .xls workbook: unpack it, or save it as .xlsx"
        )
    content = text.decode(data, reading)
    # Checked before anything is parsed. Keys and the bars of a table are no values.
    words = len(content.split(maxsplit=2 * MAX_CELLS)) - content.count(":") - content.count("|")
    if max(words, *map(content.count, ",;:|\n[({")) > MAX_CELLS:
        raise too_large()
    if is_tsplib(content):
        return read_tsplib(content, reading)
    if literal := as_literal(content):
        return read_rows(documents.document_rows(parse_literal(literal), reading), reading)
    rows, reading.separator = text.split(content)
    return read_rows(rows, reading)
