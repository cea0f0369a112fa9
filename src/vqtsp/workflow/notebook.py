"""Execute a notebook with papermill, and store it without anything that varies between runs."""

import io
import os
import re
import sys
import tempfile
from collections.abc import Sequence
from contextlib import redirect_stdout
from itertools import groupby
from pathlib import Path
from typing import Any

import matplotlib
import nbformat
import papermill
from IPython.core.displayhook import DisplayHook
from IPython.core.interactiveshell import InteractiveShell
from IPython.display import display
from IPython.utils.capture import capture_output
from matplotlib_inline.backend_inline import configure_inline_support
from nbformat.v4 import new_markdown_cell, new_output
from papermill.engines import Engine, papermill_engines
from traitlets.config import Config

from vqtsp.files import write_text
from vqtsp.project import PROJECT
from vqtsp.publishing.publisher import CHANGES
from vqtsp.publishing.style import not_the_defaults
from vqtsp.publishing.tables import markdown_text
from vqtsp.workflow.records import Checksum, Record

SHELL = {"HistoryManager": {"enabled": False}, "InteractiveShell": {"colors": "nocolor"}}
INLINE = "module://matplotlib_inline.backend_inline"  # Jupyter's own way to show pyplot's figures
PRINTED = "text/printed"
METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}


class Printed(io.TextIOBase):
    """Displays what a cell prints, which keeps it in order with the cell's other outputs."""

    def write(self, text: str) -> int:
        if text:
            display({PRINTED: text}, raw=True)
        return len(text)


class LastValue(DisplayHook):
    """Displays the value of a cell's last line, where a terminal would print it."""

    def write_output_prompt(self) -> None:
        """A notebook draws its own."""

    def write_format_data(self, format_dict: dict, md_dict: dict | None = None) -> None:
        display(format_dict, raw=True, metadata=md_dict)


class InThisProcess(Engine):
    """Runs the cells in an IPython shell. A kernel would import all the libraries once more.

    The notebook keeps what Jupyter would show. Only warnings and progress bars go to the job's log.
    """

    @classmethod
    def execute_managed_notebook(cls, manager: Any, kernel_name: str, **options: Any) -> None:
        shell = InteractiveShell.instance(config=Config(SHELL), displayhook_class=LastValue)
        shell.reset()
        matplotlib.use(INLINE)
        matplotlib.interactive(True)
        configure_inline_support(shell, INLINE)
        cells = (cell for cell in manager.nb.cells if cell.cell_type == "code")
        for count, cell in enumerate(cells, start=1):
            with capture_output(stdout=False, stderr=False) as captured, redirect_stdout(Printed()):
                result = shell.run_cell(cell.source, store_history=True)
            cell.execution_count, cell.outputs = count, _outputs(captured.outputs)
            if not result.success:
                print(*(each.get("text", "") for each in cell.outputs))  # with the traceback
            result.raise_error()


def _outputs(displayed: list[Any]) -> list[nbformat.NotebookNode]:
    outputs = []
    for is_printed, group in groupby(displayed, lambda each: PRINTED in each.data):
        if is_printed:
            text = _as_anywhere("".join(each.data[PRINTED] for each in group))
            outputs.append(new_output("stream", name="stdout", text=text))
            continue
        for each in group:
            texts = {k: _as_anywhere(v) for k, v in each.data.items() if k.startswith("text/")}
            outputs.append(
                new_output("display_data", each.data | texts, metadata=each.metadata or {})
            )
    return outputs


def _as_anywhere(text: str) -> str:
    """Without the addresses of objects, and with this machine's folders as a dot."""
    folders = {str(Path.cwd()), str(PROJECT), sys.prefix} - {"/"}
    for folder in sorted(folders, key=len, reverse=True):
        text = re.sub(rf"(?<![\w/.]){re.escape(folder)}\b", ".", text)
    return re.sub(r" at 0x[0-9a-f]+(?=>)", "", text)


papermill_engines.register("in this process", InThisProcess)


def run(
    source: Path,
    parameters: dict[str, Any],
    executed: Path,
    settings: dict[str, Any] | None = None,
    data: Sequence[Path] = (),
    record: Path | None = None,
    changes: Sequence[str] = (),
) -> None:
    """Execute `source` on the `data`, which were made with these `settings`, and record that."""
    os.environ[CHANGES] = "\n".join(changes)
    notebook = execute(source, parameters)
    notebook.metadata = METADATA
    for index, cell in enumerate(notebook.cells):
        tags = cell.metadata.get("tags", [])
        cell.id = f"cell-{index}"
        cell.metadata = {"tags": tags} if tags else {}
        if "injected-parameters" in tags:  # so that it runs where it lies
            cell.source = re.sub(r"(?m)^root = .*", 'root = "../.."', cell.source)
    note = f"*This is an executed copy. To keep a change, edit `notebooks/{source.name}`.*"
    if changes:
        note += f"\n\n**{markdown_text(not_the_defaults(changes))}**"
    notebook.cells.insert(0, new_markdown_cell(note, id="note"))
    write_text(executed, nbformat.writes(notebook) + "\n")
    if not record:
        return
    folder = Path(parameters["root"], "supplementary", "data")
    checksums = {path.relative_to(folder).as_posix(): Checksum.of(path) for path in data}
    own = {name: value for name, value in parameters.items() if name != "root"}
    written = Record(parameters=own, settings=settings or {}, data=checksums)
    write_text(record, written.model_dump_json(indent=1) + "\n")


def execute(source: Path, parameters: dict[str, Any]) -> nbformat.NotebookNode:
    """The notebook with its outputs. This changes the process's environment, so give it its own."""
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["IPYTHONDIR"] = scratch  # the user's start-up files stay out
        return papermill.execute_notebook(
            source,
            None,
            parameters=parameters,
            engine_name="in this process",
            kernel_name="python3",
            language="python",
            progress_bar=False,
        )
