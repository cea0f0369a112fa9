"""All that `vqtsp audit` checks, without training."""

from pathlib import Path

from vqtsp.errors import InputError
from vqtsp.verify.data import data_faults
from vqtsp.verify.planned import Planned
from vqtsp.verify.supplement import AuditResult, check_supplement, read_origin
from vqtsp.verify.tables import recompute_all
from vqtsp.workflow.records import Record, common_settings, read_record, record_faults

EARLIER_RELEASE = (
    "An earlier release wrote this folder, without the data behind its tables. It got the checks "
    "of that release: the instances, the headline, and each table's formats."
)
NOT_FROM_A_NOTEBOOK = {"README.md", "settings.json"}


def audit_folder(folder: Path) -> AuditResult:
    """Check a supplementary folder. Each problem names its file and, where it can, its row."""
    found = check_supplement(folder)
    if not has_data(folder):
        found.notes.append(EARLIER_RELEASE)
        return found
    records, faults = _readable_records(folder)
    faults += record_faults(folder, records)
    try:
        faults += data_faults(plan_of(folder, records))
    except InputError as error:
        found.notes.append(f"The data were not held against their settings: {error}")
    recomputed = recompute_all(folder, records) if records else []
    faults += [fault for each in recomputed for fault in each.faults]
    if all(each.files for each in recomputed):  # or else a notebook has failed, and said so
        covered = {name for each in recomputed for name in each.files}
        covered |= {f"data/{name}" for record in records.values() for name in record.data}
        faults += [
            f"{name}: no recorded notebook accounts for it" for name in _others(folder, covered)
        ]
    found.notebooks = len(records)
    found.tables = len({Path(name).with_suffix("") for each in recomputed for name in each.files})
    found.problems = list(dict.fromkeys([*found.problems, *faults]))
    return found


def has_data(folder: Path) -> bool:
    """Whether the release that wrote the folder stored the data behind its tables."""
    return read_origin(folder).version > 1


def plan_of(folder: Path, records: dict[str, Record] | None = None) -> Planned:
    """The training that the folder's records ask for."""
    records = _readable_records(folder)[0] if records is None else records
    return Planned(folder, common_settings(records), read_origin(folder).counts)


def _readable_records(folder: Path) -> tuple[dict[str, Record], list[str]]:
    records, faults = {}, []
    for path in sorted(folder.glob("records/*.json")):
        try:
            records[path.stem] = read_record(path)
        except InputError as error:
            faults.append(str(error))
    return records, faults


def _others(folder: Path, covered: set[str]) -> list[str]:
    """The tables and data in the folder that nothing has checked."""
    paths = (
        path for suffix in ("csv", "md", "tex", "json") for path in folder.rglob(f"*.{suffix}")
    )
    names = {path.relative_to(folder).as_posix() for path in paths if path.parent.name != "records"}
    return sorted(names - covered - NOT_FROM_A_NOTEBOOK)
