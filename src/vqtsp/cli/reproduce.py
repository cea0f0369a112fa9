"""`vqtsp reproduce`."""

import os
from pathlib import Path
from typing import Annotated

from typer import Context, Option

from vqtsp.files import require_writable_folder
from vqtsp.project import PROJECT


def reproduce(
    context: Context,
    out: Annotated[Path, Option(help="Write the results, figures and tables to this folder.")],
    smoke: Annotated[bool, Option("--smoke", help="Try the machinery on a tiny run.")] = False,
) -> None:
    """Run the whole workflow into a folder. Further arguments go to Snakemake."""
    from vqtsp.workflow.launch import launch

    require_writable_folder(out / ".snakemake")
    out.mkdir(parents=True, exist_ok=True)
    fixed = [f"--snakefile={PROJECT / 'Snakefile'}", f"--directory={out.absolute()}"]
    tiny = ["--configfile", str(PROJECT / "config" / "smoke.yaml")] if smoke else []
    # Snakemake changes into the folder. The user's relative paths must keep their meaning.
    os.environ["VQTSP_STARTED_IN"] = str(Path.cwd())
    if paths := os.environ.get("PYTHONPATH"):
        absolute = (str(Path(path).absolute()) for path in paths.split(os.pathsep))
        os.environ["PYTHONPATH"] = os.pathsep.join(absolute)
    launch([*context.args, *fixed, *tiny], out)
