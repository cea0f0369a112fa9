"""Rows and columns that sum up the others. Arithmetic finds them in any language."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from statistics import fmean, median

from vqtsp.limits import MIN_CITIES
from vqtsp.problem.instance import MAX_DISTANCE
from vqtsp.readers.grid import MAX_WIDTH, Reading, Row
from vqtsp.readers.numbers import as_pair, decimals_of, is_text, is_zero, parse
from vqtsp.readers.table import Table
from vqtsp.readers.vocabulary import TOTALS, axis_columns, is_plainly_a_city, named_axes
from vqtsp.settings.instances import Decimal

ROUNDING = 0.005  # relative: a sum of rounded fractions is not the rounded sum
FEWEST_TERMS = 6  # a rectangle's fourth corner is the sum of the others, with fewer
UNLIKELY = 0.001  # the chance that a city's numbers match a statistic of the others
HALF_A_DIGIT = 0.51  # the most that rounding moves the last digit, with room for float error
MOST_DECIMALS = 9  # a number with so many is taken as not rounded
GRID_STEPS = 1e6  # to a unit, on the finest grid that numbers are thought to lie on
MOST_STACKED = 4  # summaries, one below the other
MOST_SEARCHED = 100  # lines
LONGEST_POINT = 3  # coordinates; longer lines are a matrix's
SHORT_MARGIN = 4  # numbers; in a longer one, one of them may fail to match
Line = list[float | None]  # the numbers of a row or column


def _summaries(lines: list[Line], labels: list[str]) -> tuple[list[int], list[int]]:
    """The lines that surely are summaries, and if none is, a sum or mean that may be a city.

    `labels` has each line's name, or is empty.
    """
    possible = list[int]()
    for group in _suspects(lines):
        others = [line for index, line in enumerate(lines) if index not in group]
        if len(others) < MIN_CITIES:
            continue
        found = {index: _matches(lines[index], others) for index in group}
        worded = [index for index in group if labels and not is_plainly_a_city(labels[index])]
        if all(found.values()) and any(_is_no_city(found[i], i in worded, others) for i in group):
            return group, []
        if len(group) == 1 and found[group[0]].keys() & {"sum", "mean"}:
            possible = group
    return [], possible


def _suspects(lines: list[Line]) -> Iterator[list[int]]:
    """The last few lines together, then the first. Sorting may put a matrix's totals anywhere."""
    count = len(lines)
    for size in range(min(MOST_STACKED, count), 0, -1):
        yield list(range(count - size, count))
    is_matrix = 0 < count <= MOST_SEARCHED and len(lines[0]) > LONGEST_POINT
    for index in range(count - 1) if is_matrix else [0]:
        yield [index]


def _is_no_city(chances: dict[str, float], is_worded: bool, others: list[Line]) -> bool:
    """A city may lie at the centre or a corner of the rest, so a match alone proves nothing."""
    if is_worded and ("exact mean" in chances or ("sum" in chances and len(others) > MIN_CITIES)):
        return True
    if "sum" in chances:
        nonzero_terms = sum(bool(term) for line in others for term in line)
        return nonzero_terms >= FEWEST_TERMS
    # A rarer statistic with no word before it needs stronger evidence.
    threshold = UNLIKELY if is_worded or "mean" in chances else UNLIKELY**2
    return min(chances.values()) < threshold


def _matches(margin: Line, others: list[Line]) -> dict[str, float]:
    """Each statistic of the others that the margin holds, and how likely that is by accident."""
    matched: dict[str, list[float]] = defaultdict(list)
    compared = 0
    for place, value in enumerate(margin):
        terms = [term for line in others if (term := line[place]) is not None]
        if value is not None and terms and max(map(abs, [value, *terms])) < MAX_DISTANCE:
            compared += 1
            for name in _statistics_equal_to(value, terms):
                matched[name].append(_chance(value, terms))
        misses = compared - max(map(len, matched.values()), default=0)
        if misses > 1:  # no statistic can fit any more
            return {}
    if len(margin) == 1:  # the distances of a list of roads, where only a sum stands out
        return {"sum": 0} if "sum" in matched else {}
    allowed_misses = 1 if compared > SHORT_MARGIN else 0  # a matrix's corner may hold anything
    needed = max(2, compared - allowed_misses)  # one match is no pattern
    return {name: math.prod(each) for name, each in matched.items() if len(each) >= needed}


def _statistics_equal_to(value: float, terms: list[float]) -> list[str]:
    mean = fmean(terms)
    roads = [term for term in terms if term] or terms  # without the diagonal
    spread = math.sqrt(sum((term - mean) ** 2 for term in terms) / max(len(terms) - 1, 1))
    rounded = {"mean": mean, "mean road": fmean(roads), "median": median(terms), "spread": spread}
    exact = {"min": min(terms), "max": max(terms), "nearest": min(roads)}
    tolerance = HALF_A_DIGIT * _last_digit(value)
    names = [name for name, known in rounded.items() if abs(known - value) <= tolerance]
    names += [name for name, known in exact.items() if known == value]
    names += ["exact mean"] if math.isclose(mean, value) else []
    slack = 0 if all(term.is_integer() for term in terms) else ROUNDING
    return [*names, "sum"] if math.isclose(sum(terms), value, rel_tol=slack) else names


