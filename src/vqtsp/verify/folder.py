"""`vqtsp audit`: check a folder's data, and run its notebooks on them to compare each table."""

import math
import os
import re
import shutil
import tempfile
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import redirect_stdout, suppress
from decimal import Decimal, InvalidOperation
from functools import partial
from io import StringIO
from itertools import zip_longest
from multiprocessing import get_context
from pathlib import Path
from typing import NamedTuple

from vqtsp.errors import InputError
from vqtsp.publishing.publisher import TABLES_ONLY
from vqtsp.publishing.tables import read_table
from vqtsp.verify.data import Planned, data_faults
from vqtsp.verify.supplement import AuditResult, check_supplement, read_origin, row_name
from vqtsp.workflow.catalogue import NOTEBOOKS, catalogue
from vqtsp.workflow.notebook import execute
from vqtsp.workflow.publication import read_digests
from vqtsp.workflow.records import Record, common_settings, read_record, record_faults
from vqtsp.workflow.stamps import digest_of_file

LAST_DIGITS = 1e-8  # relative. Tables print ten digits, and another CPU may change the last
MOST_WORKERS = 4
EARLIER_RELEASE = (
    "An earlier release wrote this folder, without the data behind its tables. It got the checks "
    "of that release: the instances, the headline, and each table's formats."
)
# These notebooks have changed since a record's version 1, and cannot give its tables.
OLDER_RULES = "claims", "judge", "multiverse", "ext_scaling"
EARLIER_RULES = (
    "An earlier release judged this folder, by its own rules. Its data were checked, but its "
    "verdicts and its study of scaling were not recomputed."
)
NOT_FROM_A_NOTEBOOK = {"README.md", "settings.json", "digests.json", "OUT_OF_DATE.md"}


class Recomputed(NamedTuple):
    """The files that a notebook published, within supplementary/, and the faults in them."""

    files: list[str]
    faults: list[str]


def recompute_all(folder: Path, records: dict[str, Record]) -> list[Recomputed]:
    """In processes of their own, since a notebook changes its interpreter. The longest go first."""
    by_size = sorted(records.items(), key=lambda item: -sum(c.lines for c in item[1].data.values()))
    workers = min(MOST_WORKERS, os.cpu_count() or 1)
    with ProcessPoolExecutor(workers, get_context("spawn")) as pool:
        return list(pool.map(partial(recompute, folder), *zip(*by_size, strict=True)))


