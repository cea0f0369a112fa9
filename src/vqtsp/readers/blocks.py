"""Cut a sheet into blocks, for when it holds more than one table.

A block is a run of rows of numbers, with the titles above it. One step thus serves work beside or
below a matrix, and several matrices in one file.
"""

from dataclasses import replace
from itertools import groupby

from vqtsp.errors import InputError
from vqtsp.limits import MIN_CITIES
from vqtsp.readers.choose import read_rows
from vqtsp.readers.grid import MAX_WIDTH, Found, Reading, Row, Strength, without_margin
from vqtsp.readers.lone_cities import with_lone_cities
from vqtsp.readers.numbers import rough_value
from vqtsp.readers.table import has_zero_diagonal
from vqtsp.readers.titles import count_numbers

Block = list[Row]
MOST_LABELS = 2  # columns before a matrix, such as a number and a name


def read_sheet(rows: list[Row], reading: Reading) -> list[Found]:
    """The sheet as one table, or else its blocks from top to bottom, or else side by side."""
    rows = with_lone_cities(rows)
    try:
        return [_read(rows, reading)]
    except InputError:
        stacked = _stacked(rows)
        for blocks in stacked, [block for strip in _strips(rows) for block in _stacked(strip)]:
            if len(blocks) > 1 and (found := _best_of(blocks, reading)):
                return found
        raise


def _read(block: Block, reading: Reading) -> Found:
    own = reading.copy()
    return Found(read_rows(block, own), own)


def _stacked(rows: list[Row]) -> list[Block]:
    blocks: list[Block] = [[]]
    for row in rows:
        if _ends_before(row, blocks[-1]):
            blocks.append([])
        blocks[-1].append(row)
    return [without_margin(block) for block in blocks]


def _ends_before(row: Row, block: Block) -> bool:
    """A list does not show where it ends, so it takes a blank row and a change of shape."""
    if len(block) < MIN_CITIES or not count_numbers(block[-1]):
        return False
    before, last = (len(each.cells) for each in block[-2:])
    next_widths = last, last + (last - before)  # of a list, and of a triangle
    goes_on = count_numbers(row) and len(row.cells) in next_widths
    if _ends_in_a_square(block):  # unless that is the corner of a larger one, with blanks beside it
        begins_a_matrix = 0 in map(rough_value, row.cells[: MOST_LABELS + 1])
        return row.after_gap or begins_a_matrix or count_numbers(row) < count_numbers(block[-1])
    return row.after_gap and bool(count_numbers(block[-2])) and not goes_on


def _ends_in_a_square(block: Block) -> bool:
    width = len(block[-1].cells)
    return any(
        MIN_CITIES <= size <= len(block)
        and all(len(row.cells) == width and count_numbers(row) for row in block[-size:])
        and has_zero_diagonal(block[-size:], first_column=width - size)
        for size in range(width - MOST_LABELS, width + 1)
    )


def _strips(rows: list[Row]) -> list[list[Row]]:
    """The parts of the sheet between its blank columns."""
    filled = {column for row in rows for column, cell in enumerate(row.cells) if cell}
    runs = groupby(range(MAX_WIDTH), key=filled.__contains__)
    return [_within(rows, list(columns)) for is_filled, columns in runs if is_filled]


def _within(rows: list[Row], columns: list[int]) -> list[Row]:
    kept, after_gap = [], False
    for row in rows:
        cells = row.only(columns).cells
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            kept.append(replace(row, cells=cells, after_gap=after_gap or row.after_gap))
        after_gap = not cells
    return kept


def _best_of(blocks: list[Block], reading: Reading) -> list[Found]:
    """The blocks with the strongest claim to be an instance. A note names the others."""
    blocks = [block for block in blocks if any(map(count_numbers, block))]
    found, faults = dict[int, Found](), dict[int, InputError]()
    for index, block in enumerate(blocks):
        try:
            found[index] = _read(block, reading)
        except InputError as fault:
            if _ends_in_a_square(block):
                raise
            faults[index] = fault
    if not found:
        return []
    best = max(found, key=lambda index: found[index].reading.strength)
    strength = found[best].reading.strength
    chosen, unused = [], []
    for index, block in enumerate(blocks):
        is_as_strong = index in found and found[index].reading.strength == strength
        if not (is_as_strong or _is_like(block, blocks[best], strength)):
            unused.append(f"the numbers from {block[0].place} to {block[-1].place}")
        elif index in faults:  # to leave it out might lose a damaged instance, or half of a list
            raise faults[index]
        else:
            chosen.append(found[index])
    for each in chosen:
        each.reading.note_unused(unused)
    return chosen


def _is_like(block: Block, best: Block, strength: Strength) -> bool:
    """Whether the block may be another instance like the best, or the rest of that one."""
    counts = [count for row in block if (count := count_numbers(row)) > 1]
    may_be_matrix = len(counts) >= MIN_CITIES and max(counts) >= max(MIN_CITIES, len(counts) - 1)
    if strength == Strength.MATRIX:
        return may_be_matrix
    is_as_wide = len(block[-1].cells) == len(best[-1].cells)
    return strength == Strength.SHAPE or is_as_wide or may_be_matrix
