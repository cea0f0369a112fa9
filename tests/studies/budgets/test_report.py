"""The tables and findings, from results that are small enough to work out on paper."""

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
    one = "1 | 3 | 40 | 1 | 30.0 (10.0 to 50.0) | −15.0 (−20.0 to −10.0) | −25.0 (−30.0 to −20.0)"
    two = "2 | 6 | 80 | 2 | 55.0 (25.0 to 85.0) | 10.0 (5.0 to 15.0) | 0.0 (−5.0 to 5.0)"
    three = "3 | 9 | 120 | 3 | 70.0 (40.0 to 100.0) | 25.0 (20.0 to 30.0) | 15.0 (10.0 to 20.0)"
    assert lines(report.budget_table(budget_runs([30, 80]))) == [
        "n | circuit | depth | parameters | cx | one_qubit | success, % | lead, points | "
        "lead over the best, points",
        "5 | one-hot, other (post hoc): the best | 0 | 6 | 50 | 4 | 55.0 (30.0 to 80.0) |  | ",
        "5 | one-hot, default | 0 | 6 | 50 | 4 | 45.0 (20.0 to 70.0) |  | ",
        f"5 | swap, at most equal parameters | {two}",
        f"5 | swap, at least equal parameters | {two}",
        f"5 | swap, at most equal CX | {one}",
        f"5 | swap, at least equal CX | {two}",
        f"5 | swap, deepest | {three}",
    ]


def test_the_budgets_findings_say_what_turns_on_the_convention(budget_runs):
    assert report.budget_findings(budget_runs([30, 80])).splitlines() == [
        "- n = 5, where one-hot's best convention is *other (post hoc)*:",
        "  - At L = 1 (at most equal CX), the swap ansatz is behind, −15.0 (−20.0 to −10.0) "
        "points, against the default. Against the best it is behind, −25.0 (−30.0 to −20.0).",
        "  - At L = 2 (at most equal parameters, at least equal parameters, at least equal CX), "
        "the swap ansatz is ahead, 10.0 (5.0 to 15.0) points, against the default. Against the "
        "best it is unresolved, 0.0 (−5.0 to 5.0). **This turns on the convention:** it is "
        "unresolved against *other (post hoc)*.",
        "  - Against *default*, it is first ahead at L = 2, with 1.0 times the parameters and 1.6 "
        "times the CX gates.",
        "  - Against *other (post hoc)*, it is first ahead at L = 3, with 1.5 times the "
        "parameters and 2.4 times the CX gates.",
    ]
    assert report.budget_findings(budget_runs([100, 100])).endswith("shown to be ahead.")
    tied = report.budget_findings(budget_runs([20, 70]))
    assert ("is *default*:" in tied, "other" in tied, "the best" in tied) == (True, False, False)


def test_the_budgets_figure_draws_the_same_leads(budget_runs):
    *_, leads = report.plot_budgets(budget_runs([30, 80])).axes
    drawn = [marks.get_ydata().tolist() for marks, *_ in leads.containers]
    assert drawn == [[-15, 10, 25], [-25, 0, 15]]
