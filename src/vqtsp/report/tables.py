"""One table as CSV, Markdown, LaTeX and HTML. Each is made from the CSV's cells alone."""

import csv
import html
import io
import re
from collections.abc import Sequence

import pandas as pd
from pylatexenc.latexencode import unicode_to_latex

Rows = Sequence[Sequence[str]]  # the header first
MATH_SUFFIX = "_formula"  # such a column holds our own LaTeX; every other cell stays text
WRAP_ABOVE = 24  # characters


def cells(table: pd.DataFrame) -> list[list[str]]:
    return [list(map(str, table.columns))] + [
        [_cell(value) for value in row] for row in table.itertuples(index=False)
    ]


def _cell(value: object) -> str:
    if isinstance(value, str):
        # A spreadsheet would run such text as a formula.
        risky = re.match(r"\s*[=+\-@]", value) and not re.fullmatch(r"[+-][\d.]+(e.?\d+)?", value)
        return "'" + value if risky else value
    if pd.isna(value):
        return ""
    return f"{value + 0:.10g}" if isinstance(value, float) else str(value)


def as_csv(rows: Rows) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


def _is_math(rows: Rows) -> list[list[bool]]:
    formulas = [name.endswith(MATH_SUFFIX) for name in rows[0]]
    return [[False] * len(formulas)] + [formulas] * (len(rows) - 1)


def markdown_text(text: str) -> str:
    # Brackets make a link only before "(" or with a definition, so JSON lists stay legible.
    special = r"[\\`*|$~&<]|(?<=\])\(|(?<![^\W_])_|_(?![^\W_])"
    return re.sub(special, r"\\\g<0>", " ".join(text.split()))


def markdown_rows(rows: Rows) -> list[str]:
    return [
        "| "
        + " | ".join(f"${c}$" if math else markdown_text(c) for c, math in zip(*pair, strict=True))
        + " |"
        for pair in zip(rows, _is_math(rows), strict=True)
    ]


def as_markdown(rows: Rows, caption: str = "") -> str:
    header, *body = markdown_rows(rows)
    lines = [header, "|" + "---|" * len(rows[0]), *body]
    return "\n".join([markdown_text(caption), "", *lines] if caption else lines) + "\n"


def latex_text(text: str) -> str:
    escaped = unicode_to_latex(" ".join(text.split()), unknown_char_warning=False)
    escaped = escaped.replace("|", r"\textbar{}")  # or the default font shows a dash
    # The row before ends in \\, which would take a leading [ or * as its own argument.
    return "{}" + escaped if escaped.startswith(("[", "*")) else escaped


def latex_rows(rows: Rows) -> list[str]:
    return [
        " & ".join(f"${c}$" if math else latex_text(c) for c, math in zip(*pair, strict=True))
        + r" \\"
        for pair in zip(rows, _is_math(rows), strict=True)
    ]


def as_latex(rows: Rows, caption: str) -> str:
    header, *body = latex_rows(rows)
    lines = [
        "% Needs the packages array, booktabs and longtable.",
        r"{\scriptsize\setlength{\tabcolsep}{3pt}",
        rf"\begin{{longtable}}{{{_latex_columns(rows)}}}",
        rf"\caption*{{{latex_text(caption)}}} \tabularnewline",
        r"\toprule",
        header,
        r"\midrule\endhead",
        *body,
        r"\bottomrule",
        r"\end{longtable}}",
    ]
    return "\n".join(lines) + "\n"


def _latex_columns(rows: Rows) -> str:
    """Long text wraps, in columns that share what the short ones leave of about 120 characters."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    longest = WRAP_ABOVE if sum(widths) + 2 * len(widths) < 120 else WRAP_ABOVE // 2
    wraps = [
        width > longest and not name.endswith(MATH_SUFFIX) and (width > WRAP_ABOVE or " " in name)
        for name, width in zip(rows[0], widths, strict=True)
    ]
    left = max(0.3, 1 - sum(w + 2 for w, wrap in zip(widths, wraps, strict=True) if not wrap) / 120)
    shares = [width**0.5 * wrap for width, wrap in zip(widths, wraps, strict=True)]
    ragged = r">{\raggedright\arraybackslash}p{\dimexpr %.2f\linewidth-6pt}"
    return "".join(ragged % (left * share / sum(shares)) if share else "l" for share in shares)


def as_html(rows: Rows, caption: str) -> str:
    table = pd.DataFrame(rows[1:], columns=rows[0]).to_html(index=False, border=0, justify="left")
    style = "body{font:14px sans-serif}td,th{padding:3px 8px;border-bottom:1px solid #ccc}"
    head = f'<!DOCTYPE html><meta charset="utf-8"><style>{style}</style>'
    return f"{head}<p>{html.escape(caption)}</p>{table}\n"
