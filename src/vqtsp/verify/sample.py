"""`vqtsp verify`: the audit, and beside it a sample of the cells trained again."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

from vqtsp.verify.folder import audit_folder, has_data, plan_of
from vqtsp.verify.retrain import DIFFERENT, Retrained, retrain_sample
from vqtsp.verify.supplement import AuditResult


class Verified(NamedTuple):
    """The audit's result, a row for each cell that was trained, and the data that gave no cell."""

    audit: AuditResult
    trained: list[dict[str, Any]]
    not_trained: list[str]


def verify_folder(folder: Path, seed: int, cells: int) -> Verified:
    """A cell that trains otherwise is one more problem of the audit."""
    found: list[Retrained] = []
    problems = []
    with ThreadPoolExecutor(1) as beside:  # the audit mostly waits for its own processes
        auditing = beside.submit(audit_folder, folder)
        try:
            found += retrain_sample(plan_of(folder), seed, cells) if has_data(folder) else []
        except (OSError, ValueError, LookupError) as error:  # the audit says where the damage is
            problems.append(f"the data could not be trained again ({error})")
        audit = auditing.result()
    rows = [
        {key: getattr(each, key) for key in ("cell", "runs", "stored", "again")}
        | {"matches": each.outcome(len(found))}
        for each in found
    ]
    problems += [
        f"{row['cell']}: it trains otherwise" for row in rows if row["matches"] == DIFFERENT
    ]
    audit.problems += problems
    sampled = {Path(each.cell.partition(",")[0]) for each in found}
    sampled |= {path.with_name("runs.csv") for path in sampled}
    files = (path.relative_to(folder) for path in folder.glob("data/**/*.*"))
    return Verified(audit, rows, sorted(path.as_posix() for path in files if path not in sampled))
