"""The supplement's index: each item of the paper, with our file, its notebook and its rule."""

from pathlib import Path

from vqtsp.files import write_text
from vqtsp.settings.instances import InstanceOrigin
from vqtsp.workflow.catalogue import Item, Notebook, catalogue

HEAD = """# Supplement

An independent reproduction of arXiv:2605.00739, on its own instances. Tables come as CSV, Markdown
and LaTeX, and figures as PNG and PDF. `vqtsp audit` checks this folder, with the help of
[settings.json](settings.json). The workflow writes this index.
"""
COLUMNS = "| in the paper | our file | what it shows | notebook | rule |\n|---|---|---|---|---|"


def _row(notebook: Notebook, item: Item) -> str:
    file = f"[{item.path.partition('/')[2]}](../{item.files[0]})"
    executed = f"[{notebook.name}](../notebooks/executed/{notebook.name}.ipynb)"
    return f"| {item.paper} | {file} | {item.caption} | {executed} | `render_{notebook.name}` |"


def run(origin: InstanceOrigin, index: Path, settings: Path) -> None:
    notebooks, lines = catalogue(origin.counts), [HEAD]
    for target in dict.fromkeys(notebook.target for notebook in notebooks):
        rows = [_row(nb, item) for nb in notebooks if nb.target == target for item in nb.items]
        lines += [f"## Target `{target}`\n", COLUMNS, *rows, ""]
    write_text(index, "\n".join(lines))
    write_text(settings, origin.model_dump_json(indent=1) + "\n")
