"""The PDFs and the explorer, from the published figures, tables and notebooks."""

import json
import tempfile
from pathlib import Path

from vqtsp.article import gather_facts
from vqtsp.errors import InputError
from vqtsp.explorer.bundle import bundled
from vqtsp.explorer.content import gather_content
from vqtsp.files import write_text
from vqtsp.publishing.pdf import Quoted, typeset
from vqtsp.settings.base import Section, with_paths
from vqtsp.settings.instances import Instances
from vqtsp.settings.training import Recipe, Sweep
from vqtsp.workflow.catalogue import Notebook
from vqtsp.workflow.records import Settings, common_settings, read_record, record_faults

RERUN_OPTIONS = "--config results/sweep/configuration.json --out . "


def typeset_pdf(source: Path, root: Path, notebooks: list[Notebook], pdf: Path) -> None:
    """Write `pdf` from what these notebooks published under `root`, with their data's settings."""
    settings = _checked_settings(root, notebooks, pdf)
    for sentence in _typeset(source, root, notebooks, settings, pdf).unfounded:
        print(f"Warning: {pdf.name} marks a sentence that the data do not bear out: {sentence}")


def _typeset(
    source: Path, root: Path, notebooks: list[Notebook], settings: Settings, pdf: Path
) -> Quoted:
    items = {
        item.path: {"notebook": notebook.name, "caption": item.caption, "paper": item.paper}
        for notebook in notebooks
        for item in notebook.items
    }
    figures = {f"{path}.pdf": root / f"{path}.pdf" for path in items if path.startswith("figures/")}
    return typeset(source, gather_facts(root, items, settings), figures, pdf)


def _checked_settings(root: Path, notebooks: list[Notebook], document: Path) -> Settings:
    """The settings behind the notebooks' data, which must be as recorded, and of one run."""
    folder = root / "supplementary"
    records = {each.name: read_record(folder, each.name) for each in notebooks}
    if faults := list(record_faults(folder, records)):
        raise InputError("\n  ".join([f"{document.name} cannot rest on these data:", *faults]))
    return common_settings(records)


class SweepSettings(Section):
    """What `vqtsp rerun` needs to repeat a run. It is a configuration in its own right."""

    seed: int
    instances: Instances
    training: Recipe
    sweep: Sweep


def build_explorer(
    source: Path,
    root: Path,
    notebooks: list[Notebook],
    sweep: SweepSettings,
    page: Path,
    configuration: Path,
) -> None:
    """`source` is the text of the article, or of the plain report, which has no abstract."""
    settings = _checked_settings(root, notebooks, page)
    with tempfile.TemporaryDirectory() as scratch:
        pdf = Path(scratch, "article.pdf")
        abstract = _typeset(source, root, notebooks, settings, pdf).abstract
    published = {Path(item.path).stem for each in notebooks for item in each.items}
    options = "" if abstract else RERUN_OPTIONS
    content = gather_content(root / "supplementary", published, settings, options)
    write_text(page, bundled(content | {"abstract": abstract}))
    stored = with_paths(sweep, Path.absolute).model_dump(mode="json")
    write_text(configuration, json.dumps(stored, indent=1) + "\n")
