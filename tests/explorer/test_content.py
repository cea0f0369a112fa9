import json
import re
import shutil

import pytest

from vqtsp.errors import InputError
from vqtsp.explorer.bundle import bundled
from vqtsp.project import PROJECT
from vqtsp.settings.config import load_config
from vqtsp.workflow import documents
from vqtsp.workflow.catalogue import catalogue

COMMITTED = PROJECT / "supplementary/explorer.html"


@pytest.fixture(scope="module")
def content():
    return json.loads(
        re.search(r'type="application/json">(.*?)</script>', COMMITTED.read_text("utf-8"))[1]
    )


@pytest.mark.slow
def test_the_committed_page_follows_from_the_committed_data(tmp_path):
    config = load_config()
    notebooks = catalogue(config.instances.sizes, config.nmr.devices).values()
    sweep = documents.SweepSettings.parse(
        {name: getattr(config, name) for name in documents.SweepSettings.model_fields}
    )
    ours = [each for each in notebooks if each.target != "extensions"]
    page, stored = tmp_path / "page.html", tmp_path / "sweep.json"
    documents.build_explorer(
        PROJECT / "article/replication.typ", PROJECT, ours, sweep, page, stored
    )
    assert page.read_bytes() == COMMITTED.read_bytes()
    assert page.stat().st_size < 8e6
    assert load_config(stored) == config


def test_missing_data_are_refused_in_the_name_of_the_page(tmp_path):
    shutil.copytree(PROJECT / "supplementary/records", tmp_path / "supplementary/records")
    notebooks, page = [catalogue([], {})["depth"]], tmp_path / "page.html"
    with pytest.raises(InputError, match=r"^page\.html cannot rest on these data"):
        documents.build_explorer(None, tmp_path, notebooks, None, page, None)


def test_every_claim_has_an_address_and_files_that_exist(content):
    claims, folder = content["claims"], COMMITTED.parent
    assert len({claim["id"] for claim in claims}) == len(claims)
    assert all((folder / file).is_file() for claim in claims for file in claim["files"])
    assert all((PROJECT / f"notebooks/executed/{c['notebook']}.ipynb").is_file() for c in claims)


def test_a_rate_leads_to_the_point_that_gives_it(content):
    table = content["tables"]["success_by_depth"]
    points = {tuple(row[:3]): row[3:6] for row in table["data"]}
    rates = [claim for claim in content["claims"] if len(claim["points"]) == 1]
    assert len(rates) == 23
    for claim in rates:
        mean, least, most = points[tuple(claim["points"][0].values())]
        name = claim["claim"]
        own = (
            least if re.search("minimum|every instance", name) else most if "max" in name else mean
        )
        assert float(own) == pytest.approx(float(claim["ours"]), abs=0.05), name


def test_the_page_has_the_licences_of_what_it_bundles():
    notices = bundled({}).partition("<footer>")[2].partition("</footer>")[0]
    for package in ("vega-lite", "d3-scale", "delaunator", "fast-json-patch"):
        assert package in notices
    for terms in ("Redistribution and use", "Permission to use", "Permission is hereby granted"):
        assert terms in notices
