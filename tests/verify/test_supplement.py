"""The checks that every release has, on a folder like those that earlier releases wrote."""

import re
import shutil

import pandas as pd
import pytest
from typer.testing import CliRunner

from vqtsp.cli.main import app
from vqtsp.project import PROJECT


@pytest.fixture
def folder(tmp_path):
    without = shutil.ignore_patterns("data", "records")
    copy = shutil.copytree(PROJECT / "supplementary", tmp_path / "copy", ignore=without)
    settings = copy / "settings.json"
    settings.write_text(settings.read_text().replace('"version": 2', '"version": 1'))
    return copy


def audit(folder):
    return CliRunner().invoke(app, ["audit", str(folder)])


def test_the_committed_supplement_passes(folder):
    result = audit(folder)
    assert (result.exit_code, "30 instances" in result.stdout) == (0, True), result.stdout
    assert "An earlier release wrote this folder" in result.stdout


@pytest.mark.parametrize(
    ("file", "pattern", "replacement", "message"),
    [
        (
            "table_s2.csv",
            r"(?m)^(3,\d+,\"\[\[0, )\d+",
            r"\g<1>9",
            r"table_s2.csv, row 4 \(instance 3\): distance \[0\]\[1\] is 9",
        ),
        ("table_s1.csv", r"(?m)^2,\d+", "2,7", "row 3 .*: the seed 7"),
        ("table_s3.csv", r'\]\]",\d+,', ']]",1,', "table_s3.csv, row 1 .*optimal length"),
        ("table_s3.csv", r', \[[\d, ]+\]\]"\n', ']"\n', "row 1 .*optimal tours"),
        ("table_s1.csv", r"(?m)^9,.*\n", "", "table_s1.csv, row 10: the instances"),
        ("table_s1.csv", r"\[\[0,", "[[zero,", "row 1 .*cannot be read"),
        (
            "table_s2.md",
            r"(?s)Instance 5.*?\*\* \| 0 \| ",
            r"\g<0>1",
            r"s2.md, row 6 \(instance 5\)",
        ),
        ("table_s1.md", r" = \d", " = 77", r"table_s1.md, row 1 \(instance 0\)"),
        ("table_s3.tex", r"\} 0 & ", "} 0 & 1", r"table_s3.tex, row 1 \(instance 0\)"),
        ("table_1.tex", "& 16 &", "& 15 &", "table_1.tex, row 1"),
        ("claims.md", r"\| differs", "| reproduced", "claims.md, row"),
        ("success_rates.csv", "swap,4,3,0,100,100", "swap,4,3,0,100,101", "rates.csv, row 1"),
        ("success_rates.csv", r"onehot,6,0,0,100,\d+", "onehot,6,0,0,100,0", "headline.csv, row 6"),
        ("nmr_setup.csv", r"optimal length,\d+", "optimal length,5", "nmr_setup.csv: the optimal"),
    ],
)
def test_a_fault_is_named_by_table_and_row(folder, file, pattern, replacement, message):
    text, count = re.subn(pattern, replacement, (folder / file).read_text("utf-8"), count=1)
    assert count
    (folder / file).write_text(text, "utf-8")
    result = audit(folder)
    assert result.exit_code == 1
    assert re.search(message, result.stdout), result.stdout


@pytest.mark.parametrize(("feasible", "status"), [(None, 0), (1, 0), (0.25, 1), (1.5, 1)])
def test_the_feasible_probability_is_optional_but_must_be_possible(folder, feasible, status):
    path = folder / "success_rates.csv"
    rates = pd.read_csv(path).drop(columns="mean_p_feasible", errors="ignore")
    if feasible:
        rates["mean_p_feasible"] = feasible
    rates.to_csv(path, index=False)
    assert audit(folder).exit_code == status


def test_a_missing_format_is_named(folder):
    (folder / "table_s3.tex").unlink()
    assert "table_s3.tex: the file is missing" in audit(folder).stdout
