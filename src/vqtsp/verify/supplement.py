"""The checks that need no data: instances against their seeds, and each table's formats.

Each check of a file yields its faults as text that continues the file's name.
"""

import csv
import json
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import zip_longest
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from vqtsp.errors import InputError
from vqtsp.paper import instance_tables
from vqtsp.paper.success.rates import headline
from vqtsp.problem.generate import instance_seed, numbered_instance, random_instance
from vqtsp.problem.held_karp import HeldKarp
from vqtsp.problem.instance import Instance
from vqtsp.publishing import tables
from vqtsp.settings.base import read_yaml
from vqtsp.settings.instances import InstanceOrigin
from vqtsp.settings.nmr import CITIES

INSTANCE_COLUMNS = ["instance", "seed", "distance_matrix", "optimal_length", "optimal_tours"]
PRINTED_TOLERANCE = 1e-9  # relative; tables print ten significant digits


@dataclass
class AuditResult:
    """How much was checked, a line for each problem found, any notes, and what was not."""

    tables: int = 0
    instances: int = 0
    notebooks: int = 0
    problems: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    not_checked: list[str] = field(default_factory=list)


def read_origin(folder: Path) -> InstanceOrigin:
    if not (folder / "settings.json").is_file():
        raise InputError(f"{folder} is no supplementary folder: it lacks settings.json")
    return InstanceOrigin.parse(read_yaml(folder / "settings.json"))


def check_supplement(folder: Path) -> AuditResult:
    """Check that each table's formats agree, and that the instances and the headline recompute."""
    origin = read_origin(folder)
    found = AuditResult()

    def check(name: str, faults: Callable[..., Iterator[str]], *arguments: Any) -> None:
        try:
            found.problems += [f"{name}{fault}" for fault in faults(folder / name, *arguments)]
        except FileNotFoundError as error:
            found.problems.append(f"{Path(error.filename).name}: the file is missing")
        except (ValueError, TypeError, LookupError, csv.Error) as error:
            found.problems.append(f"{name}: cannot be read ({error})")

    sizes = {f"table_s{number}": n for number, n in enumerate(sorted(origin.counts), start=1)}
    present = {
        str(path.relative_to(folder).with_suffix(""))
        for path in folder.rglob("*")
        if path.suffix in (".md", ".tex")
    }
    for name in sorted({*sizes, "table_1", "headline", *present} - {"README", "OUT_OF_DATE"}):
        check(name, _format_faults)
        found.tables += 1
    for name, n in sizes.items():
        check(f"{name}.csv", _instance_faults, n, origin)
        found.instances += origin.counts[n]
    check("success_rates.csv", _rate_faults)
    if "nmr_setup" in present:
        check("nmr_setup.csv", _nmr_faults, origin)
    found.problems = list(dict.fromkeys(found.problems))
    return found


def row_name(rows: tables.Rows, index: int) -> str:
    """Name a row by its number and its first cell."""
    if not index:
        return "header"
    if index >= len(rows):
        return f"row {index}"
    heading, *labels = [first for first, *_ in rows]
    return f"row {index} ({heading} {labels[index - 1]})"


def _mismatches(rows: tables.Rows, expected: Any, actual: Any) -> Iterator[str]:
    """Name each row that differs, or only the first if lost or added rows shift the rest."""
    wrong = [i for i, (a, b) in enumerate(zip_longest(expected, actual)) if a != b]
    for index in wrong if len(expected) == len(actual) else wrong[:1]:
        yield row_name(rows, index)


def _format_faults(stem: Path) -> Iterator[str]:
    """Check that a table's Markdown and LaTeX hold the cells of its CSV."""
    rows = tables.read_table(Path(f"{stem}.csv"))
    header, *_ = rows
    for index, row in enumerate(rows):
        if len(row) != len(header):
            yield f".csv, {row_name(rows, index)}: {len(row)} cells under {len(header)} columns"
            return
    markdown, latex = (Path(f"{stem}.{suffix}").read_text("utf-8-sig") for suffix in ("md", "tex"))
    # A supplement of release 0.1 lists its instances as any other table.
    if instance_tables.MARKDOWN_HEADING in markdown and stem.name.startswith("table_s"):
        _, *sections = re.split(f"(?m)^(?={instance_tables.MARKDOWN_HEADING})", markdown)
        in_markdown = ["header", *map(str.strip, sections)]
        as_markdown = ["header", *instance_tables.markdown_sections(rows)]
        as_latex = instance_tables.latex_rows(rows)
    else:
        in_markdown = [x for x in map(str.rstrip, markdown.splitlines()) if x.startswith("| ")]
        as_markdown, as_latex = tables.markdown_rows(rows), tables.latex_rows(rows)
    in_latex = [line for line in map(str.rstrip, latex.splitlines()) if line.endswith(r"\\")]
    for suffix, expected, actual in ("md", as_markdown, in_markdown), ("tex", as_latex, in_latex):
        for name in _mismatches(rows, expected, actual):
            yield f".{suffix}, {name}: differs from {stem.name}.csv"


