"""A notebook's access to an output folder: read raw results, publish figures and tables."""

import io
import json
from pathlib import Path
from typing import Any

import pandas as pd
from IPython.display import Image, Markdown, display
from matplotlib.figure import Figure

from vqtsp.files import write_text
from vqtsp.report import tables
from vqtsp.report.images import save_figure


class Publisher:
    def __init__(self, root: str | Path) -> None:
        self.root = Path(root)
        self.results = self.root / "results"

    def read(self, name: str, **options: Any) -> Any:
        path = self.results / name
        if path.suffix == ".json":
            return json.loads(path.read_bytes())
        return pd.read_csv(path, **options)

    def figure(self, name: str, figure: Figure) -> None:
        for suffix in ("pdf", "png"):
            save_figure(figure, self.root / "figures" / f"{name}.{suffix}")
        show(figure)

    def table(self, name: str, table: pd.DataFrame, caption: str, shown: int | None = None) -> None:
        """Write the three formats, and display the first `shown` rows, or all."""
        rows, stem = tables.cells(table), self.root / "supplementary" / name
        write_text(f"{stem}.csv", tables.as_csv(rows))
        write_text(f"{stem}.md", tables.as_markdown(rows, caption))
        write_text(f"{stem}.tex", tables.as_latex(rows, caption))
        write_text(self.results / "html" / f"{Path(name).name}.html", tables.as_html(rows, caption))
        say(tables.as_markdown(rows if shown is None else rows[: shown + 1], caption))

    def data(self, name: str, table: pd.DataFrame) -> None:
        """A table that is too long to read, as CSV alone."""
        write_text(self.root / "supplementary" / f"{name}.csv", tables.as_csv(tables.cells(table)))


def say(text: str) -> None:
    display(Markdown(text))


def show(item: Figure | pd.DataFrame) -> None:
    if isinstance(item, pd.DataFrame):
        say(tables.as_markdown(tables.cells(item)))
    else:
        preview = io.BytesIO()
        item.savefig(preview, format="png", dpi=120)
        display(Image(preview.getvalue()))
