"""Make Snakemake run a job again when its content calls for it, and only then.

Snakemake goes by dates. So each job has one more input, its *job file*, which job.py carries out.
If the job's outputs have the stamps that it would give them now, the rule marks that file as
`ancient`. If not, the file is written anew, and Snakemake finds an input newer than the outputs.
"""

import json
import os
import re
import secrets
import shutil
from collections.abc import Iterable, Mapping
from functools import cache, partial
from pathlib import Path
from typing import Any

from pydantic import BaseModel
from pydantic_core import to_jsonable_python

from vqtsp.errors import InputError
from vqtsp.files import require_writable_folder
from vqtsp.workflow.job import JobFile, not_its_own
from vqtsp.workflow.sources import notebook_sources, sources
from vqtsp.workflow.stamps import OutputFolder, digest, digest_of_file, is_published

# `compare` imports these only for what no job asks of it.
FOR_USERS = "vqtsp.tasks.divide", "vqtsp.tasks.summaries", "vqtsp.training.optimisers"


class JobFiles:
    """The jobs that one start of Snakemake considers.

    Args:
        root: The output folder.
        pathvars: What `<results>` and its like stand for in the rules.
        environment: Files that count as inputs of every job.
        takes_edited: Whether raw results may be used that their own job did not write.

    Attributes:
        planned: Each job so far, by the path of its file.
        stale: Those of them that must run, whatever else does.
    """

    def __init__(
        self,
        root: Path,
        pathvars: Mapping[str, str],
        environment: Iterable[str] = (),
        takes_edited: bool = False,
    ) -> None:
        self.folder, self._pathvars = OutputFolder(root), pathvars
        self._environment, self._takes_edited = list(environment), takes_edited
        self._home = Path(".snakemake", "jobs", digest(bytes(root.resolve())))
        self.planned: dict[str, JobFile] = {}
        self.stale: set[str] = set()
        # Many jobs share their files, which are looked at once.
        self._digest, self._content = cache(digest_of_file), cache(self.folder.content)
        self._require_writable = cache(require_writable_folder)

    def write(self, name: str, rule: Any, wildcards: Any) -> str:
        """The job file for these wildcards. `rule` is `rules.NAME`."""
        job = self._job_of(rule, wildcards)
        # Each has a folder of its own, since Snakemake lists a folder only once.
        file = self._home / f"{name}-{digest(json.dumps(job).encode())}" / "job.json"
        if str(file) not in self.planned:
            self.planned[str(file)] = job
            if not self.is_done(job):
                self.stale.add(str(file))
            if str(file) in self.stale or not file.exists():
                _write(file, job)
            if str(file) in self.stale:
                self._refuse_what_would_fail(job, file)
        return str(file)

    def is_done(self, job: JobFile) -> bool:
        """Whether the outputs are what the job would make. Snakemake adds the jobs after it."""
        reads = {name: self._content(name) for name in job.reads}
        stamps = {name: self.folder.stamp(name) for name in job.writes}
        if not all(own and (own.job, own.reads) == (job.key, reads) for own in stamps.values()):
            return False
        made = {name: own.content for name, own in stamps.items() if own}
        changed = [name for name in made if made[name] != self._content(name)]
        # Git puts committed files in their place, and those must not pass for ours.
        if any(map(is_published, changed)):
            return False
        if changed and not self._takes_edited:
            raise InputError(not_its_own(self.folder.root / changed[0]))
        return True

    def forget_other_runs(self) -> None:
        """Remove the job files that this run does not need."""
        for file in self._home.glob("*/job.json"):
            if str(file) not in self.planned:
                shutil.rmtree(file.parent, ignore_errors=True)

    def _job_of(self, rule: Any, wildcards: Any) -> JobFile:
        """A rule's named inputs, outputs and parameters are the arguments of its `call`.

        Three parameters are not. `plugins` adds modules to its sources, and `unused` removes some.
        `users_files` are inputs that Snakemake is not told of, as it refuses a date in the future.
        """
        settings = {
            key: value(wildcards) if callable(value) else value
            for key, value in rule.params.items()
        }
        call, plugins = settings.pop("call"), settings.pop("plugins", [])
        unused = (*settings.pop("unused", []), *FOR_USERS)
        code = sources(call.partition(":")[0], *plugins, unused=unused)
        named = {**dict(rule.input.items()), **dict(rule.output.items())}
        own_file = named.pop("job")
        files = {key: self._paths(value, wildcards) for key, value in named.items()}
        inputs = self._paths([each for each in rule.input if each is not own_file], wildcards)
        given = [path for path in inputs if not self.folder.name(path)]
        given += _flat(settings.pop("users_files", []))
        for notebook in (path for path in given if path.endswith(".ipynb")):
            code = [*code, *notebook_sources(Path(notebook))]
        digests = {path: self._digest(path) for path in sorted({*code, *given, *self._environment})}
        reads = list(filter(None, map(self.folder.name, inputs)))
        writes = list(filter(None, map(self.folder.name, self._paths(rule.output, wildcards))))
        identity = [call, settings, reads, writes, sorted(digests.values())]
        key = digest(json.dumps(identity, default=partial(self._describe, given=given)).encode())
        root, plain = str(self.folder.root), to_jsonable_python(settings)
        return JobFile(key, call, plain, files, root, digests, reads, writes, self._takes_edited)

    def _paths(self, item: Any, wildcards: Any) -> list[str]:
        """Fill in a rule's paths as Snakemake does."""
        if isinstance(item, str):
            return [str(item).format_map(dict(wildcards.items()))]
        if callable(item):
            paths = _flat(item(wildcards))
            return [re.sub(r"^<(\w+)>", lambda name: self._pathvars[name[1]], p) for p in paths]
        return [path for inner in item for path in self._paths(inner, wildcards)]

    def _describe(self, value: Any, given: list[str]) -> Any:
        """A setting as JSON can hold it. A path gets words that outlast a move or a respelling."""
        if isinstance(value, set | frozenset):  # whose order changes with the process
            return sorted(value)
        if not isinstance(value, Path):
            return dict(value) if isinstance(value, BaseModel) else to_jsonable_python(value)
        spelt = value.as_posix()
        if value.resolve() == self.folder.root.resolve():
            return "the output folder"
        if spelt in given:
            return self._digest(spelt)
        if any(file.startswith(f"{spelt}/") for file in given):
            return "a folder of inputs"
        return self.folder.name(spelt) or os.path.relpath(value.resolve())

    def _refuse_what_would_fail(self, job: JobFile, file: Path) -> None:
        for path in (self.folder.root / name for name in job.writes):
            self._require_writable(path.parent)
            if path.is_dir():
                raise InputError(f"cannot write {path}: it is a folder")
            if path.exists() and path.stat().st_mtime > file.stat().st_mtime:
                raise InputError(
                    f"{path} is out of date, but dated in the future, so Snakemake would keep it. "
                    "Delete it, or set the clock right"
                )


def _write(file: Path, job: JobFile) -> None:
    """The random word keeps Snakemake from knowing the file again by its checksum."""
    file.parent.mkdir(parents=True, exist_ok=True)
    word = secrets.token_hex(8)
    scratch = file.with_suffix(f".{word}")  # as in `write_text`, without its wait for the disk
    scratch.write_text(json.dumps({"job": job._asdict(), "word": word}))
    scratch.replace(file)


def _flat(paths: Any) -> list[str]:
    is_one = isinstance(paths, str | Path)
    return [str(paths)] if is_one else [path for inner in paths for path in _flat(inner)]
