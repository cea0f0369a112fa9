import os
import re
import shutil
import subprocess
import sys
from contextlib import contextmanager

import pytest

from vqtsp.project import PROJECT

PARTS = [
    "article",
    "src",
    "rules",
    "config",
    "profiles",
    "envs",
    "notebooks",
    "figures",
    "supplementary",
]


class Project:
    def __init__(self, folder):
        self.folder, self.out = folder, folder / "runs" / "smoke"
        for part in PARTS:
            shutil.copytree(PROJECT / part, folder / part)
        shutil.copy(PROJECT / "Snakefile", folder)

    def start(self, *arguments):
        return subprocess.Popen(
            [sys.executable, "-m", "snakemake", *arguments],
            cwd=self.folder,
            env=os.environ | {"PYTHONPATH": str(self.folder / "src")},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            start_new_session=True,
        )

    def run(self, *arguments, fails=False):
        process = self.start(*arguments)
        log = process.communicate()[0]
        assert bool(process.returncode) == fails, log
        return log

    def planned(self, *arguments):
        log = self.run("--dry-run", *arguments)
        counts = {rule: int(count) for rule, count in re.findall(r"^(\w+) +(\d+)$", log, re.M)}
        return {rule: count for rule, count in counts.items() if rule not in ("all", "total")}

    @contextmanager
    def edited(self, name):
        path = self.folder / name
        text, times = path.read_text(), path.stat()
        path.write_text(text + "\n# edited\n")
        yield
        path.write_text(text)
        os.utime(path, ns=(times.st_atime_ns, times.st_mtime_ns))


@pytest.fixture(scope="session")
def make_clone(tmp_path_factory):
    """Copy the project to a folder whose path has a space."""
    return lambda: Project(tmp_path_factory.mktemp("a clone"))
