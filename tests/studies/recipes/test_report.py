"""The tables, from results that are small enough to work out on paper."""

import pandas as pd

from vqtsp.project import PROJECT
from vqtsp.settings.config import load_config
from vqtsp.studies.recipes import report
from vqtsp.studies.recipes.plan import label


def test_the_tuning_has_a_winner_for_each_ansatz_and_objective(make_rates):
    tried = make_rates(
        ("gibbs eta=1, a", "swap", 6, 5, [40, 60]),
        ("gibbs eta=2, b", "swap", 6, 5, [60, 80.1]),
        ("energy, a", "swap", 6, 5, [10, 30]),
        ("gibbs eta=1, a", "onehot", 6, 0, [0, 20]),
    )
    table = report.tuning_table(tried)
    assert table["score"].tolist() == [0.75, 1.051, 0.3, 0.15]
    assert table["winner"].tolist() == ["", "yes", "yes", "yes"]
    assert list(table) == ["ansatz", "recipe", "success, %", "P(optimal)", "score", "winner"]


def test_the_recipes_table(lines, sized_rates, outcome_cells):
    header, first = outcome_cells
    assert lines(report.recipe_table(sized_rates))[:2] == [
        f"ansatz | objective | n | {header}",
        f"swap | gibbs | 6 | {first}",
    ]


def test_the_default_recipes_are_the_winners_of_the_tuning():
    tuning = pd.read_csv(PROJECT / "supplementary/extensions/tuning.csv")
    solve, winners = load_config().solve, tuning[tuning["winner"] == "yes"]
    for ansatz, recipes in solve.recipes.items():
        own = winners[winners["ansatz"] == ansatz].set_index("recipe")["score"]
        assert set(map(label, recipes.values())) <= set(own.index)
        assert own[label(recipes[solve.objective])] == own.max()
