"""The explorer, from the published tables and the article's abstract."""

import json
import tempfile
from pathlib import Path

from vqtsp.explorer.bundle import bundled
from vqtsp.explorer.content import gather_content
from vqtsp.files import write_text
from vqtsp.settings.base import Section, with_paths
from vqtsp.settings.instances import Instances
from vqtsp.settings.tasks import Sweep
from vqtsp.settings.training import Recipe
from vqtsp.workflow import pdf
from vqtsp.workflow.catalogue import Notebook

RERUN_OPTIONS = "--config results/sweep/configuration.json --out . "


class SweepSettings(Section):
    """What `vqtsp rerun` needs to repeat a run. It is a configuration in its own right."""

    seed: int
    instances: Instances
    training: Recipe
    sweep: Sweep


def run(
    source: Path,
    root: Path,
    notebooks: list[Notebook],
    sweep: SweepSettings,
    page: Path,
    configuration: Path,
) -> None:
    """`source` is the text of the article, or of the plain report, which has no abstract."""
    with tempfile.TemporaryDirectory() as scratch:
        abstract = pdf.make(source, root, notebooks, Path(scratch, "article.pdf")).abstract
    published = {Path(item.path).stem for each in notebooks for item in each.items}
    settings = pdf.checked_settings(root, notebooks, page)
    options = "" if abstract else RERUN_OPTIONS
    content = gather_content(root / "supplementary", published, settings, options)
    write_text(page, bundled(content | {"abstract": abstract}))
    stored = with_paths(sweep, Path.absolute).model_dump(mode="json")
    write_text(configuration, json.dumps(stored, indent=1) + "\n")
