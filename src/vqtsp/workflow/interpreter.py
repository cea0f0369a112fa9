"""Which Python runs the jobs."""

import os
import shlex
import sys
from pathlib import Path

import vqtsp
from vqtsp.workflow.warm import FOLDER_VARIABLE


def job_command(in_conda: bool) -> str:
    """The start of the shell command that calls a stage.

    A conda environment holds the libraries, and borrows this package through a link. The package's
    own folder would not do: in an install, it would bring this Python's libraries along.
    """
    if not in_conda:
        socket = f'"$(printenv {FOLDER_VARIABLE})/$PPID"'
        return f"{shlex.quote(sys.executable)} -m vqtsp.workflow.warm {socket}"
    link, package = Path(".snakemake/package/vqtsp").absolute(), Path(vqtsp.__file__).parent
    if link.resolve() != package.resolve():
        link.parent.mkdir(parents=True, exist_ok=True)
        link.unlink(missing_ok=True)
        link.symlink_to(package, target_is_directory=True)
    paths = filter(None, [str(link.parent), os.environ.get("PYTHONPATH")])
    return f"PYTHONPATH={shlex.quote(os.pathsep.join(paths))} python -m vqtsp.workflow.job"
