"""Rows from arrays and workbooks."""

import io
import math
import warnings
import zipfile

import numpy as np

from vqtsp.errors import InputError
from vqtsp.readers.grid import MAX_CELLS, Reading, Row, quoted, rows_of, too_many
from vqtsp.readers.numbers import is_number

MAX_UNPACKED_BYTES = 2**27


def require_small(shape: tuple[int, ...]) -> None:
    if math.prod(shape) > MAX_CELLS or max(shape, default=0) > MAX_CELLS:
        raise too_many(f"{max(shape):,} cities or rows")


def array_rows(array: np.ndarray) -> list[Row]:
    require_small(array.shape)
    if array.dtype.names and array.ndim == 1:
        return rows_of([array.dtype.names, *array.tolist()], first=0)
    if array.ndim != 2:
        raise InputError(f"a table of two dimensions is needed, not the shape {array.shape}")
    return rows_of(array.tolist())


def _require_unicode(array: np.ndarray) -> None:
    """NumPy passes damaged characters on unchecked, and Python then fails on the strings."""
    for field in array.dtype.names or ():
        _require_unicode(array[field])
    if array.dtype.kind == "U":
        array.astype(array.dtype.newbyteorder("<")).tobytes().decode("utf-32-le")


def npy_array(data: bytes) -> np.ndarray:
    npy, file = np.lib.format, io.BytesIO(data)
    try:
        is_old = npy.read_magic(file) == (1, 0)
        shape, _, _ = npy.read_array_header_1_0(file) if is_old else npy.read_array_header_2_0(file)
        require_small(shape)
        array = np.load(io.BytesIO(data), allow_pickle=False)
        _require_unicode(array)
        return array
    except InputError:
        raise
    except Exception as error:  # its header is Python source, which fails in many ways
        raise InputError(f"it is no plain NumPy array ({error})") from None


def xlsx_sheets(data: bytes, reading: Reading) -> dict[str, list[Row]]:
    """The sheets that hold a table of numbers, or the one that was asked for."""
    try:
        sheets = _sheets_called(reading.options.sheet, data)
    except InputError:
        raise
    except Exception as error:  # a damaged workbook fails in many ways
        raise InputError(f"it is no readable .xlsx workbook ({error})") from None
    numeric = {t: sum(any(map(is_number, r.cells)) for r in rows) for t, rows in sheets.items()}
    filled = [title for title in sheets if numeric[title] > 1] or list(sheets)[:1]
    reading.note_unused(f"the sheet {quoted(t)}" for t in sheets if t not in filled and numeric[t])
    return {title: sheets[title] for title in filled}


def _sheets_called(wanted: str | None, data: bytes) -> dict[str, list[Row]]:
    """All the sheets, if none is named."""
    from openpyxl import load_workbook

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        unpacked = sum(entry.file_size for entry in archive.infolist())
    if unpacked > MAX_UNPACKED_BYTES:
        raise InputError(f"it unpacks to over {MAX_UNPACKED_BYTES >> 20} MB, too much for a tour")
    sheets = {}
    with warnings.catch_warnings(action="ignore"):
        book = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        for sheet in book.worksheets:
            if wanted is None or sheet.title.casefold() == wanted.casefold():
                sheet.reset_dimensions()  # the stated ones are often wrong
                rows = (["" if value is None else value for value in row] for row in sheet.values)
                sheets[sheet.title] = rows_of(rows)
    if not sheets:
        raise InputError(f"it has no sheet {wanted!r}, only {', '.join(book.sheetnames)}")
    return sheets
