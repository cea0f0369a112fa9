import pandas as pd

from vqtsp.publishing import tables
from vqtsp.publishing.markup import blocks
from vqtsp.publishing.tables import markdown_text


def test_markdown_becomes_plain_pieces():
    name = "*a* `b` <i> $c$ #import [d](e) _f_ \\"
    first, inner = blocks(f"- x **y**\n  - {markdown_text(name)}")
    assert [(piece["text"], piece["strong"]) for piece in first["pieces"]] == [
        ("x ", False),
        ("y", True),
    ]
    assert (first["depth"], inner["depth"]) == (1, 2)
    assert inner["pieces"] == [{"text": name, "strong": False, "em": False}]


def test_text_stays_text_in_every_format():
    texts = ["=1+1", "-2.5", "a|b\n<i>", r"50% \input{x} & $y_1$", "[a](b)"]
    rows = tables.cells(pd.DataFrame({"name": texts}))
    assert tables.as_csv(rows).startswith("name\n'=1+1\n-2.5\n")
    assert tables.markdown_rows(rows)[3:] == [
        r"| a\|b \<i> |",
        r"| 50% \\input{x} \& \$y_1\$ |",
        r"| [a]\(b) |",
    ]
    assert tables.latex_rows(rows)[4:] == [
        r"50\% {\textbackslash}input\{x\} \& \$y\_1\$ \\",
        r"{}[a](b) \\",
    ]
