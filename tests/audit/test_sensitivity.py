"""The table and findings, from results that are small enough to work out on paper."""

import pandas as pd
import pytest

from vqtsp.audit import sensitivity
from vqtsp.settings.audit import Variant

OTHER = Variant(name="other", post_hoc=True).label


@pytest.fixture
def variants(make_rates):
    return make_rates(
        ("default", "swap", 4, 30, [90, 100]),
        ("slow", "swap", 4, 30, [80, 90.5]),
        ("default", "onehot", 6, 0, [38, 39]),
        (OTHER, "onehot", 6, 0, [40, 47]),
        ("slow", "onehot", 6, 0, [50, 60]),
    )


def test_a_variant_for_one_ansatz_leaves_the_others_cells_empty(variants, lines):
    assert lines(sensitivity.sensitivity_table(variants)) == [
        "choice | swap, n = 4, L = 30 | onehot, n = 6",
        "the paper | 100 | 58.5",
        "default | 95 | 38.5",
        "slow | 85.2 | 55",
        "other (post hoc) |  | 43.5",
    ]
    assert sensitivity.sensitivity_findings(variants).splitlines() == [
        "- swap, n = 4, L = 30: from 85.2% (slow) to 95.0% (default), against 95.0% by default.",
        "- onehot, n = 6: from 38.5% (default) to 55.0% (slow), against 38.5% by default.",
    ]
    assert "after seeing the paper's numbers" in sensitivity.sensitivity_caption(variants)


def test_each_panel_draws_a_variant_in_the_row_with_its_name(variants):
    swap, onehot = sensitivity.plot_sensitivity(variants).axes
    names = [label.get_text() for label in swap.get_yticklabels()]
    points = [point for marks, *_ in onehot.containers for point in marks.get_xydata()]
    assert {names[int(row)]: mean for mean, row in points} == {
        "default": 38.5,
        OTHER: 43.5,
        "slow": 55,
    }


def test_the_share_of_the_gap_counts_only_the_conventions(variants):
    assert sensitivity.convention_findings(variants) == (
        "- onehot, n = 6: the other conventions give 43.5% to 43.5%, and the default 38.5%. "
        "That spans 25% of the gap of 20.0 points to the paper's 58.5%."
    )
    unquoted = variants.assign(n=7)
    assert sensitivity.convention_findings(unquoted).endswith("the default 38.5%.")


@pytest.mark.parametrize(
    ("paper", "others", "share"), [(60, [30, 45], 0), (60, [55, 90], 1), (40, [48, 70], 0.2)]
)
def test_only_the_way_towards_the_paper_counts(paper, others, share):
    assert sensitivity.share_spanned(50, paper, pd.Series(others)) == pytest.approx(share)


def test_a_study_without_conventions_says_so(variants):
    plain = variants[variants["variant"] != OTHER]
    assert sensitivity.convention_findings(plain).startswith("No other convention")
    assert "post hoc" not in sensitivity.sensitivity_caption(plain)
    assert sensitivity.plot_sensitivity(plain).get_suptitle() == ""