def recompute(folder: Path, notebook: str, record: Record) -> Recomputed:
    """Run one notebook in a scratch folder, with no figures."""
    with tempfile.TemporaryDirectory() as root:
        again = Path(root, "supplementary")
        try:
            for name in record.data:
                (again / "data" / name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(folder / "data" / name, again / "data" / name)
            os.environ[TABLES_ONLY] = "1"
            with redirect_stdout(StringIO()):  # where IPython prints a traceback
                execute(NOTEBOOKS / f"{notebook}.ipynb", record.parameters | {"root": root})
        except Exception as error:  # damaged data can break a notebook in any way
            cause = f"{type(error).__name__}: {error}"
            return Recomputed([], [f"the notebook {notebook} fails on its data ({cause})"])
        shutil.rmtree(again / "data", ignore_errors=True)
        files = sorted(p.relative_to(again).as_posix() for p in again.rglob("*") if p.is_file())
        faults = [
            name + fault for name in files for fault in _file_faults(folder / name, again / name)
        ]
    return Recomputed(files, faults)


def _file_faults(published: Path, again: Path) -> Iterator[str]:
    """Markdown and LaTeX are compared with their CSV elsewhere, which covers their numbers."""
    if not published.is_file():
        yield ": the file is missing"
    elif published.suffix == ".csv":
        try:
            yield from _row_faults(read_table(published), read_table(again))
        except ValueError as error:
            yield f": cannot be read ({error})"
    else:
        for number, pair in enumerate(zip_longest(_lines(published), _lines(again)), start=1):
            if len(set(pair)) > 1:
                yield f", line {number}: it is not the notebook's"
                return


def _lines(path: Path) -> list[str]:
    """Without the numbers in a table's rows, whose last digits may differ."""
    lines = path.read_text(encoding="utf-8-sig", errors="replace").rstrip().splitlines()
    rows = re.compile(r"^\| .*|.*\\\\$")  # of Markdown and of LaTeX
    return [re.sub(r"[\d.]+", "", x) if rows.match(x) else x for x in map(str.rstrip, lines)]


def _row_faults(rows: list[list[str]], expected: list[list[str]]) -> Iterator[str]:
    """Name each row that differs, or only the first if lost or added rows shift the rest."""
    header, *_ = expected
    for index, (row, wanted) in enumerate(zip_longest(rows, expected, fillvalue=())):
        for column, cell, right in zip_longest(header, row, wanted, fillvalue=""):
            if not _is_same(cell, right):
                fault = f"{column} is {cell!r}, but the data give {right!r}"
                yield f", {row_name(rows, index)}: {fault}"
                if len(rows) != len(expected):
                    return
                break


def _is_same(cell: str, right: str) -> bool:
    """Numbers go by their value, since a spreadsheet or pandas may spell 1 as 1.0."""
    if cell == right:
        return True
    with suppress(ValueError, InvalidOperation):
        if right.isdigit():  # a seed or a count must be exact, even beyond a float's digits
            return Decimal(cell) == Decimal(right)
        return math.isclose(float(cell), float(right), rel_tol=LAST_DIGITS)
    return False


def audit_folder(folder: Path) -> AuditResult:
    """Check a supplementary folder. Each problem names its file and, where it can, its row."""
    found = check_supplement(folder)
    found.not_checked.append("the executed notebooks")
    if not has_data(folder):
        found.notes.append(EARLIER_RELEASE)
        found.not_checked.append("all other tables and files")
        return found
    records, faults = _readable_records(folder)
    faults += record_faults(folder, records)
    try:
        faults += data_faults(plan_of(folder))
    except InputError as error:
        found.notes.append(f"The data were not held against their settings: {error}")
    outdated = {name for name in OLDER_RULES if name in records and records[name].version < 2}
    present = {name: record for name, record in records.items() if name not in outdated}
    recomputed = recompute_all(folder, present) if present else []
    found.notes += [EARLIER_RULES] * bool(outdated)
    faults += [fault for each in recomputed for fault in each.faults]
    if all(each.files for each in recomputed):  # or else a notebook has failed, and said so
        covered = {name for each in recomputed for name in each.files}
        listed = (file for name in outdated for file in catalogue([], {})[name].files)
        covered |= {file.removeprefix("supplementary/") for file in listed}
        covered |= {f"data/{name}" for record in records.values() for name in record.data}
        faults += _stray_faults(folder, covered)
    faults += _digest_faults(folder, records, found.not_checked)
    found.notebooks = len(present)
    found.tables = len({Path(name).with_suffix("") for each in recomputed for name in each.files})
    found.problems = list(dict.fromkeys([*found.problems, *faults]))
    return found


def _digest_faults(folder: Path, records: dict[str, Record], not_checked: list[str]) -> list[str]:
    """Nothing recorded or catalogued may be missing. What is no table must be as it was made."""
    try:
        made = read_digests(folder / "digests.json")
    except InputError as error:
        return [str(error)]
    if not made:
        not_checked.append("figures, PDFs and the explorer, which have no digests here")
        return []
    digests = {name: own for each in made for name, own in each.files.items()}
    listed = catalogue([], {})
    names = {*digests, *(name for each in made for name in each.reads)}
    names |= {file for name in records.keys() & listed.keys() for file in listed[name].files}
    places = {"supplementary": folder, "figures": folder.resolve().parent / "figures"}
    if not places["figures"].is_dir():
        not_checked.append(f"the figures, since {places.pop('figures')} is missing")
    faults = ["OUT_OF_DATE.md: the files that it names are not of the last run"]
    faults *= (folder / "OUT_OF_DATE.md").is_file()
    for top, place in places.items():
        wanted = {name.removeprefix(f"{top}/") for name in names if name.startswith(f"{top}/")}
        there = (path for path in place.rglob("*") if path.suffix in (".pdf", ".png", ".html"))
        whole = {path.relative_to(place).as_posix() for path in there} | wanted & {"README.md"}
        for name in sorted(wanted | whole):
            shown = name if place == folder else f"{top}/{name}"
            if not (place / name).is_file():
                faults.append(f"{shown}: the file is missing")
            elif name in whole and digests.get(f"{top}/{name}") != digest_of_file(place / name):
                faults.append(f"{shown}: it is not the file that digests.json records")
    return faults


def has_data(folder: Path) -> bool:
    """Whether the release that wrote the folder stored the data behind its tables."""
    return read_origin(folder).version > 1


def plan_of(folder: Path) -> Planned:
    """The training that the folder's records ask for."""
    records, _ = _readable_records(folder)
    return Planned(folder, common_settings(records), read_origin(folder).counts)


def _readable_records(folder: Path) -> tuple[dict[str, Record], list[str]]:
    records, faults = {}, []
    for path in sorted(folder.glob("records/*.json")):
        try:
            records[path.stem] = read_record(folder, path.stem)
        except InputError as error:
            faults.append(str(error))
    return records, faults


def _stray_faults(folder: Path, covered: set[str]) -> list[str]:
    """Name the tables and data in the folder that nothing has checked."""
    paths = (path for path in folder.rglob("*") if path.suffix in (".csv", ".md", ".tex", ".json"))
    names = {path.relative_to(folder).as_posix() for path in paths if path.parent.name != "records"}
    stray = sorted(names - covered - NOT_FROM_A_NOTEBOOK)
    return [f"{name}: no recorded notebook accounts for it" for name in stray]
