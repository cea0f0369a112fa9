"""A table of data below its titles, and what a layout may answer when it is shown one."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from vqtsp.errors import InputError
from vqtsp.problem.instance import Instance
from vqtsp.readers.grid import MAX_WIDTH, Cell, Row, quoted
from vqtsp.readers.numbers import as_pair, is_filler, is_number, is_text, is_zero


@dataclass(frozen=True)
class Table:
    head: list[Row]  # titles, comments and perhaps a header
    rows: list[Row]
    choices: dict[str, bool] = field(default_factory=dict)  # the options that pick this table
    totals: Sequence[str] = ()  # the places of the margins that were taken off
    notes: Sequence[str] = ()  # on rows that could be something else than data

    @cached_property
    def header(self) -> Row | None:
        """The last row above the data that has several cells, unless it is a comment or a name."""
        row = next((row for row in reversed(self.head) if len(row.cells) > 1), None)
        lone_words = sum(each.text.isalpha() for each in self.head)
        is_in_a_list = len(self.head) >= len(self.rows) and 2 * lone_words >= len(self.rows)
        return None if is_in_a_list or (row and row.cells[0].startswith("#")) else row

    @cached_property
    def width(self) -> int:
        return max(len(row.cells) for row in self.rows)

    @cached_property
    def headings(self) -> list[str]:
        """A heading for each column, or none at all if the header does not cover the columns."""
        cells = self.header.cells if self.header else []
        if cells and len(cells) == self.width - 1:  # the names' column is unnamed, as R leaves it
            return [*cells, ""] if self.text_columns == [len(cells)] else ["", *cells]
        return cells if len(cells) >= self.width else []

    def column(self, index: int) -> list[str]:
        return [row.cell(index) for row in self.rows]

    @cached_property
    def text_columns(self) -> list[int]:
        """The columns with at least as many words as numbers. One slip does not make one."""
        columns = []
        for index in range(self.width):
            cells = [row.cell(index) for row in self.rows[:MAX_WIDTH]]
            words = sum(is_text(cell) and not is_filler(cell) for cell in cells)
            if words and words >= sum(map(is_number, cells)):
                columns.append(index)
        return columns

    @cached_property
    def number_columns(self) -> list[int]:
        others = (index for index in range(self.width) if index not in self.text_columns)
        return [index for index in others if any(is_number(r.cell(index)) for r in self.rows)]

    @cached_property
    def pair_columns(self) -> list[int]:
        """The columns in which most cells hold both coordinates."""
        sample = self.rows[:MAX_WIDTH]
        counts = {c: sum(bool(as_pair(row.cell(c))) for row in sample) for c in self.text_columns}
        return [column for column, pairs in counts.items() if 2 * pairs > len(sample)]

    def names_above(self, count: int) -> list[Cell]:
        """The header's names, if it has so many, with or without a corner cell."""
        header = self.header
        if header and len(header.cells) - count in (0, 1) and all(header.cells[-count:]):
            return [(header, cell.rstrip(",")) for cell in header.cells[-count:]]
        return []

    def unused_columns(self, used: Iterable[int | None], headings: Sequence[str]) -> list[str]:
        """The other columns that hold numbers, as a note names them."""
        others = sorted(set(range(self.width)).difference(used))
        return [
            f"column {quoted(headings[i]) if any(headings[i : i + 1]) else i + 1}"
            for i in others
            if any(re.match(r"(?i)(point)?\W*\d", cell) for cell in self.column(i))
        ]


def has_zero_diagonal(rows: Sequence[Row], first_column: int = 0) -> bool:
    return all(is_zero(row.cell(first_column + index)) for index, row in enumerate(rows))


def offers(kinds: dict[str, str]) -> str:
    return "Use " + ", or ".join(f"--kind {kind} for {meaning}" for kind, meaning in kinds.items())


@dataclass(frozen=True)
class Fit:
    """A layout's claim on a table. Only the chosen one is read."""

    kinds: dict[str, str]  # each value of --kind that asks for it, and what it then means
    read: Callable[[], Instance]
    headers: Sequence[Row | None] = ()  # the rows above the data that it uses
    doubt: str = ""  # if there is one, the user has to confirm the layout with --kind
    is_marked: bool = False  # by a header or an unmistakable pattern, and not by its shape alone


@dataclass(frozen=True)
class Misfit:
    """Why a table is not in a layout."""

    nearness: float  # from 0 to 1: roughly the share of its rows that do fit
    reason: InputError
