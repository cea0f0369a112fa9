"""One table as CSV, Markdown, LaTeX and HTML. Each is made from the CSV's cells alone."""

import csv
import html
import io
import re
from collections.abc import Callable, Sequence
from pathlib import Path

import pandas as pd
from pylatexenc.latexencode import unicode_to_latex

Rows = Sequence[Sequence[str]]  # the header first
MATH_SUFFIX = "_formula"  # such a column holds our own LaTeX; every other cell stays text
# The widths of a LaTeX table, in characters.
WRAP_ABOVE = 24
LINE_WIDTH = 120
COLUMN_GAP = 2
LEAST_WRAPPED_SHARE = 0.3  # of the line, for all the wrapped columns together


def cells(table: pd.DataFrame) -> list[list[str]]:
    """Turn a table into rows of text, with the header first."""
    body = [list(map(_cell, row)) for row in table.itertuples(index=False)]
    return [list(map(str, table.columns)), *body]


def _cell(value: object) -> str:
    if isinstance(value, str):
        # A spreadsheet would run such text as a formula.
        risky = re.match(r"\s*[=+\-@]", value) and not re.fullmatch(r"[+-][\d.]+(e.?\d+)?", value)
        return "'" + value if risky else value
    if pd.isna(value):
        return ""
    # Adding 0 turns -0.0 into 0.0.
    return f"{value + 0:.10g}" if isinstance(value, float) else str(value)


def as_csv(rows: Rows) -> str:
    """Write the rows as CSV, with the same line ends on every system."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


def read_table(path: Path) -> list[list[str]]:
    """The rows of a CSV file as text, even after a spreadsheet or git has saved it again."""
    csv.field_size_limit(2**31 - 1)  # the most that csv allows everywhere: tours can be very many
    return [row for row in csv.reader(io.StringIO(path.read_text("utf-8-sig"))) if row]


def _typeset(rows: Rows, escape: Callable[[str], str]) -> list[list[str]]:
    """Put the cells of a column of formulas between dollar signs, and escape all the others."""

    def typeset(column: str, cell: str) -> str:
        return f"${cell}$" if column.endswith(MATH_SUFFIX) else escape(cell)

    header, *body = rows
    return [list(map(escape, header))] + [list(map(typeset, header, row)) for row in body]


def markdown_text(text: str) -> str:
    """Put text on one line, and escape what Markdown would take for markup."""
    # Brackets make a link only before "(" or with a definition, so JSON lists stay legible.
    special = r"[\\`*|$~&<]|(?<=\])\(|(?<![^\W_])_|_(?![^\W_])"
    return re.sub(special, r"\\\g<0>", " ".join(text.split()))


def markdown_rows(rows: Rows) -> list[str]:
    """Give one line of Markdown for each row, without the rule under the header."""
    return ["| " + " | ".join(row) + " |" for row in _typeset(rows, markdown_text)]


def as_markdown(rows: Rows, caption: str = "") -> str:
    """Write a Markdown table, under its caption if it has one."""
    columns, *_ = rows
    header, *body = markdown_rows(rows)
    lines = [header, "|" + "---|" * len(columns), *body]
    return "\n".join([markdown_text(caption), "", *lines] if caption else lines) + "\n"


def latex_text(text: str) -> str:
    """Put text on one line, and escape it for a cell of a LaTeX table."""
    escaped = unicode_to_latex(" ".join(text.split()), unknown_char_warning=False)
    escaped = escaped.replace("|", r"\textbar{}")  # or the default font shows a dash
    # The row before ends in \\, which would take a leading [ or * as its own argument.
    return "{}" + escaped if escaped.startswith(("[", "*")) else escaped


def latex_rows(rows: Rows) -> list[str]:
    """Give one line of LaTeX for each row, without the rules and the environment."""
    return [" & ".join(row) + r" \\" for row in _typeset(rows, latex_text)]


def as_latex(rows: Rows, caption: str) -> str:
    """Write a longtable in small type, to be included in a document."""
    return longtable(latex_rows(rows), _latex_columns(rows), caption)


def longtable(lines: list[str], columns: str, caption: str) -> str:
    """Put lines of LaTeX, with the header first, into a table with these column specifiers."""
    header, *body = lines
    whole = [
        "% Needs the packages array, booktabs and longtable.",
        r"{\scriptsize\setlength{\tabcolsep}{3pt}",
        rf"\begin{{longtable}}{{{columns}}}",
        rf"\caption*{{{latex_text(caption)}}} \tabularnewline",
        r"\toprule",
        header,
        r"\midrule\endhead",
        *body,
        r"\bottomrule",
        r"\end{longtable}}",
    ]
    return "\n".join(whole) + "\n"


def _latex_columns(rows: Rows) -> str:
    """Specify the columns. Those with long text wrap, and share the room that the rest leave."""
    header, *_ = rows
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    crowded = sum(widths) + COLUMN_GAP * len(widths) >= LINE_WIDTH
    shares, taken = [], 0
    for name, width in zip(header, widths, strict=True):
        # In a crowded table, a heading of several words wraps sooner.
        longest = WRAP_ABOVE // 2 if crowded and " " in name else WRAP_ABOVE
        if width > longest and not name.endswith(MATH_SUFFIX):
            shares.append(width**0.5)  # the root keeps one long column from squeezing the others
        else:
            shares.append(0)
            taken += width + COLUMN_GAP
    left = max(LEAST_WRAPPED_SHARE, 1 - taken / LINE_WIDTH)
    ragged = r">{\raggedright\arraybackslash}p{\dimexpr %.2f\linewidth-6pt}"
    return "".join(ragged % (left * share / sum(shares)) if share else "l" for share in shares)


def as_html(rows: Rows, caption: str) -> str:
    """Write a web page that holds just the caption and the table."""
    header, *body = rows
    table = pd.DataFrame(body, columns=header).to_html(index=False, border=0, justify="left")
    style = "body{font:14px sans-serif}td,th{padding:3px 8px;border-bottom:1px solid #ccc}"
    head = f'<!DOCTYPE html><meta charset="utf-8"><style>{style}</style>'
    return f"{head}<p>{html.escape(caption)}</p>{table}\n"
