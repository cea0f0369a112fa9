"""A list of roads: from, to and a distance. A pair of cities that is absent has no road."""

import re
import unicodedata
from collections import Counter
from functools import partial

from vqtsp.limits import MIN_CITIES
from vqtsp.problem.instance import Instance
from vqtsp.readers import vocabulary
from vqtsp.readers.cities import Cells, matrix_instance, require_size
from vqtsp.readers.grid import Reading, Row, quoted
from vqtsp.readers.numbers import is_number, is_text, is_zero, rough_value
from vqtsp.readers.table import Fit, Misfit, Table, has_zero_diagonal

KINDS = ("edges",)
MEANING = {"edges": "roads, each with from, to and its distance"}
_PAIRED_HEADINGS = re.compile(r"u,v|i,j|(\w+?)[ _]?1,\1[ _]?2|(\w+?)[ _]?a,\2[ _]?b")
_composed = partial(unicodedata.normalize, "NFC")  # an accent may be a character of its own


def recognise(table: Table, reading: Reading) -> Fit | Misfit | None:
    if reading.separator == " ":
        table = Table(table.head, list(map(_with_split_names, table.rows)))
    table = _with_first_roads(table)
    names = table.width - len(table.rows)  # the columns beside a square
    if not reading.options.kind and names in (0, 1) and has_zero_diagonal(table.rows, names):
        return None  # though two of its cities may be called Start and End
    if ends := _named_ends(table.headings):
        is_marked = not vocabulary.named_axes(table.headings)  # beside positions, they may be hours
        return _fit(table, ends, reading, is_marked)
    shortest = 2 if reading.options.missing else 3  # a missing road's distance may be blank
    if short := [row for row in table.rows if len(row.cells) < shortest or table.width < 3]:
        return Misfit(0, short[0].ragged(3))
    return _by_first_columns(table, reading)


def _by_first_columns(table: Table, reading: Reading) -> Fit | Misfit:
    """No heading says from and to, so the first two columns must show that they are cities."""
    is_tagged = 0 in table.text_columns and len(set(table.column(0))) == 1  # as in `e 1 2 17`
    first = int(table.width > 3 and (is_tagged or table.headings[:1] == [""]))  # or pandas' numbers
    ends = first, first + 1
    share_cities = not set(table.column(first)).isdisjoint(table.column(first + 1))
    is_named = share_cities and set(ends) <= set(table.text_columns)
    pair = ",".join(table.headings[first : first + 2]).lower()[:100]
    is_marked = share_cities and bool(_PAIRED_HEADINGS.fullmatch(pair))
    if not (reading.options.kind or is_marked or is_named or _may_be_numbered_roads(table, first)):
        return Misfit(0, table.rows[0].fault("the first two columns do not name cities"))
    is_marked |= bool(vocabulary.columns_with(table.headings[first + 2 :], vocabulary.MEASURES))
    is_marked |= not is_named and _are_plainly_numbered_roads(table, first)
    doubt = "" if is_named or is_marked else "three numbers a row are ambiguous"
    return _fit(table, ends, reading, is_marked, doubt)


def _fit(
    table: Table, ends: tuple[int, int], reading: Reading, is_marked: bool, doubt: str = ""
) -> Fit:
    headers = [table.rows[0], table.header if table.headings else None]
    return Fit(MEANING, partial(_read, table, ends, reading), headers, doubt, is_marked)


def _may_be_numbered_roads(table: Table, first: int) -> bool:
    """Cities have whole numbers, no road is listed twice, and a tour needs two at each city."""
    listed = [(row.cell(first), row.cell(first + 1)) for row in table.rows]
    roads = [(a, b) for a, b in listed if a != b]
    degrees = Counter(city for road in roads for city in road)
    are_whole = all((rough_value(city) or 0) % 1 == 0 and is_number(city) for city in degrees)
    if table.width != first + 3 or len(set(listed)) < len(listed) or not are_whole:
        return False
    loops = len(listed) - len(roads)  # a flattened matrix has one at each city
    return loops in (0, len(degrees)) and min(degrees.values(), default=0) >= 2


def _are_plainly_numbered_roads(table: Table, first: int) -> bool:
    """Numbers that repeat are no cities' own. But points on a grid repeat too, with 0,0 and 1,1."""
    origins = table.column(first)
    loops = [row for row in table.rows if row.cell(first) == row.cell(first + 1)]
    has_repeats = len(set(origins)) < len(origins) and len(origins) > MIN_CITIES
    has_no_loops = all(is_zero(row.cell(first + 2)) for row in loops)
    return has_repeats and has_no_loops and _may_be_numbered_roads(table, first)


