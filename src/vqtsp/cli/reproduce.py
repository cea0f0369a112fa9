"""`vqtsp reproduce`."""

import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from vqtsp.project import PROJECT


def reproduce(
    context: typer.Context,
    out: Annotated[Path, typer.Option(help="The folder for results, figures and tables.")],
    smoke: Annotated[
        bool, typer.Option("--smoke", help="A tiny run, to try the machinery.")
    ] = False,
) -> None:
    """Run the whole workflow into a folder. Further arguments go to Snakemake."""
    out.mkdir(parents=True, exist_ok=True)
    fixed = [f"--snakefile={PROJECT / 'Snakefile'}", f"--directory={out.absolute()}"]
    tiny = ["--configfile", str(PROJECT / "config" / "smoke.yaml")] if smoke else []
    # Snakemake changes into the folder. The user's relative paths must keep their meaning.
    os.environ["VQTSP_STARTED_IN"] = str(Path.cwd())
    if paths := os.environ.get("PYTHONPATH"):
        absolute = (str(Path(path).absolute()) for path in paths.split(os.pathsep))
        os.environ["PYTHONPATH"] = os.pathsep.join(absolute)
    os.execv(sys.executable, [sys.executable, "-m", "snakemake", *context.args, *fixed, *tiny])