def _last_digit(value: float) -> float:
    """What one unit of its last decimal place is worth: 0.01 for 3.25."""
    decimals = decimals_of(value)
    return 10.0**-decimals if decimals < MOST_DECIMALS else 10.0**-MOST_DECIMALS * abs(value)


def _chance(value: float, terms: list[float]) -> float:
    """The chance of this value by accident: one step of the numbers' grid, over their range."""
    if value == 0 or math.isclose(2 * value, min(terms) + max(terms)) or terms.count(value) > 1:
        return 1  # people do put cities at the origin, in the middle and in line
    on_grid = [round(GRID_STEPS * number) for number in [value, *terms]]
    step = max(math.gcd(*on_grid), 1) / GRID_STEPS
    typical_range = 2 * median(abs(term - value) for term in terms)
    return step / max(typical_range, step)


def totals_choices(table: Table, reading: Reading) -> list[Table]:
    """The table with its margins as data, without them, or both if that is open."""
    totals = reading.options.totals
    if totals is False or not MIN_CITIES <= len(table.rows) <= MAX_WIDTH:
        return [table]
    end = len(table.rows)
    while end >= MIN_CITIES and _is_called_total(table.rows[end - 1]):
        end -= 1
    rows, columns, possible = _search(replace(table, rows=table.rows[:end]), reading)
    rows += range(end, len(table.rows))
    if totals and not rows:
        rows = possible
    if not rows and not columns:
        advice = "taken as a city: if it sums up the others, use --totals"
        notes = [f"{table.rows[row].place} {advice}" for row in possible]
        return [replace(table, notes=[*table.notes, *notes])]
    trimmed = _without(table, rows, columns)
    corner = table.rows[rows[0]].cell(columns[0]) if rows and columns else ""
    # A city has the diagonal's usual number there, and a margin has the grand total.
    occurrences = sum(row.cells.count(corner) for row in table.rows)
    if totals or (not is_zero(corner) and occurrences == 1):
        return [trimmed]
    return [replace(table, choices=table.choices | {"totals": False}), trimmed]


def _is_called_total(row: Row) -> bool:
    label = next(filter(is_text, row.cells), "").lower().removeprefix("grand ").rstrip(":.")
    return label in TOTALS or bool(re.fullmatch(r"\d\d%", label))  # pandas' quartiles


def _search(table: Table, reading: Reading) -> tuple[list[int], list[int], list[int]]:
    """The rows and the columns that are summaries, and the rows that merely could be."""
    texts = [column for column in table.text_columns if column not in table.pair_columns]
    labels = table.column(texts[0]) if texts else []
    decimal = _likely_decimal(table, reading)
    rows, columns, possible = list[int](), list[int](), list[int]()
    for chosen in _data_columns(table):
        values = _values(table, chosen, decimal)
        if not rows:
            rows, possible = _summaries(values, labels)
        if not columns and len(values[0]) == len(chosen):
            turned = [list(column) for column in zip(*values, strict=True)]
            headings = [table.headings[column] for column in chosen] if table.headings else []
            sure, _ = _summaries(turned, headings)
            columns = [chosen[index] for index in sure]
    return rows, columns, possible


def _values(table: Table, columns: list[int], decimal: Decimal) -> list[Line]:
    cells = [[row.cell(column) for column in columns] for row in table.rows]
    if table.pair_columns:
        cells = [list(as_pair(cell) or ("", "")) for cell in table.column(table.pair_columns[0])]
    return [[parse(cell, decimal) for cell in line] for line in cells]


def _data_columns(table: Table) -> list[list[int]]:
    """Each set of columns that may hold the distances or coordinates."""
    if pairs := named_axes(table.headings):
        return [[axis_columns(table.headings)[axis][0] for axis in pairs[0]]]
    numbers = table.number_columns
    # Beyond a point's two coordinates, the first column may be names that are numbers.
    return [numbers, numbers[1:]] if len(numbers) > 2 else [numbers]


def _likely_decimal(table: Table, reading: Reading) -> Decimal:
    cells = [cell for row in table.rows[-MOST_STACKED:] for cell in row.cells]
    has_commas = any(parse(cell, "point") is None and parse(cell, "comma") for cell in cells)
    return reading.options.decimal or ("comma" if has_commas else "point")


def _without(table: Table, rows: list[int], columns: list[int]) -> Table:
    kept = [column for column in range(table.width) if column not in columns]
    head = [
        Row(row.place, table.headings).only(kept) if row is table.header and table.headings else row
        for row in table.head
    ]
    body = [row.only(kept) for index, row in enumerate(table.rows) if index not in rows]
    places = [table.rows[row].place for row in rows] + [f"column {c + 1}" for c in columns]
    choices = table.choices | {"totals": True}
    return Table(head if columns else table.head, [r for r in body if r.cells], choices, places)
