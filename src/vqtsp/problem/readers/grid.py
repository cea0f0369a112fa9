"""The form that every tabular file takes before it is interpreted: rows of text cells."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from vqtsp.errors import InputError
from vqtsp.settings.reading import ReadOptions

# Well above what any method takes, so that the method can say what it would need.
MAX_CITIES = 500
MAX_ROWS = MAX_CITIES + 100  # with titles and comments


@dataclass
class Reading:
    """The options for one file, and what was assumed about it. Nothing is assumed in silence."""

    options: ReadOptions
    notes: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Row:
    place: str  # such as "line 3"
    cells: list[str]

    def fault(self, cause: str) -> InputError:
        return InputError(f"{self.place}: {cause}")


def too_many(cities: int, at_least: bool = False) -> InputError:
    return InputError(
        f"{'at least ' * at_least}{cities:,} cities are too many: their distances alone would take "
        f"{8 * cities**2 // 10**6:,} MB. vqtsp solves up to 65, so use a classical solver such as "
        "LKH or Concorde"
    )


def rows_of(table: Iterable[Iterable[Any]], unit: str = "row", first: int = 1) -> list[Row]:
    """Without the empty rows, and without the columns that are empty on the left or right."""
    rows = []
    for number, values in enumerate(table, start=first):
        cells = ["" if value is None else str(value).strip() for value in values]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append(Row(f"{unit} {number}", cells))
        if len(rows) > MAX_ROWS or len(cells) > MAX_ROWS:
            raise too_many(max(len(rows), len(cells)), at_least=True)
    # A title alone in its row may stand further left than the table.
    starts = [next(i for i, cell in enumerate(row.cells) if cell) for row in rows]
    pairs = list(zip(rows, starts, strict=True))
    margin = min((start for row, start in pairs if len(row.cells) > start + 1), default=0)
    return [Row(row.place, row.cells[min(margin, start) :]) for row, start in pairs]


def quoted(cell: str) -> str:
    return repr(cell if len(cell) <= 40 else cell[:37] + "...")
