"""The tables, from results that are small enough to work out on paper."""

import pandas as pd
import pytest

from vqtsp.settings.audit import Variant
from vqtsp.studies.budgets import report

OTHER = Variant(name="other", post_hoc=True).label


@pytest.fixture
def budget_runs(make_rates):
    def make(other):
        gates = pd.DataFrame(
            {"ansatz": ["swap"] * 3 + ["onehot"], "n": 5, "depth": [1, 2, 3, 0]}
            | {"parameters": [3, 6, 9, 6], "cx": [40, 80, 120, 50], "one_qubit": [1, 2, 3, 4]}
            | {"lean_cx": [10, 20, 45, 30]}
        )
        found = make_rates(
            ("default", "swap", 5, 1, [10, 50]),
            ("default", "swap", 5, 2, [25, 85]),
            ("default", "swap", 5, 3, [40, 100]),
            (OTHER, "onehot", 5, 0, other),
        )
        # These rows come in the other order, so a lead must pair them by instance.
        default = make_rates(("default", "onehot", 5, 0, [20, 70]))[::-1]
        return report.with_counts(pd.concat([found, default]), gates)

    return make


def test_the_budgets_table_has_paired_leads_over_the_default_and_the_best(budget_runs, lines):
    one = "1 | 3 | 40 | 10 | 1 | 30.0 (10.0 to 50.0) | −15.0 (−20.0 to −10.0)"
    one += " | −25.0 (−30.0 to −20.0)"
    two = "2 | 6 | 80 | 20 | 2 | 55.0 (25.0 to 85.0) | 10.0 (5.0 to 15.0) | 0.0 (−5.0 to 5.0)"
    three = (
        "3 | 9 | 120 | 45 | 3 | 70.0 (40.0 to 100.0) | 25.0 (20.0 to 30.0) | 15.0 (10.0 to 20.0)"
    )
    assert lines(report.budget_table(budget_runs([30, 80]))) == [
        "n | circuit | depth | parameters | cx | lean_cx | one_qubit | success, % | lead, points | "
        "lead over the best, points",
        "5 | one-hot, other (post hoc): the best | 0 | 6 | 50 | 30 | 4 | 55.0 (30.0 to 80.0) |  | ",
        "5 | one-hot, default | 0 | 6 | 50 | 30 | 4 | 45.0 (20.0 to 70.0) |  | ",
        f"5 | swap, at most equal parameters | {two}",
        f"5 | swap, at least equal parameters | {two}",
        f"5 | swap, at most equal usual CX | {one}",
        f"5 | swap, at least equal usual CX | {two}",
        f"5 | swap, at most equal lean CX | {two}",
        f"5 | swap, at least equal lean CX | {three}",
        f"5 | swap, deepest | {three}",
    ]


def test_the_budgets_figure_draws_the_same_leads(budget_runs):
    *_, leads = report.plot_budgets(budget_runs([30, 80])).axes
    drawn = [marks.get_ydata().tolist() for marks, *_ in leads.containers]
    assert drawn == [[-15, 10, 25], [-25, 0, 15]]


def test_the_budgets_figure_has_each_count_on_its_own_axis(budget_runs):
    *by_budget, _ = report.plot_budgets(budget_runs([30, 80])).axes
    drawn = {
        axes.get_xlabel(): [marks.get_xdata().tolist() for marks, *_ in axes.containers]
        for axes in by_budget
    }
    assert drawn == {
        "Parameters": [[3, 6, 9], [6], [6]],
        "Usual CX gates": [[40, 80, 120], [50], [50]],
        "Lean CX gates": [[10, 20, 45], [30], [30]],
    }
