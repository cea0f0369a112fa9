"""From a path or a Python object to its instances. A file's content decides its format."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from vqtsp.errors import InputError, blaming
from vqtsp.files import files_at
from vqtsp.limits import MAX_DIVIDE_CITIES
from vqtsp.readers import containers, documents, many, text
from vqtsp.readers.blocks import read_sheet
from vqtsp.readers.choose import read_rows
from vqtsp.readers.grid import MAX_CELLS, Found, Reading, Row, quoted, too_large
from vqtsp.readers.literals import read_literal
from vqtsp.readers.numbers import is_text
from vqtsp.readers.tsplib import is_tsplib, read_tsplib
from vqtsp.settings.base import with_home

MAX_BYTES = 2**24


def from_path(path: str | os.PathLike, reading: Reading) -> list[Found]:
    """Of a file, or of each file in a folder or of a pattern."""
    whole = with_home(Path(path))
    files, found = files_at(whole), []
    if files == [whole]:
        return _from_file(whole, reading)
    for file in files:
        with blaming(file.name):
            found += _from_file(file, reading.copy(file.stem))
    return found


def from_object(source: Any, reading: Reading) -> list[Found]:
    if hasattr(source, "itertuples"):
        return _from_rows(documents.frame_rows(source, reading), reading)
    if hasattr(source, "is_directed"):
        return [Found(read_rows(documents.graph_rows(source, reading), reading), reading)]
    if not isinstance(source, list | tuple | Mapping):
        source = np.asarray(source)
    return _from_document(source, reading, square_is_matrix=True)


def _from_file(path: Path, reading: Reading) -> list[Found]:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(error.strerror or str(error)) from None
    if data.startswith(b"\x93NUMPY"):
        return _from_document(containers.npy_array(data), reading)
    if len(data) > MAX_BYTES:
        raise InputError(
            f"it is over {MAX_BYTES >> 20} MB, far more than the {MAX_DIVIDE_CITIES} cities that "
            "vqtsp solves would need: use a classical solver such as LKH or Concorde"
        )
    if data.startswith(b"PK\x03\x04"):
        return _from_workbook(containers.xlsx_sheets(data, reading), reading)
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
        return [Found(read_tsplib(content, reading), reading)]
    if (document := read_literal(content, reading)) is not None:
        return _from_document(document, reading)
    rows, reading.separator = text.split(content)
    return _from_rows(rows, reading)


def _from_workbook(sheets: dict[str, list[Row]], reading: Reading) -> list[Found]:
    if len(sheets) == 1:
        (rows,) = sheets.values()
        return _from_rows(rows, reading)
    found, advice = [], f"the sheets {', '.join(sheets)} all hold numbers: choose one with --sheet"
    for title, rows in sheets.items():
        with blaming(f"{advice}. In {quoted(title)}"):
            found += _from_rows(rows, reading.copy(title))
    return found


def _from_rows(rows: list[Row], reading: Reading) -> list[Found]:
    if records := many.matrix_records(rows):
        return _from_members(list(many.members(records)), reading)
    return many.with_stated_optima(read_sheet(rows, reading), rows)


def _from_document(value: Any, reading: Reading, square_is_matrix: bool = False) -> list[Found]:
    members = [] if reading.options.measure else list(many.members(value))
    if len(members) > 1:
        return _from_members(members, reading)
    if isinstance(value, np.ndarray):
        rows, reading.is_array = containers.array_rows(value), True
    else:
        rows = documents.document_rows(value, reading)
    is_square = reading.is_array and max((len(r.cells) for r in rows), default=-1) == len(rows)
    if square_is_matrix and is_square and not any(map(is_text, rows[-1].cells[:2])):
        reading.suggest(kind="matrix")
    return [Found(read_rows(rows, reading), reading, many.optimum_in(value))]


def _from_members(members: list[tuple[str, Any]], reading: Reading) -> list[Found]:
    found = []
    for place, (title, member) in enumerate(members, start=1):
        own = reading.copy(title)
        with blaming(title or f"instance {place}"):
            found += _from_document(member, own, square_is_matrix=True)
    return found
