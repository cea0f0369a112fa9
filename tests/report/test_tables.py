import pandas as pd
import pytest

from vqtsp.files import atomic
from vqtsp.paper.claims import find_claims
from vqtsp.paper.resources.count import resource_table
from vqtsp.paper.resources.report import agreement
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


def test_the_built_circuits_have_the_counts_of_table_1():
    counts = resource_table().query("n <= 7")
    claims = find_claims("formula")
    assert len(claims) == 10
    assert all(agreement(claim, counts).all() for claim in claims)


def test_a_failed_write_leaves_the_old_file(tmp_path):
    path = tmp_path / "table.csv"
    path.write_text("old")
    with pytest.raises(RuntimeError), atomic(path) as scratch:
        scratch.write_text("half")
        raise RuntimeError
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("table.csv", "old")]
