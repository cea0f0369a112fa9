"""The documents say what the results are, whatever those are."""

import json
import re

import pytest
from pypdf import PdfReader

from vqtsp.article import prose
from vqtsp.project import PROJECT
from vqtsp.settings.config import load_config
from vqtsp.workflow import pdf
from vqtsp.workflow.catalogue import catalogue

CONFIG = load_config()
NOTEBOOKS = catalogue(CONFIG.instances.sizes, CONFIG.nmr.devices)


@pytest.mark.parametrize("name", ["replication", "supplement", "extensions"])
def test_a_committed_document_follows_from_the_committed_outputs(name, tmp_path):
    beyond = name == "extensions"
    notebooks = [own for own in NOTEBOOKS.values() if (own.target == "extensions") == beyond]
    pdf.run(PROJECT / f"article/{name}.typ", PROJECT, notebooks, tmp_path / "new.pdf")
    committed = PROJECT / f"supplementary/{name}.pdf"
    assert (tmp_path / "new.pdf").read_bytes() == committed.read_bytes()
    assert not re.search(rb"CreationDate|CreateDate", committed.read_bytes())


def test_the_article_says_on_its_first_page_what_the_data_are():
    pages = PdfReader(PROJECT / "supplementary/replication.pdf").pages
    first = " ".join(pages[0].extract_text().split())
    assert "The instances are ours" in first and "trajectories are emulated" in first
    assert "cannot judge" not in first
    assert 8 <= len(pages) <= 10


def test_no_result_is_typed_into_the_article():
    text = (PROJECT / "article/replication.typ").read_text("utf-8")
    text, _ = text.split("[References]")
    text = re.sub(r"\$.*?\$|//.*|\b(width|widths|inset|size): [^,)]*", "", text)
    text = re.sub(r"[\d.]+fr\b|\[\d\]|Eq\. \d+|City 0|\w+_\w+|fig\d", "", text)
    assert re.findall(r".{0,20}\d.{0,20}", text) == []


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_an_executed_notebook_asks_a_question_and_ends_on_a_computed_answer(name):
    cells = json.loads((PROJECT / f"notebooks/executed/{name}.ipynb").read_bytes())["cells"]
    assert re.match(r"# .*\?", "".join(cells[0]["source"]))
    last = cells[-1]["outputs"][-1]["metadata"]
    assert last["finding"] and re.search(r"\d", last["text"])


def row(claim, kind, verdict, note="", **more):
    return {"claim": claim, "kind": kind, "verdict": verdict, "note": note} | more


def test_the_abstract_follows_the_results():
    headline = [
        {"ansatz": "swap", "n": "5", "success, %": "12.0", "paper, %": "100"},
        {"ansatz": "swap", "n": "6", "success, %": "3.5", "paper, %": "95.5"},
        {"ansatz": "onehot", "n": "6", "success, %": "1", "paper, %": "58.5"},
    ]
    ledger = [
        row("a", "statistical", "differs"),
        row("b", "statistical", "inconclusive"),
        row("c", "statistical", "inconclusive"),
        row("d", "exact", "by construction"),
        row("e", "device", "not checkable"),
    ]
    assert prose.abstract({"headline": headline}, ledger) == (
        "At its best depth, our swap ansatz succeeds in 12.0 and 3.5% of runs at 5 and 6 cities, "
        "where the paper has 100 and 95.5%. Of the paper's 3 distinct statistical claims, 1 "
        "differs and 2 are inconclusive. Of the paper's 1 distinct exact statements, 1 holds by "
        "construction. Its 1 claims about devices could not be checked. What differs is “a”."
    )
    measured = prose.abstract({"headline": headline}, [*ledger, row("f", "device", "reproduced")])
    assert "claims about devices, 1 is reproduced and 1 is not checkable." in measured
    headline[0]["paper, %"] = ""
    assert prose.abstract({"headline": headline}, []).endswith(
        "at 5 and 6 cities. This run does not judge the paper's claims."
    )


def test_a_recording_is_not_called_emulated():
    lab, other = {"device": "lab", "data": "device"}, {"device": "x", "data": "emulated"}
    titles = {"lab": "Our magnet"}
    assert "ran nothing on a real device" in prose.nmr_origin([other], titles)
    assert prose.nmr_origin([lab], titles) == "The NMR data of Our magnet is a device's recording."
    assert prose.nmr_origin([lab, other], titles).endswith("the other devices is emulated.")


def test_unjudged_claims_are_counted_and_named():
    ledger = [row(name, "statistical", "not checkable", "Too few.") for name in "ab"]
    ledger.append(row("c", "statistical", "reproduced"))
    assert "cannot judge 2 of the 3" in prose.cannot_judge(ledger)
    assert prose.cannot_judge(ledger[2:]) == ""
    assert prose.not_checkable(ledger) == ["“a” and “b”. Too few."]


def test_what_differs_is_given_with_its_reason():
    ledger = [row(name, "statistical", "differs", "No setting fits.") for name in "abc"]
    ledger.append(row("d", "statistical", "reproduced", "It fits."))
    assert prose.differences(ledger) == ["What differs: “a”, “b” and 1 more. No setting fits."]
    assert prose.differences(ledger[3:]) == []
