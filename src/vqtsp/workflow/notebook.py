"""Execute a notebook with papermill, and store it without anything that varies between runs."""

import json
import os
import sys
import tempfile
from pathlib import Path
from typing import Any

import nbformat
import papermill
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager

from vqtsp.files import write_text

KERNEL = "vqtsp"
LONGEST_FOLDER = 70  # bytes. A socket's path may have 103 on macOS, and we add about 25


def run(source: Path, executed: Path, parameters: dict[str, Any]) -> None:
    """Execute `source` with these parameters, and write it with its outputs to `executed`."""
    with tempfile.TemporaryDirectory(dir=_short_folder()) as scratch:
        os.environ["IPYTHONDIR"] = scratch  # the user's start-up files stay out
        os.environ.pop("MPLBACKEND", None)
        notebook = papermill.execute_notebook(
            source,
            None,
            parameters=parameters,
            kernel_name=KERNEL,
            language="python",
            progress_bar=False,
            km=_own_kernel(Path(scratch)),
        )
    write_text(executed, nbformat.writes(_normalised(notebook)) + "\n")


def _short_folder() -> str:
    """The temporary folder, unless its path is too long to hold a socket."""
    usual = tempfile.gettempdir()
    return usual if len(os.fsencode(usual)) <= LONGEST_FOLDER else "/tmp"


def _own_kernel(scratch: Path) -> AsyncKernelManager:
    """This interpreter, whatever kernels are installed, on sockets that need no TCP port."""
    (scratch / KERNEL).mkdir()
    command = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    spec = {"argv": command, "display_name": KERNEL, "language": "python"}
    (scratch / KERNEL / "kernel.json").write_text(json.dumps(spec))
    return AsyncKernelManager(
        kernel_name=KERNEL,
        kernel_spec_manager=KernelSpecManager(kernel_dirs=[str(scratch)]),
        transport="ipc",
        ip=str(scratch / "socket"),
        connection_file=str(scratch / "connection.json"),
    )


def _normalised(notebook: nbformat.NotebookNode) -> nbformat.NotebookNode:
    notebook.metadata = {
        "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
        "language_info": {"name": "python"},
    }
    for index, cell in enumerate(notebook.cells):
        cell.id = f"cell-{index}"
        cell.metadata = {"tags": tags} if (tags := cell.metadata.get("tags")) else {}
        if cell.cell_type == "code":
            # Warnings name this machine's paths, and some come only on a first run.
            for output in cell.outputs:
                if output.get("name") == "stderr":
                    print(output.text, file=sys.stderr)
            cell.outputs = [output for output in cell.outputs if output.get("name") != "stderr"]
    return notebook