def _instance_faults(path: Path, n: int, origin: InstanceOrigin) -> Iterator[str]:
    """Check that a table lists every instance of n cities, and that each row is right."""
    rows = tables.read_table(path)
    header, *body = rows
    if [name for name in header if name not in ("city_names", "title")] != INSTANCE_COLUMNS:
        yield f", header: the columns must be {', '.join(INSTANCE_COLUMNS)}"
        return
    expected = ["instance", *map(str, range(origin.counts[n]))]
    for name in _mismatches(rows, expected, [first for first, *_ in rows]):
        yield f", {name}: the instances must be 0 to {origin.counts[n] - 1}, in order"
    for index, row in enumerate(body, start=1):
        try:
            faults = list(_row_faults(row, n, origin))
        except (ValueError, TypeError) as error:
            faults = [f"cannot be read ({error})"]
        yield from (f", {row_name(rows, index)}: {fault}" for fault in faults)


def _row_faults(row: list[str], n: int, origin: InstanceOrigin) -> Iterator[str]:
    """Check one instance against its seed, if it was generated, and against Held-Karp."""
    instance, seed, matrix, length, tours, *_ = row
    if origin.generated:
        if int(seed) != instance_seed(origin.seed, n, int(instance)):
            yield f"the seed {seed} is not this instance's"
        yield from _matrix_faults(matrix, random_instance(n, int(seed), origin.weights), rtol=0)
    yield from _optimum_faults(matrix, length, tours)


def _matrix_faults(matrix: str, expected: Instance, rtol: float) -> Iterator[str]:
    """Name the first distance that is not the one that the seed gives."""
    listed = np.array(json.loads(matrix), dtype=float)
    if listed.shape != expected.matrix.shape:
        yield f"the distance matrix is not {expected.n} by {expected.n}"
        return
    for a, b in np.argwhere(~np.isclose(listed, expected.matrix, rtol, atol=0))[:1]:
        drawn = expected.matrix[a, b]
        yield f"distance [{a}][{b}] is {listed[a, b]:.12g}, but the seed gives {drawn:.12g}"


def _optimum_faults(matrix: str, length: str, tours: str) -> Iterator[str]:
    exact = HeldKarp(Instance(json.loads(matrix)))
    if not np.isclose(float(length), exact.length, PRINTED_TOLERANCE, atol=0):
        yield f"the optimal length is listed as {length}, but Held-Karp finds {exact.length:.12g}"
    if sorted(map(tuple, json.loads(tours))) != sorted(exact.tours()):
        yield "the optimal tours are not those that Held-Karp finds"


def _rate_faults(path: Path) -> Iterator[str]:
    """Check that the success rates are possible, and that they give the headline table."""
    rates = pd.read_csv(path)
    feasible = rates.get("mean_p_feasible", 1)  # older supplements lack this column
    possible = rates["successes"].between(0, rates["runs"])
    possible &= rates["mean_p_optimal"].between(0, feasible) & (feasible <= 1)
    for index in rates.index[~possible]:
        yield f", row {index + 1}: an impossible count or probability"
    rows = tables.read_table(path.with_name("headline.csv"))
    header, *_ = rows
    for name in _mismatches(rows, tables.cells(headline(rates, "paper, %" in header)), rows):
        yield f": does not give headline.csv, {name}"


def _nmr_faults(path: Path, origin: InstanceOrigin) -> Iterator[str]:
    """Check the NMR experiment's instance and its optimum, in each device's column."""
    drawn = numbered_instance(CITIES, origin.nmr_instance, origin.seed, origin.weights)
    names, *columns = zip(*tables.read_table(path), strict=True)
    for column in columns:
        setup = dict(zip(names, column, strict=True))
        matrix = setup["distance matrix"]
        faults = [*_matrix_faults(matrix, drawn, PRINTED_TOLERANCE)]
        faults += _optimum_faults(matrix, setup["optimal length"], setup["optimal tours"])
        yield from (f": {fault}" for fault in faults)
