"""A notebook's access to an output folder: read the data, publish figures and tables."""

import io
import json
from pathlib import Path
from types import ModuleType
from typing import Any

import pandas as pd
from IPython.display import Image, Markdown, display
from matplotlib.figure import Figure

from vqtsp.files import write_text
from vqtsp.publishing import tables
from vqtsp.publishing.images import save_figure

SHOWN_ROWS, SHOWN_DECIMALS = 12, 6
TABLES_ONLY = "tables-only"  # with this file in the output folder, no figure is drawn


class Publisher:
    """A notebook's output folder. It reads supplementary/data/, and writes figures and tables."""

    def __init__(self, root: str | Path) -> None:
        self.root = Path(root)

    def read(self, name: str, **options: Any) -> Any:
        """Read a file of the data: JSON as it is, or CSV as a table, with pandas's options."""
        path = self.root / "supplementary" / "data" / name
        if path.suffix == ".json":
            return json.loads(path.read_bytes())
        return pd.read_csv(path, **options)

    def figure(self, name: str, figure: Figure, data: pd.DataFrame | None = None) -> None:
        """Write a figure as PDF and PNG. Display it, after the `data` that it is drawn from."""
        if (self.root / TABLES_ONLY).exists():
            return
        for suffix in ("pdf", "png"):
            save_figure(figure, self.root / "figures" / f"{name}.{suffix}")
        if data is not None:
            show(data)
        show(figure)

    def table(
        self,
        name: str,
        table: pd.DataFrame,
        caption: str,
        shown: int | None = None,
        layout: ModuleType = tables,
    ) -> None:
        """Write CSV, Markdown, LaTeX and HTML, and display the first `shown` rows, or all.

        `layout` is the module whose `as_markdown` and `as_latex` write those two.
        """
        rows = tables.cells(table)
        stem = self.root / "supplementary" / name
        write_text(f"{stem}.csv", tables.as_csv(rows))
        write_text(f"{stem}.md", layout.as_markdown(rows, caption))
        write_text(f"{stem}.tex", layout.as_latex(rows, caption))
        write_text(
            self.root / "results/html" / f"{Path(name).name}.html", tables.as_html(rows, caption)
        )
        text = layout.as_markdown(rows if shown is None else rows[: shown + 1], caption)
        display(Markdown(text), metadata={"table": name, "caption": caption})

    def data(self, name: str, table: pd.DataFrame) -> None:
        """Write a table that is too long to read, as CSV alone."""
        write_text(self.root / "supplementary" / f"{name}.csv", tables.as_csv(tables.cells(table)))


def say(text: str) -> None:
    """Display Markdown in the notebook."""
    display(Markdown(text))


def answer(topic: str, text: str) -> None:
    """Display a finding in Markdown, marked so that the documents in article/ can quote it."""
    display(Markdown(text), metadata={"finding": topic, "text": text})


def show(item: Figure | pd.DataFrame) -> None:
    """Display a figure or a table in the notebook, without publishing it. A long table is cut."""
    if isinstance(item, pd.DataFrame):
        text = tables.as_markdown(tables.cells(item.head(SHOWN_ROWS).round(SHOWN_DECIMALS)))
        if len(item) > SHOWN_ROWS:
            text += f"\nThese are the first {SHOWN_ROWS} of {len(item):,} rows."
        say(text)
    else:
        preview = io.BytesIO()
        item.savefig(preview, format="png", dpi=120)
        display(Image(preview.getvalue()))