def _with_first_roads(table: Table) -> Table:
    """A first road without a number looked like a title, but it names a city."""
    cities = {cell for column in table.text_columns for cell in table.column(column)} - {""}
    first = len(table.head)
    while first and table.head[first - 1].cell(1) and cities & {*table.head[first - 1].cells}:
        first -= 1
    return Table(table.head[:first], table.head[first:] + table.rows)


def _with_split_names(row: Row) -> Row:
    """Between spaces, the two names at the start of a row were joined as one."""
    names = row.cells[0].split()
    is_joined = len(names) == 2 and is_text(row.cells[0]) and not is_text(row.cell(1))
    return Row(row.place, names + row.cells[1:]) if is_joined else row


def _named_ends(headings: list[str]) -> tuple[int, int] | None:
    """The columns that the header calls from and to."""
    positions = {c for columns in vocabulary.axis_columns(headings).values() for c in columns}
    origins, destinations = (
        [c for c in vocabulary.columns_with(headings, known) if c not in positions]
        for known in (vocabulary.ORIGINS, vocabulary.DESTINATIONS)
    )
    are_two = len(headings) > 2 and origins and destinations and origins[0] != destinations[0]
    return (origins[0], destinations[0]) if are_two else None


def _read(table: Table, ends: tuple[int, int], reading: Reading) -> Instance:
    cities = _cities(table, ends, reading)
    distance = _distance_column(table, ends, reading)
    index = {_composed(name): number for number, name in enumerate(cities)}
    cells: Cells = {}
    for row in table.rows:
        if table.headings and len(row.cells) > len(table.headings):
            raise row.ragged(len(table.headings))
        origin, destination = (row.cell(end) for end in ends)
        road, cell = (index[_composed(origin)], index[_composed(destination)]), row.cell(distance)
        first, known = cells.setdefault(road, (row, cell))
        if known != cell and rough_value(known) != rough_value(cell):
            raise row.fault(
                f"the road from {quoted(origin)} to {quoted(destination)} has another distance "
                f"in {first.place}"
            )
    if (one_way := reading.options.one_way) is None:
        one_way = _is_one_way(cells, reading)
    reading.note_unused(table.unused_columns([*ends, distance], table.headings))
    instance = matrix_instance(cells, len(cities), cities, reading, one_way=one_way)
    if instance.missing.any():
        reading.notes.append("a pair that is not listed has no road")
    way = "one way" if one_way else "both ways (if not, use --one-way)"
    reading.layout = f"a list of roads, each of which leads {way}"
    return instance


def _cities(table: Table, ends: tuple[int, int], reading: Reading) -> list[str]:
    """In the order of a graph's nodes, or of their numbers, or else of their first mention."""
    mentions = dict.fromkeys(row.cell(end) for row in table.rows for end in ends)
    if "" in mentions:
        row = next(row for row in table.rows if not all(map(row.cell, ends)))
        raise row.fault("a road needs the names of two cities")
    cities = list({_composed(name): name for name in mentions}.values())
    if set(cities) <= set(reading.cities):
        cities = reading.cities
    elif all(map(is_number, cities)):
        cities.sort(key=lambda name: rough_value(name) or 0)
    require_size(len(cities), table.rows[-1])
    spellings: dict[str, str] = {}
    for name in [] if reading.cities else cities:
        if (other := spellings.setdefault(_plain(name), name)) != name:
            row = next(row for row in table.rows if name in row.only(ends).cells)
            raise row.fault(f"{quoted(name)} is also spelt {quoted(other)}: use one spelling")
    return cities


def _plain(name: str) -> str:
    """What slips such as "Ulm" and "ulm.", or 1 and 1.0, share. But a and A may be two cities."""
    if is_number(name) or len(name) == 1:
        return name.removesuffix(".0")
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip(".,")


def _distance_column(table: Table, ends: tuple[int, int], reading: Reading) -> int:
    headings, wanted = table.headings, reading.options.measure
    offered = {
        headings[column] if headings else f"column {column + 1}": column
        for column in range(table.width)
        if column not in ends and any(map(is_number, table.column(column)))
    }
    likely = [n for n in offered if wanted or (n and not vocabulary.is_detail(n))]
    names = likely or list(filter(None, offered))
    return offered[vocabulary.choose_measure(names, wanted)]


def _is_one_way(cells: Cells, reading: Reading) -> bool:
    """A list that gives no pair in both directions is taken to mean both."""
    roads = [(a, b) for a, b in cells if a != b]
    twice = [(a, b) for a, b in roads if (b, a) in cells]
    differing = any(rough_value(cells[a, b][1]) != rough_value(cells[b, a][1]) for a, b in twice)
    if twice and not differing and 2 * len(twice) <= len(roads) and not reading.options.missing:
        row, _ = cells[twice[-1]]
        raise row.fault(
            "this road is listed in both directions, but most are not. Use --two-way if each "
            "road leads both ways, or --one-way if only as listed"
        )
    return bool(twice)
