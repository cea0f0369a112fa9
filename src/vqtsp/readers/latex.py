"""Rows from the tables and matrices of a LaTeX source, such as a paper's supplement."""

import re

from vqtsp.readers.grid import Row, rows_of

_TABLE = r"(?:[pbBvV]?matrix|array|tabularx?|longtable)\*?"
_ARGUMENT = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}"  # with braces up to three deep
_LAYOUT = re.compile(
    "|".join(
        [
            r"(?<!\\)%.*",
            rf"(?<=\\begin)\{{(?:array|tabularx?|longtable)\*?\}}(?:\[\w\])?(?:{_ARGUMENT})+",
            r"(?:(?<=\\begin)|(?<=\\end))\{[\w*]+\}(?:\[[\w!]*\])?",
            r"\\(?:label|cline|cmidrule(?:\(\w*\))?|[hv]space\*?|setlength)" + f"(?:{_ARGUMENT})+",
            rf"\\multicolumn{_ARGUMENT}{_ARGUMENT}",
            r"(?<=\\\\)\[[-\d.]+\w\w\]",
            r"\\(?:left|right)(?![a-z]).",
        ]
    )
)
_END_OF_ROW = re.compile(r"\\\\|\\(?:begin|end|tabularnewline|caption|item)(?![a-z])\*?|\n\s*\n")
_MARKUP = re.compile(r"\\[a-zA-Z]+\*?|\\[,;!\[\]()]|(?<!\\)[{}$_]|\\")


def is_latex(text: str) -> bool:
    return bool(re.search(rf"\\begin\{{{_TABLE}\}}", text))


def latex_rows(text: str) -> list[Row]:
    """Captions and the prose between tables become rows of one cell, and so titles."""
    bare = _LAYOUT.sub(" ", text).replace(r"\infty", "inf")
    return rows_of(map(_cells, _END_OF_ROW.split(bare)))


def _cells(row: str) -> list[str]:
    cells = (_MARKUP.sub("", cell.replace("~", " ")) for cell in re.split(r"(?<!\\)&", row))
    return [" ".join(cell.split()).rstrip(" =") for cell in cells]
