"""From rows of cells to one instance: show the table to every layout, then take exactly one."""

import re
from collections import Counter

from vqtsp.errors import InputError
from vqtsp.limits import MIN_CITIES
from vqtsp.problem.instance import Instance
from vqtsp.readers import titles
from vqtsp.readers.grid import MAX_WIDTH, Found, Reading, Row, Strength, listed, rows_of
from vqtsp.readers.layouts import coordinates, edges, matrix, triangle
from vqtsp.readers.lone_cities import with_lone_cities
from vqtsp.readers.numbers import counts_up, is_text
from vqtsp.readers.positions import POINT_KINDS
from vqtsp.readers.table import Fit, Misfit, Table, offers
from vqtsp.readers.titles import count_numbers
from vqtsp.readers.totals import totals_choices
from vqtsp.readers.vocabulary import named_axes

LAYOUTS = coordinates, edges, matrix, triangle
Candidate = tuple[Table, Fit]


def read_rows(rows: list[Row], reading: Reading) -> Found:
    whole, counts = titles.below_titles(with_lone_cities(rows), reading)
    whole = _turned(_roads_alone(whole, reading), reading)
    # To --header, a row of sizes is the header.
    header = None if any(count_numbers(row) > 1 for row in counts) else reading.options.header
    tables = [
        table
        for headed in titles.header_choices(whole, header)
        for table in totals_choices(headed, reading)
    ]
    table, fit = _the_only(_best_fits(tables, reading), reading)
    reading.strength = Strength.MATRIX if "matrix" in fit.kinds else Strength(fit.is_marked)
    _note_choices(table, fit, reading)
    instance = fit.read()
    titles.require_counts(counts, instance, table, reading)
    above = [row for row in table.head if row not in fit.headers]
    if names := titles.listed_names(above, instance):
        reading.notes.append(f"{names[0].place} to {names[-1].place} taken as names")
        texts, above = [row.text for row in names], [row for row in above if row not in names]
        instance = Instance(instance.matrix, texts, instance.coordinates, missing=instance.missing)
    if above:
        reading.notes.append(f"{listed(row.place for row in above)} taken as a title")
        reading.title = f"{reading.title} {titles.title_among(above)}".strip()
    return Found(instance, reading)


def _roads_alone(table: Table, reading: Reading) -> Table:
    """Cities and the roads between them may share a list, in which a tag may tell them apart."""
    rows, first = table.rows, int(is_text(table.rows[0].cell(0)))
    n, tags = len(set(table.column(first))), Counter(table.column(0))
    parts = [(rows[:n], rows[n:]), (rows[-n:], rows[:-n])] if not first else []
    for tag, _ in tags.most_common(2) if first and 2 * len(tags) < len(rows) else []:
        parts.append(([r for r in rows if r.cell(0) != tag], [r for r in rows if r.cell(0) == tag]))
    for cities, roads in parts if table.width < len(rows) else []:
        names = dict.fromkeys(row.cell(first) for row in cities)
        ends = {row.cell(first + end) for row in roads if row.cell(first + 2) for end in (0, 1)}
        # If these rows were roads too, each city that they add would have at least two.
        strangers = Counter(x for row in cities if (x := row.cell(first + 1)) not in names)
        is_tagged = first and len({tuple(row.cells[:2]) for row in cities}) == len(cities)
        are_cities = is_tagged or [*strangers.values()].count(1) > 1
        joins_most = len(roads) >= len(ends) >= max(n - 1, MIN_CITIES)
        if are_cities and joins_most and ends <= names.keys():
            if reading.options.kind != "edges":
                raise roads[0].fault("roads between its cities begin here: use --kind edges")
            reading.note_unused([f"the numbers from {cities[0].place} to {cities[-1].place}"])
            reading.cities = list(names)
            return Table(table.head, [row.only(range(first, table.width)) for row in roads])
    return table


