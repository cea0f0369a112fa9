"""A document of article/, from the published figures, tables and notebooks."""

from pathlib import Path
from typing import Any

from vqtsp.article.facts import gather_facts
from vqtsp.publishing.pdf import typeset
from vqtsp.workflow.catalogue import Notebook


def run(
    source: Path, root: Path, notebooks: list[Notebook], settings: dict[str, Any], pdf: Path
) -> None:
    """Write `pdf` from what these notebooks published under `root`."""
    items = {
        item.path: {"notebook": notebook.name, "caption": item.caption, "paper": item.paper}
        for notebook in notebooks
        for item in notebook.items
    }
    figures = {f"{path}.pdf": root / f"{path}.pdf" for path in items if path.startswith("figures/")}
    typeset(source, gather_facts(root, items, settings), figures, pdf)
