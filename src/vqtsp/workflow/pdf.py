"""A document of article/, from the published figures, tables and notebooks."""

from pathlib import Path

from vqtsp.article.facts import gather_facts
from vqtsp.errors import InputError
from vqtsp.publishing.pdf import typeset
from vqtsp.workflow.catalogue import Notebook
from vqtsp.workflow.records import common_settings, read_record, record_faults, record_file


def run(source: Path, root: Path, notebooks: list[Notebook], pdf: Path) -> None:
    """Write `pdf` from what these notebooks published under `root`, with their data's settings."""
    folder = root / "supplementary"
    records = {each.name: read_record(record_file(folder, each.name)) for each in notebooks}
    if faults := list(record_faults(folder, records)):
        raise InputError("\n  ".join([f"{pdf.name} cannot rest on these data:", *faults]))
    settings = common_settings(records)
    items = {
        item.path: {"notebook": notebook.name, "caption": item.caption, "paper": item.paper}
        for notebook in notebooks
        for item in notebook.items
    }
    figures = {f"{path}.pdf": root / f"{path}.pdf" for path in items if path.startswith("figures/")}
    for sentence in typeset(source, gather_facts(root, items, settings), figures, pdf):
        print(f"Warning: {pdf.name} marks a sentence that the data do not bear out: {sentence}")