def _turned(table: Table, reading: Reading) -> Table:
    """A row of x and a row of y, perhaps below the cities' names or numbers, become columns."""
    rows, has_labels = table.rows, len(table.rows) <= 3 and bool(named_axes(table.column(0)))
    n = min(map(count_numbers, rows[:3]))  # a label, or pandas' number, may stand before them
    are_axes = has_labels or len(rows) == 2 or (len(rows) == 3 and counts_up(rows[0].cells[-n:]))
    are_whole = are_axes and {len(row.cells) for row in rows} in ({n}, {n + 1})
    if not are_whole or n <= len(rows) or named_axes(table.headings) or any(table.text_columns):
        return table
    if not has_labels and reading.options.kind not in POINT_KINDS:
        if n == MIN_CITIES:  # rather two cities, or a matrix that has lost a row
            return table
        doubt = f"{len(rows)} rows of {n} values are no square matrix. If a column is a city"
        raise rows[-1].fault(f"{doubt}, name the rows. {offers(POINT_KINDS)}")
    reading.notes.append("each column is taken as a city")
    lines = filter(None, [table.headings, *(row.cells for row in rows)])
    columns = rows_of(zip(*lines, strict=False), "column")
    return Table([*table.head[: -1 if table.headings else None], *columns[:-n]], columns[-n:])


def _note_choices(table: Table, fit: Fit, reading: Reading) -> None:
    headers = [row for row in table.head if row in fit.headers and count_numbers(row)]
    reading.notes += [f"{row.place} taken as a header" for row in headers]
    if table.totals:
        reading.notes.append(f"{listed(table.totals)} taken as totals")
    reading.notes += table.notes
    for row in [*table.head, *table.rows[:MAX_WIDTH]]:
        if re.search("d[eé]p[oô]t", row.text, re.IGNORECASE):
            reading.note_depot(f"{row.place} speaks of a depot")
            return


def _best_fits(tables: list[Table], reading: Reading) -> list[Candidate]:
    """The fits with the strongest evidence. Without any, the nearest layout gives its reason."""
    kind, candidates, misfits = reading.options.kind, [], []
    for table in tables:
        for layout in LAYOUTS:
            answer = layout.recognise(table, reading) if kind in (None, *layout.KINDS) else None
            if isinstance(answer, Fit):
                candidates.append((table, answer))
            elif isinstance(answer, Misfit):
                misfits.append(answer)
    if not candidates:
        raise max(misfits, key=lambda misfit: misfit.nearness).reason
    # A table that only fits with a doubt gives way to one without its header or totals.
    if sure := {id(table) for table, fit in candidates if not fit.doubt}:
        candidates = [(table, fit) for table, fit in candidates if id(table) in sure]
    if not any(fit.is_marked for _, fit in candidates):
        return candidates
    return [(table, fit) for table, fit in candidates if fit.is_marked or _as_written(table, fit)]


def _as_written(table: Table, fit: Fit) -> bool:
    """Taking off a header or totals may make a better fit, but that does not refute this one."""
    return bool(table.choices) and not any(table.choices.values()) and not fit.doubt


def _the_only(candidates: list[Candidate], reading: Reading) -> Candidate:
    """Or else the error says what is in doubt, and the option that settles it."""
    if reading.is_array:
        headless = [(table, fit) for table, fit in candidates if not table.choices.get("header")]
        candidates = headless or candidates
    table, fit = candidates[0]
    if len(candidates) == 1 and (reading.options.kind or not fit.doubt):
        return table, fit
    choices = {choice for table, _ in candidates for choice in table.choices.items()}
    if {("header", True), ("header", False)} <= choices:
        raise table.rows[0].fault(
            "these numbers are ambiguous. Use --header if they name the columns or give the "
            "table's size, or --no-header if they are data"
        )
    if {("totals", True), ("totals", False)} <= choices:
        place = next(table.totals[0] for table, _ in candidates if table.totals)
        line = "column" if place.startswith("column") else "row"
        raise InputError(
            f"{place}: a {line} of totals is no city, and this looks like one. Use --totals to "
            "leave it out, or --no-totals to keep it"
        )
    kinds = {kind: meaning for _, fit in candidates for kind, meaning in fit.kinds.items()}
    doubt = fit.doubt if len(candidates) == 1 else "this table is ambiguous"
    raise (table.header or table.rows[0]).fault(f"{doubt}. {offers(kinds)}")
