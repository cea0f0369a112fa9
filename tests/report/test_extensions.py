"""The committed studies, against the configuration and the targets that the docs state."""

import pandas as pd
from vqtsp.workflow.studies import label

from vqtsp import SwapAnsatz
from vqtsp.project import PROJECT
from vqtsp.settings.config import load_config
from vqtsp.studies.gates import transpiled_counts


def test_the_default_recipes_are_the_winners_of_the_tuning():
    tuning = pd.read_csv(PROJECT / "supplementary/extensions/tuning.csv")
    solve, winners = load_config().solve, tuning[tuning["winner"] == "yes"]
    for ansatz, recipes in solve.recipes.items():
        own = winners[winners["ansatz"] == ansatz].set_index("recipe")["score"]
        assert set(map(label, recipes.values())) <= set(own.index)
        assert own[label(recipes[solve.objective])] == own.max()


def test_a_controlled_swap_costs_at_most_eight_cx(make_instance):
    counts = transpiled_counts(SwapAnsatz(make_instance(5), 2))
    assert counts["parameters"] == 6
    assert 5 * 12 <= counts["cx"] <= 8 * 12
