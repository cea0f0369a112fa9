"""A document of article/, from the published figures, tables and notebooks."""

from pathlib import Path

from vqtsp.article.facts import gather_facts
from vqtsp.errors import InputError
from vqtsp.publishing.pdf import Quoted, typeset
from vqtsp.workflow.catalogue import Notebook
from vqtsp.workflow.records import (
    Settings,
    common_settings,
    read_record,
    record_faults,
    record_file,
)


def run(source: Path, root: Path, notebooks: list[Notebook], pdf: Path) -> None:
    """Write `pdf` from what these notebooks published under `root`, with their data's settings."""
    for sentence in make(source, root, notebooks, pdf).unfounded:
        print(f"Warning: {pdf.name} marks a sentence that the data do not bear out: {sentence}")


def make(source: Path, root: Path, notebooks: list[Notebook], pdf: Path) -> Quoted:
    settings = checked_settings(root, notebooks, pdf)
    items = {
        item.path: {"notebook": notebook.name, "caption": item.caption, "paper": item.paper}
        for notebook in notebooks
        for item in notebook.items
    }
    figures = {f"{path}.pdf": root / f"{path}.pdf" for path in items if path.startswith("figures/")}
    return typeset(source, gather_facts(root, items, settings), figures, pdf)


def checked_settings(root: Path, notebooks: list[Notebook], document: Path) -> Settings:
    """The settings behind the notebooks' data, which must be as recorded, and of one run."""
    folder = root / "supplementary"
    records = {each.name: read_record(record_file(folder, each.name)) for each in notebooks}
    if faults := list(record_faults(folder, records)):
        raise InputError("\n  ".join([f"{document.name} cannot rest on these data:", *faults]))
    return common_settings(records)
