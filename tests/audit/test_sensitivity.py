"""The table, from results that are small enough to work out on paper."""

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


def test_a_study_without_conventions_says_so(variants):
    plain = variants[variants["variant"] != OTHER]
    assert "post hoc" not in sensitivity.sensitivity_caption(plain)
    assert sensitivity.plot_sensitivity(plain).get_suptitle() == ""
