"""A notebook's access to an output folder: read the data, publish figures and tables."""

import io
import json
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pandas as pd
from IPython.display import Image, Markdown, display
from matplotlib.figure import Figure

from vqtsp.files import write_text
from vqtsp.publishing import tables
from vqtsp.publishing.style import save_as

MOST_SHOWN_ROWS, SHOWN_DECIMALS = 120, 6
ROUNDING = 1e-9
CHANGES = "VQTSP_CHANGES"  # this variable has a line for each setting that is not the default
TABLES_ONLY = "VQTSP_TABLES_ONLY"  # with this variable in the environment, no figure is drawn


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

    def figure(self, name: str, figure: Figure) -> None:
        """Write a figure as PDF and PNG, and display it."""
        if TABLES_ONLY in os.environ:
            return
        files = [self.root / "figures" / f"{name}.{suffix}" for suffix in ("pdf", "png")]
        save_as(figure, files, os.environ.get(CHANGES, "").splitlines())
        show(figure)

    def table(
        self,
        name: str,
        table: pd.DataFrame,
        caption: str,
        as_markdown: Callable[[tables.Rows, str], str] = tables.as_markdown,
        as_latex: Callable[[tables.Rows, str], str] = tables.as_latex,
    ) -> None:
        """Write CSV, Markdown, LaTeX and HTML, and display the table unless it is very long.

        `as_markdown` and `as_latex` write those two from the rows and the caption.
        """
        rows = tables.cells(table)
        text = as_markdown(rows, caption)
        stem = self.root / "supplementary" / name
        write_text(f"{stem}.csv", tables.as_csv(rows))
        write_text(f"{stem}.md", text)
        write_text(f"{stem}.tex", as_latex(rows, caption))
        write_text(self.root / "results/html" / f"{stem.name}.html", tables.as_html(rows, caption))
        if len(table) > MOST_SHOWN_ROWS:
            text = f"{tables.markdown_text(caption)} Its {len(table)} rows are in `{name}.md`."
        display(Markdown(text), metadata={"table": name, "caption": caption})

    def data(self, name: str, table: pd.DataFrame) -> None:
        """Write a table that is too long to read, as CSV alone."""
        write_text(self.root / "supplementary" / f"{name}.csv", tables.as_csv(tables.cells(table)))

    def confirm(self, by_hand: float, table: str, column: str, row: dict[str, object]) -> None:
        """Display a number that was worked out in view, beside the published cell for it."""
        path = self.root / "supplementary" / f"{table}.csv"
        cells = pd.read_csv(path, dtype=str, keep_default_na=False)
        is_the_row = (cells[list(row)] == list(map(str, row.values()))).all(axis=1)
        if not is_the_row.any():
            say(f"Worked out here: **{by_hand:.6g}**. This configuration does not publish it.")
            return
        published, *_ = cells.loc[is_the_row, column]
        number, *_ = published.replace("−", "-").split() or ["nan"]
        last_digit = 10.0 ** -len(number.partition(".")[2])
        agrees = bool(abs(by_hand - float(number)) <= last_digit / 2 + ROUNDING)
        text = (
            f"Worked out here: **{by_hand:.6g}**. Published in `{table}.csv`, under “{column}”: "
            f"**{published}**. {'They agree.' if agrees else '**They differ.**'}"
        )
        display(Markdown(text), metadata={"agrees": agrees})


def say(text: str) -> None:
    """Display Markdown in the notebook."""
    display(Markdown(text))


def show(item: Figure | pd.DataFrame) -> None:
    """Display a figure or a table in the notebook, without publishing it."""
    if isinstance(item, pd.DataFrame):
        if len(item) > MOST_SHOWN_ROWS:
            say(f"This table has {len(item):,} rows, too many to show.")
        else:
            say(tables.as_markdown(tables.cells(item.round(SHOWN_DECIMALS))))
    elif TABLES_ONLY not in os.environ:
        preview = io.BytesIO()
        item.savefig(preview, format="png", dpi=120)
        display(Image(preview.getvalue()))
