"""One run of the workflow: what is done before its first job, and after its last."""

import json
import os
import secrets
import shlex
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from vqtsp.errors import InputError
from vqtsp.files import require_writable_folder, write_text
from vqtsp.workflow import publication
from vqtsp.workflow.catalogue import caption_file
from vqtsp.workflow.job import RUN_FILE, RUN_VARIABLE
from vqtsp.workflow.job_files import JobFiles
from vqtsp.workflow.plan import Plan
from vqtsp.workflow.provenance import record_provenance


class WorkflowRun:
    """`warn` shows a text to the user, and `given` is Snakemake's `ConfigSettings`."""

    def __init__(self, plan: Plan, jobs: JobFiles, given: Any, warn: Callable[[str], None]) -> None:
        self._plan, self._jobs, self._given, self._warn = plan, jobs, given, warn
        # Snakemake's own lock outlives a killed run, and blocks the next. This one ends with it.
        self._lock = FileLock(plan.results / ".lock")
        self._is_a_clusters_job = RUN_VARIABLE in os.environ
        self._working_folder = Path.cwd()

    def begin(self, wanted: Iterable[str]) -> None:
        """Take the folder, and remove the published files that no target has `wanted`."""
        root, folder = self._plan.root, self._jobs.folder
        require_writable_folder(self._plan.results)
        self._plan.results.mkdir(parents=True, exist_ok=True)
        try:
            self._lock.acquire(blocking=False)
        except Timeout:
            raise InputError(f"another run of the workflow is writing to {root}") from None
        os.environ[RUN_VARIABLE] = secrets.token_hex(8)
        write_text(root / RUN_FILE, os.environ[RUN_VARIABLE])
        self._jobs.forget_other_runs()
        record_provenance(self._plan.results, self._plan.config)
        for notebook in self._plan.notebooks.values():
            for item in notebook.items:
                write_text(caption_file(self._plan.results, item), item.caption + "\n")
        if self._jobs.planned:  # a target that makes nothing removes nothing
            names = {folder.name(path) or path for path in wanted}
            removed, left = publication.no_longer_made(folder, names, self._plan.users_paths())
            for name in removed:
                (root / name).unlink()
                folder.void(name)
            self._name("Removed what this configuration no longer makes", removed)
            self._name("No longer made, but edited or in use, so left", left)

    def end(self) -> None:
        """Say what is out of date. Snakemake has no hook for a run with nothing to do."""
        jobs, has_begun = self._jobs, self._lock.is_locked
        is_a_dry_run = bool(jobs.stale) and not has_begun
        if self._is_a_clusters_job or is_a_dry_run or not jobs.planned:
            return
        os.chdir(self._working_folder)  # by now, Snakemake has left its `--directory`
        keys = {name: job.key for job in jobs.planned.values() for name in job.writes}
        stamps = jobs.folder.stamps()
        renewed = {name for name in keys if name in stamps and stamps[name].job == keys[name]}
        if has_begun:
            publication.record_digests(jobs.folder)
        notebooks = self._plan.notebooks.values()
        behind = publication.left_behind(jobs.folder, self._plan.config, notebooks, renewed)
        if notice := publication.post_notice(self._plan.root, behind, self._renewing(behind)):
            self._warn(notice)
        if unmade := len(keys.keys() - renewed):
            self._warn(f"Warning: no job has renewed {unmade} files of this target. Run it again.")

    def _renewing(self, names: list[str]) -> str:
        """The command that makes these published files again."""
        kinds = {
            "extensions" if "/ext" in name else "original" if "/original" in name else "all"
            for name in names
        }
        files = [os.path.relpath(file) for file in self._given.configfiles]
        changes = [f"{name}={json.dumps(value)}" for name, value in self._given.config.items()]
        start = ["./reproduce"]
        if "VQTSP_STARTED_IN" in os.environ:
            start, files = ["vqtsp", "reproduce", f"--out={Path.cwd()}"], self._given.configfiles
        options = ["--configfile", *files] * bool(files) + ["--config", *changes] * bool(changes)
        return shlex.join(map(str, [*start, *sorted(kinds), *options]))

    def _name(self, text: str, names: list[str]) -> None:
        if names:
            self._warn(f"{text}: {', '.join(str(self._plan.root / name) for name in names)}")
