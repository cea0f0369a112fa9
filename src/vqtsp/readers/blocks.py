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
from vqtsp.readers.numbers import is_text, rough_value
from vqtsp.readers.table import has_zero_diagonal
from vqtsp.readers.titles import count_numbers, title_among

Block = list[Row]
MOST_LABELS = 2  # columns before a matrix, such as a number and a name


def read_sheet(rows: list[Row], reading: Reading) -> list[Found]:
    """The sheet as one table, or else its blocks from top to bottom, or else side by side."""
    rows = with_lone_cities(rows)
    try:
        return [read_rows(rows, reading.copy())]
    except InputError:
        stacked = _stacked(rows)
        for blocks in stacked, [block for strip in _strips(rows) for block in _stacked(strip)]:
            if len(blocks) > 1 and (found := _best_of(list(map(_titled, blocks)), reading)):
                return _with_captions_below(found, blocks, reading.title)
        raise


def _titled(block: Block) -> Block:
    """A whole matrix shows where it begins. So lines above it are titles, whatever they count."""
    size = _size_of_square(block)
    if not size or may_be_matrix(block[:-size]):
        return block
    above, square = block[:-size], block[-size:]
    return [replace(r, cells=[f"# {r.text}"]) if _is_prose(r, size) else r for r in above] + square


def _is_prose(row: Row, size: int) -> bool:
    """Neither a header, nor a row that the matrix has lost."""
    is_result = ":" in row.text and row.text[0].isalpha()  # such as "Tour: 0 2 1"
    return bool(count_numbers(row)) and (
        is_result or (count_numbers(row) < size - 1 and len(row.cells) != size)
    )


def _with_captions_below(found: list[Found], blocks: list[Block], shared: str) -> list[Found]:
    """If the first has no title, and one is left over at the end, each belongs to the one above.

    `shared` begins every title, and is the name of the sheet or the file.
    """
    first, *titles = (each.reading.title for each in found)
    last = title_among(blocks[-1]) if len(blocks[-1]) < MIN_CITIES else ""
    if first == shared and titles and shared not in titles and last:
        for each, title in zip(found, [*titles, f"{shared} {last}".strip()], strict=True):
            each.reading.title = title
    return found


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
    is_a_title = is_text(row.cells[0]) and not any(map(is_text, block[-1].cells))
    goes_on = count_numbers(row) and len(row.cells) in next_widths and not is_a_title
    is_result = count_numbers(row) == 1 and len(row.cells) < count_numbers(block[-1]) > MIN_CITIES
    if is_result and sum(count_numbers(r) > MIN_CITIES for r in block) == count_numbers(block[-1]):
        return True  # below a square with any diagonal
    if _size_of_square(block):  # unless that is the corner of a larger one, with blanks beside it
        begins_a_matrix = 0 in map(rough_value, row.cells[: MOST_LABELS + 1])
        return row.after_gap or begins_a_matrix or count_numbers(row) < count_numbers(block[-1])
    return row.after_gap and bool(count_numbers(block[-2])) and not goes_on


def _size_of_square(block: Block) -> int:
    """How many of its last rows make a matrix with zeros or a stand-in on the diagonal, or 0."""
    width = len(block[-1].cells)
    for size in range(min(width, len(block)), max(width - MOST_LABELS, MIN_CITIES) - 1, -1):
        rows = block[-size:]
        are_whole = all(len(row.cells) == width and count_numbers(row) for row in rows)
        diagonal = {row.cell(width - size + city) for city, row in enumerate(rows)}
        is_marked = len(diagonal) == 1 and len(min(diagonal)) > 1  # such as -1 or 9999
        if are_whole and (is_marked or has_zero_diagonal(rows, first_column=width - size)):
            return size
    return 0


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
            found[index] = read_rows(block, reading.copy())
        except InputError as fault:
            if _size_of_square(block):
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
    may_be_the_rest = strength == Strength.MARKED and len(block[-1].cells) == len(best[-1].cells)
    return strength == Strength.SHAPE or may_be_the_rest or may_be_matrix(block)


def may_be_matrix(block: Block) -> bool:
    """Whether it has about as many numbers in a row as it has rows of numbers."""
    counts = [count for row in block if (count := count_numbers(row)) > 1]
    return len(counts) >= MIN_CITIES and max(counts) >= max(MIN_CITIES, len(counts) - 1)
