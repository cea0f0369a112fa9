"""The last step of every reader: checked names and distances."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from vqtsp.errors import InputError
from vqtsp.problem.instance import MIN_CITIES, Instance
from vqtsp.problem.readers.grid import MAX_CITIES, Reading, Row, quoted, too_many
from vqtsp.problem.readers.numbers import NO_ROAD, Numbers

Cell = tuple[Row, str]


def require_size(n: int, last: Row) -> None:
    if n > MAX_CITIES:
        raise too_many(n)
    if n < MIN_CITIES:
        raise last.fault(f"a tour needs at least {MIN_CITIES} cities, but the file has {n}")


def checked_names(cells: Sequence[Cell]) -> list[str] | None:
    seen: dict[str, Row] = {}
    for row, name in cells:
        if not name:
            raise row.fault("a city has no name")
        if name in seen:
            raise row.fault(f"duplicate city name {quoted(name)}, first in {seen[name].place}")
        seen[name] = row
    return list(seen) or None


def matrix_instance(
    cells: dict[tuple[int, int], Cell],
    n: int,
    names: list[str] | None,
    numbers: Numbers,
    reading: Reading,
    coordinates: NDArray | None = None,
) -> Instance:
    """`cells` holds the whole matrix or one triangle. Its diagonal is not read."""
    matrix, missing, policy = np.zeros((n, n)), np.zeros((n, n), bool), reading.options.missing
    for (a, b), (row, cell) in cells.items():
        if a == b:
            continue
        value = -1 if cell.lower() in NO_ROAD else numbers.read(row, cell)
        if value == -1 and not policy:
            raise row.fault(
                f"{quoted(cell) if cell else 'a blank cell'} is ambiguous. Use --missing forbid if "
                "there is no such road, or --missing mirror if it is as long as the way back"
            )
        if value < 0 and value != -1:
            raise row.fault(f"the distance {cell} is negative")
        for pair in [(a, b)] if (b, a) in cells else [(a, b), (b, a)]:
            matrix[pair], missing[pair] = max(value, 0), value == -1
    if policy == "mirror":
        for a, b in np.argwhere(missing & missing.T)[:1].tolist():
            row, _ = cells.get((a, b)) or cells[b, a]
            raise InputError(
                f"{row.place}: both directions of a road are missing: use --missing forbid"
            )
        matrix, missing = np.where(missing, matrix.T, matrix), np.zeros_like(missing)
    return Instance(matrix, names, coordinates, missing=missing)
