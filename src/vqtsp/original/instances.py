"""Their matrices, with the optimum that they state and the one that we find."""

import json
from pathlib import Path

import numpy as np
import pandas as pd

from vqtsp.audit.verdicts.base import Verdict
from vqtsp.errors import InputError
from vqtsp.limits import MAX_COMPILED_CITIES
from vqtsp.readers.grid import Found
from vqtsp.readers.numbers import decimals_of
from vqtsp.settings.instances import InstanceFile
from vqtsp.tasks.instances import instance_row
from vqtsp.tasks.storage import write_csv
from vqtsp.tasks.user_instances import by_size


def read_matrices(files: list[InstanceFile]) -> dict[int, list[Found]]:
    """By their number of cities. A matrix that stands twice would count twice."""
    found = by_size(files)
    for n, own in found.items():
        if n > MAX_COMPILED_CITIES:
            raise InputError(f"{n} cities are too many: it takes up to {MAX_COMPILED_CITIES}")
        first: dict[bytes, int] = {}
        for place, each in enumerate(own):
            earlier = first.setdefault(each.instance.matrix.tobytes(), place)
            if earlier != place:
                raise InputError(
                    f"the matrices {earlier + 1} ({own[earlier].reading.title!r}) and {place + 1} "
                    f"({each.reading.title!r}) of {n} cities are the same"
                )
    return found


def instance_table(found: list[Found]) -> pd.DataFrame:
    """In the form of Tables S1 to S3, with their title and their `stated_length`."""
    return pd.DataFrame(
        instance_row(each.instance, index, seed="")
        | {"title": each.reading.title, "stated_length": each.optimum}
        | {"note": _note(each)}
        for index, each in enumerate(found)
    )


def _note(found: Found) -> str:
    """What would be a slip in the paper's data: its distances are symmetric, and all are used."""
    matrix = found.instance.matrix
    uneven = np.argwhere(np.triu(matrix != matrix.T))[:1]
    notes = [f"it is not symmetric, as between the cities {a} and {b}" for a, b in uneven]
    return "; ".join(notes + [note for note in found.reading.notes if note.startswith("not used")])


def run(files: list[InstanceFile], n: int, table: Path) -> None:
    write_csv(table, instance_table(by_size(files)[n]))


def optimum_verdict(stated: float, found: float, distances: list[list[float]]) -> str:
    """A length may be rounded, and so may each of the distances that it adds up."""
    if np.isnan(stated):
        return Verdict.NOT_CHECKABLE
    decimals = max(decimals_of(distance) for row in distances for distance in row)
    last_digits = 10.0 ** -decimals_of(stated) + len(distances) * 10.0**-decimals
    allowed = last_digits / 2 if decimals else 0
    return Verdict.REPRODUCED if abs(stated - found) <= allowed else Verdict.DIFFERS


def optimum_table(tables: list[tuple[str, pd.DataFrame]]) -> pd.DataFrame:
    """A row for each matrix, from tables of `instance_table`, each with the part that it serves."""
    return pd.DataFrame(
        {
            "part": part,
            "n": len(json.loads(row.distance_matrix)),
            "instance": row.instance,
            "title": row.title,
            "stated optimum": row.stated_length,
            "our optimum": row.optimal_length,
            "verdict": optimum_verdict(
                row.stated_length, row.optimal_length, json.loads(row.distance_matrix)
            ),
            "note": row.note,
        }
        for part, table in tables
        for row in table.itertuples()
    )
