import pandas as pd

from vqtsp.publishing import tables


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
