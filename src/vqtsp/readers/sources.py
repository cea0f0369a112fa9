"""From a path or a Python object to its instances. A file's content decides its format."""

import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from vqtsp.errors import InputError, blaming
from vqtsp.files import files_at
from vqtsp.readers import containers, documents, many, text
from vqtsp.readers.blocks import may_be_matrix, read_sheet
from vqtsp.readers.choose import read_rows
from vqtsp.readers.grid import MAX_CELLS, Found, Reading, Row, Strength, quoted, rows_of, too_many
from vqtsp.readers.literals import read_literal
from vqtsp.readers.numbers import is_text
from vqtsp.readers.tsplib import is_tsplib, read_tsplib
from vqtsp.settings.base import with_home

MAX_BYTES = 2**24
ZIP_HEAD = 100  # bytes, which name an archive's first member


def from_path(path: str | os.PathLike, reading: Reading) -> list[Found]:
    """Of a file, or of each file in a folder or of a pattern."""
    whole = with_home(Path(path))
    if (files := files_at(whole)) == [whole]:
        return _from_file(whole, reading)
    found, faults = list[Found](), dict[Path, InputError]()
    for file in files:
        try:
            found += _from_file(file, reading.copy(file.stem))
        except InputError as error:
            faults[file] = error
    # A README or a picture may lie among them. But one like the others is a damaged instance.
    suffixes = {file.suffix for file in files if file not in faults}
    for file, fault in faults.items():
        if file.suffix in suffixes or not found:
            raise InputError(f"{file.name}: {fault}")
    found[0].reading.note_unused(f"the file {quoted(file.name)}" for file in faults)
    return found


def from_object(source: Any, reading: Reading) -> list[Found]:
    if hasattr(source, "itertuples"):
        return _from_rows(documents.frame_rows(source, reading), reading)
    if hasattr(source, "is_directed"):
        return [read_rows(documents.graph_rows(source, reading), reading)]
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
        raise too_many(f"over {MAX_BYTES >> 20} MB")
    if data.startswith(b"PK\x03\x04") and b".npy" not in data[:ZIP_HEAD]:
        return _from_workbook(containers.xlsx_sheets(data, reading), reading)
    if data.startswith((b"PK\x03\x04", b"\x1f\x8b", b"\xd0\xcf\x11\xe0")):
        raise InputError(
            "it is compressed, or an old .xls workbook: unpack it, or save it as .xlsx"
        )
    return _from_text(text.decode(data, reading), reading)


def _from_text(content: str, reading: Reading) -> list[Found]:
    # Checked before anything is parsed. Keys and the bars of a table are no values.
    words = len(content.split(maxsplit=2 * MAX_CELLS)) - content.count(":") - content.count("|")
    if max(words, *map(content.count, ",;:|\n[({")) > MAX_CELLS:
        raise too_many(f"over {MAX_CELLS:,} values or lines")
    if is_tsplib(content):
        return [read_tsplib(content, reading)]
    if re.search(rf"\\begin\{{{_TABLE}\}}", content):
        return _from_rows(latex_rows(content), reading)
    if (document := read_literal(content, reading)) is not None:
        return _from_document(document, reading)
    rows, reading.separator = text.split(content)
    if len(many.PRINTED_MATRIX.findall(content)) > 1 and not many.matrix_records(rows):
        rows, reading.separator = text.split(text.without_brackets(content))
    if text.may_have_blank_city(content, reading.separator):
        reading.notes.append("a blank row and column are taken as no city")
    return _from_rows(rows, reading)


def _from_workbook(sheets: dict[str, list[Row]], reading: Reading) -> list[Found]:
    if len(sheets) == 1:
        (rows,) = sheets.values()
        return _from_rows(rows, reading)
    found, faults = list[Found](), dict[str, InputError]()
    for title, rows in sheets.items():
        try:
            found += _from_rows(rows, reading.copy(title))
        except InputError as error:
            faults[title] = error
    are_matrices = {each.reading.strength for each in found} == {Strength.MATRIX}
    for title, fault in faults.items():
        if may_be_matrix(sheets[title]) or not are_matrices:
            advice = f"the sheets {', '.join(sheets)} all hold numbers: choose one with --sheet"
            raise InputError(f"{advice}. In {quoted(title)}: {fault}")
    found[0].reading.note_unused(f"the sheet {quoted(title)}" for title in faults)
    return found


def _from_rows(rows: list[Row], reading: Reading) -> list[Found]:
    if records := many.matrix_records(rows):
        return _from_members(list(many.members(records)), reading)
    found = []
    for title, own in many.by_instance_column(rows).items():
        with blaming(title):
            found.append(read_rows(own, reading.copy(title)))
    return found or many.with_stated_optima(read_sheet(rows, reading), rows)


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
    return [read_rows(rows, reading)._replace(optimum=many.optimum_in(value))]


def _from_members(members: list[tuple[str, Any]], reading: Reading) -> list[Found]:
    found = []
    for place, (title, member) in enumerate(members, start=1):
        with blaming(title or f"instance {place}"):
            found += _from_document(member, reading.copy(title), square_is_matrix=True)
    return found


# Rows from the tables and matrices of a LaTeX source, such as a paper's supplement.


_TABLE = r"(?:[pbBvV]?matrix|array|tabularx?|longtable)\*?"
_ARGUMENT = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}"  # with braces up to three deep
_LAYOUT = re.compile(
    "|".join(
        [
            r"(?<!\\)%.*",
            rf"(?<=\\begin)\{{(?:array|tabularx?|longtable)\*?\}}(?:\[\w\])?(?:{_ARGUMENT})+",
            r"(?:(?<=\\begin)|(?<=\\end))\{[\w*]+\}(?:\[[\w!]*\])?",
            r"\\(?:label|cline|cmidrule(?:\(\w*\))?|[hv]space\*?|setlength)" + f"(?:{_ARGUMENT})+",
            rf"\\multicolumn{_ARGUMENT}{_ARGUMENT}",
            r"(?<=\\\\)\[[-\d.]+\w\w\]",
            r"\\(?:left|right)(?![a-z]).",
        ]
    )
)
_END_OF_ROW = re.compile(r"\\\\|\\(?:begin|end|tabularnewline|caption|item)(?![a-z])\*?|\n\s*\n")
_MARKUP = re.compile(r"\\[a-zA-Z]+\*?|\\[,;!\[\]()]|(?<!\\)[{}$_]|\\")


def latex_rows(text: str) -> list[Row]:
    """Captions and the prose between tables become rows of one cell, and so titles."""
    bare = _LAYOUT.sub(" ", text).replace(r"\infty", "inf")
    return rows_of(map(_cells, _END_OF_ROW.split(bare)))


def _cells(row: str) -> list[str]:
    cells = (_MARKUP.sub("", cell.replace("~", " ")) for cell in re.split(r"(?<!\\)&", row))
    return [" ".join(cell.split()).rstrip(" =") for cell in cells]
