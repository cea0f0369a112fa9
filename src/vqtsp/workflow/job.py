"""Carry out one job: `python -m vqtsp.workflow.job JOB_FILE SNAKEMAKES_PROCESS`.

job_files.py writes the file. The job calls the function that it names, and stamps the outputs.
"""

import json
import os
import sys
import threading
import time
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple, get_type_hints

import psutil
from pydantic import TypeAdapter

from vqtsp.errors import InputError
from vqtsp.startup import collect_garbage_rarely
from vqtsp.workflow.stamps import OutputFolder, digest_of_file, is_published

RUN_VARIABLE = "VQTSP_RUN"  # names the run of the workflow that started a job
RUN_FILE = "results/.run"  # names the latest run in an output folder
WATCH_SECONDS = 0.25


class JobFile(NamedTuple):
    key: str  # the `job` of its stamps
    call: str  # MODULE:FUNCTION
    settings: dict[str, Any]  # the function's arguments that are no files
    files: dict[str, list[str]]  # and those that are
    root: str
    sources: dict[str, str]  # the digests of the inputs that no job writes, by path
    reads: list[str]  # the names of those that other jobs write
    writes: list[str]
    takes_edited: bool


def main(job_file: str, snakemake: str) -> None:
    """Run the job, for as long as the process of Snakemake that has this number lives."""
    job = JobFile(**json.loads(Path(job_file).read_bytes())["job"])
    watched = job, psutil.Process(int(snakemake))
    threading.Thread(target=_end_with_the_run, args=watched, daemon=True).start()
    try:
        carry_out(job)
    except InputError as error:
        sys.exit(f"Error: {error}")


def carry_out(job: JobFile) -> None:
    """Call the job's function, and stamp its outputs if nothing changed under it meanwhile."""
    folder = OutputFolder(Path(job.root))
    for name in job.reads:
        if not is_published(name) and folder.is_foreign(name) and not job.takes_edited:
            raise InputError(not_its_own(folder.root / name))
    reads = {name: folder.content(name) for name in job.reads}
    for name in job.writes:
        folder.void(name)
    _call(job)
    changed = [path for path, then in job.sources.items() if digest_of_file(path) != then]
    changed += [name for name, then in reads.items() if folder.content(name) != then]
    if changed:
        raise InputError(f"{', '.join(changed)} changed during the run. Start it again")
    if _is_superseded(job):
        raise InputError("another run has begun in this folder")
    for name in job.writes:
        folder.vouch(name, job.key, reads)


def not_its_own(result: Path) -> str:
    """Why a raw result is refused."""
    return (
        f"{result} is not what its job wrote. Delete it to have it made again. If the edit is "
        "yours, and you want it published, add --config use_edited_results=true"
    )


def _call(job: JobFile) -> None:
    """The function's type hints say what to make of each argument."""
    module, _, name = job.call.partition(":")
    function = getattr(import_module(module), name)
    kinds = get_type_hints(function)
    is_one = {own: kinds[own] in (Path, Path | None) for own in job.files}
    files = {own: paths[0] if is_one[own] else paths for own, paths in job.files.items()}
    arguments = {
        own: TypeAdapter(kinds[own]).validate_json(json.dumps(value))
        for own, value in (job.settings | files).items()
    }
    function(**arguments)


def _is_superseded(job: JobFile) -> bool:
    """A cluster's job outlives a killed Snakemake, but not the start of the next run."""
    own = os.environ.get(RUN_VARIABLE)
    return bool(own) and Path(job.root, RUN_FILE).read_text() != own


def _end_with_the_run(job: JobFile, snakemake: psutil.Process) -> None:
    try:
        while snakemake.status() != psutil.STATUS_ZOMBIE and not _is_superseded(job):
            time.sleep(WATCH_SECONDS)
    finally:  # `status` raises once the process is gone
        os._exit(1)


if __name__ == "__main__":
    collect_garbage_rarely()
    main(*sys.argv[1:])
