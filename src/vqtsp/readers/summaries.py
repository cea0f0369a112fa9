"""Which lines of numbers are a statistic of the others. Arithmetic finds them in any language."""

import math
from collections import defaultdict
from collections.abc import Iterator
from statistics import fmean, median
from typing import NamedTuple

from vqtsp.limits import MIN_CITIES
from vqtsp.problem.instance import MAX_DISTANCE
from vqtsp.readers.vocabulary import is_plainly_a_city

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


class Summaries(NamedTuple):
    """Indices of lines."""

    sure: list[int]
    possible: list[int]  # if none is sure: a sum or mean of the others that may well be a city


def find_summaries(lines: list[Line], labels: list[str]) -> Summaries:
    """`labels` has each line's name, or is empty."""
    possible = list[int]()
    for group in _suspects(lines):
        others = [line for index, line in enumerate(lines) if index not in group]
        if len(others) < MIN_CITIES:
            continue
        found = {index: _matches(lines[index], others) for index in group}
        worded = [index for index in group if labels and not is_plainly_a_city(labels[index])]
        if all(found.values()) and any(_is_no_city(found[i], i in worded, others) for i in group):
            return Summaries(sure=group, possible=[])
        if len(group) == 1 and found[group[0]].keys() & {"sum", "mean"}:
            possible = group
    return Summaries(sure=[], possible=possible)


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
    for decimals in range(MOST_DECIMALS):
        if round(value, decimals) == value:
            return 10.0**-decimals
    return 10.0**-MOST_DECIMALS * abs(value)


def _chance(value: float, terms: list[float]) -> float:
    """The chance of this value by accident: one step of the numbers' grid, over their range."""
    if value == 0 or math.isclose(2 * value, min(terms) + max(terms)) or terms.count(value) > 1:
        return 1  # people do put cities at the origin, in the middle and in line
    on_grid = [round(GRID_STEPS * number) for number in [value, *terms]]
    step = max(math.gcd(*on_grid), 1) / GRID_STEPS
    typical_range = 2 * median(abs(term - value) for term in terms)
    return step / max(typical_range, step)
