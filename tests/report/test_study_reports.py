"""Each study's tables and findings, from results that are small enough to work out on paper.

There are two instances, so a bootstrap interval runs from the one's value to the other's.
"""

import numpy as np
import pandas as pd
import pytest

from vqtsp.audit import sensitivity
from vqtsp.paper.success import rates as success
from vqtsp.publishing.tables import cells
from vqtsp.settings.tasks import Variant
from vqtsp.studies.budgets import report as budgets
from vqtsp.studies.divide import report as divide
from vqtsp.studies.recipes import report as recipes
from vqtsp.studies.scaling import report as scaling
from vqtsp.studies.shots import report as shots

OTHER = Variant(name="other", post_hoc=True).label


def rates(*circuits):
    """Make rates from (variant, ansatz, n, depth, percentages), with P(optimal) half of success."""
    return pd.DataFrame(
        {"variant": variant, "ansatz": ansatz, "n": n, "depth": depth, "instance": instance}
        | {"runs": 200, "successes": 2 * percent, "mean_p_optimal": percent / 200}
        | {"mean_length_ratio": 1 + instance / 10, "mean_p_feasible": 2 / 3}
        for variant, ansatz, n, depth, percentages in circuits
        for instance, percent in enumerate(percentages)
    )


def lines(table):
    return [" | ".join(row) for row in cells(table)]


SWEEP = rates(
    ("default", "swap", 6, 5, [40, 60]),
    ("default", "swap", 6, 6, [70, 90]),
    ("default", "swap", 6, 7, [80, 80]),
    ("default", "onehot", 6, 0, [10, 30]),
)


def test_the_headline_takes_the_shallowest_of_the_best_depths():
    assert lines(success.headline(SWEEP)) == [
        "ansatz | n | best depth | success, % | paper, % | worst instance, % | paper's worst, % | "
        "P(optimal)",
        "swap | 6 | 6 | 80.0 | 95.5 | 70 | 70 | 0.40",
        f"onehot | 6 |  | 20.0 | 58.5 | 10 | {success.paper_best('onehot', 6, 'min'):g} | 0.10",
    ]
    assert success.by_depth(SWEEP)["max"].tolist() == [60, 90, 80, 30]


def test_the_lead_on_our_instances_and_on_the_papers():
    rates = pd.DataFrame({"ansatz": ["swap", "onehot"] * 2, "n": [6, 6, 7, 7], "depth": [5, 0] * 2})
    rates = rates.assign(runs=10, successes=[9, 4, 2, 3], mean_p_optimal=0)
    assert success.comparison_findings(rates).endswith(
        "is 50.0 at n = 6 (the paper: 37.0), −10.0 at n = 7."
    )
    assert "does not compare" in success.comparison_findings(rates[:1])


def test_the_findings_of_the_sweep():
    assert success.depth_findings(SWEEP) == (
        "- With swap at n = 6, mean success goes from 50.0% at L = 5 to 80.0% at L = 7, the worst "
        "instance from 40% to 80%, and P(optimal) from 0.25 to 0.40."
    )
    peaked = SWEEP.assign(mean_p_optimal=[0.1, 0.1, 0.7, 0.7, 0.5, 0.5, 0, 0])
    assert success.widest_gap(peaked).endswith("L = 5: 50.0% success, with P(optimal) = 0.10.")


def test_the_published_rates_end_with_the_feasible_probability():
    assert lines(success.published_rates(SWEEP.head(1))) == [
        "ansatz | n | depth | instance | runs | successes | mean_p_optimal | mean_p_feasible",
        "swap | 6 | 5 | 0 | 200 | 80 | 0.2 | 0.666667",
    ]


VARIANTS = rates(
    ("default", "swap", 4, 30, [90, 100]),
    ("slow", "swap", 4, 30, [80, 90.5]),
    ("default", "onehot", 6, 0, [38, 39]),
    (OTHER, "onehot", 6, 0, [40, 47]),
    ("slow", "onehot", 6, 0, [50, 60]),
)


def test_a_variant_for_one_ansatz_leaves_the_others_cells_empty():
    assert lines(sensitivity.sensitivity_table(VARIANTS)) == [
        "choice | swap, n = 4, L = 30 | onehot, n = 6",
        "the paper | 100 | 58.5",
        "default | 95 | 38.5",
        "slow | 85.2 | 55",
        "other (post hoc) |  | 43.5",
    ]
    assert sensitivity.sensitivity_findings(VARIANTS).splitlines() == [
        "- swap, n = 4, L = 30: from 85.2% (slow) to 95.0% (default), against 95.0% by default.",
        "- onehot, n = 6: from 38.5% (default) to 55.0% (slow), against 38.5% by default.",
    ]
    assert "after seeing the paper's numbers" in sensitivity.sensitivity_caption(VARIANTS)


def test_each_panel_draws_a_variant_in_the_row_with_its_name():
    swap, onehot = sensitivity.plot_sensitivity(VARIANTS).axes
    names = [label.get_text() for label in swap.get_yticklabels()]
    points = [point for marks, *_ in onehot.containers for point in marks.get_xydata()]
    assert {names[int(row)]: mean for mean, row in points} == {
        "default": 38.5,
        OTHER: 43.5,
        "slow": 55,
    }


def test_the_share_of_the_gap_counts_only_the_conventions():
    assert sensitivity.convention_findings(VARIANTS) == (
        "- onehot, n = 6: the other conventions give 43.5% to 43.5%, and the default 38.5%. "
        "That spans 25% of the gap of 20.0 points to the paper's 58.5%."
    )
    unquoted = VARIANTS.assign(n=7)
    assert sensitivity.convention_findings(unquoted).endswith("the default 38.5%.")


@pytest.mark.parametrize(
    ("paper", "others", "share"), [(60, [30, 45], 0), (60, [55, 90], 1), (40, [48, 70], 0.2)]
)
def test_only_the_way_towards_the_paper_counts(paper, others, share):
    assert sensitivity.share_spanned(50, paper, pd.Series(others)) == pytest.approx(share)


def test_a_study_without_conventions_says_so():
    plain = VARIANTS[VARIANTS["variant"] != OTHER]
    assert sensitivity.convention_findings(plain).startswith("No other convention")
    assert "post hoc" not in sensitivity.sensitivity_caption(plain)
    assert sensitivity.plot_sensitivity(plain).get_suptitle() == ""


def budget_runs(other):
    gates = pd.DataFrame(
        {"ansatz": ["swap"] * 3 + ["onehot"], "n": 5, "depth": [1, 2, 3, 0]}
        | {"parameters": [3, 6, 9, 6], "cx": [40, 80, 120, 50], "one_qubit": [1, 2, 3, 4]}
    )
    found = rates(
        ("default", "swap", 5, 1, [10, 50]),
        ("default", "swap", 5, 2, [25, 85]),
        ("default", "swap", 5, 3, [40, 100]),
        (OTHER, "onehot", 5, 0, other),
    )
    # These rows come in the other order, so a lead must pair them by instance.
    default = rates(("default", "onehot", 5, 0, [20, 70]))[::-1]
    return budgets.with_counts(pd.concat([found, default]), gates)


def test_the_budgets_table_has_paired_leads_over_the_default_and_the_best():
    one = "1 | 3 | 40 | 1 | 30.0 (10.0 to 50.0) | −15.0 (−20.0 to −10.0) | −25.0 (−30.0 to −20.0)"
    two = "2 | 6 | 80 | 2 | 55.0 (25.0 to 85.0) | 10.0 (5.0 to 15.0) | 0.0 (−5.0 to 5.0)"
    three = "3 | 9 | 120 | 3 | 70.0 (40.0 to 100.0) | 25.0 (20.0 to 30.0) | 15.0 (10.0 to 20.0)"
    assert lines(budgets.budget_table(budget_runs([30, 80]))) == [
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


def test_the_budgets_findings_say_what_turns_on_the_convention():
    assert budgets.budget_findings(budget_runs([30, 80])).splitlines() == [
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
    assert budgets.budget_findings(budget_runs([100, 100])).endswith("shown to be ahead.")
    tied = budgets.budget_findings(budget_runs([20, 70]))
    assert ("is *default*:" in tied, "other" in tied, "the best" in tied) == (True, False, False)


def test_the_budgets_figure_draws_the_same_leads():
    *_, leads = budgets.plot_budgets(budget_runs([30, 80])).axes
    drawn = [marks.get_ydata().tolist() for marks, *_ in leads.containers]
    assert drawn == [[-15, 10, 25], [-25, 0, 15]]


def shot_curves():
    held = {  # for each instance, after 64, 256 and 1024 evaluations
        "energy": [[0.1, 0.8, 1], [0.3, 0.8, 1]],
        "gibbs": [[0.1, 0.5, 0.7], [0.1, 0.7, 0.9]],
        "untrained": [[0.1, 0.2, 0.8], [0.1, 0.4, 0.8]],
        "random tours": [[0.2, 0.9, 0.96], [0.2, 0.9, 0.98]],
        "2-opt": [[0.9, 1, 1], [1, 1, 1]],
    }
    likeliest = {"energy": [0.2, 0.4], "gibbs": [0.5, 0.7], "untrained": [0, 0.1]}
    return pd.DataFrame(
        {"n": 6, "method": method, "setting": "s", "instance": instance, "evaluations": total}
        | {"held": chance, "likeliest": likeliest.get(method, [0, 0])[instance] * total / 1024}
        for method, instances in held.items()
        for instance, chances in enumerate(instances)
        for total, chance in zip([64, 256, 1024], chances, strict=True)
    )


def test_evaluations_are_interpolated_on_a_log_scale():
    rows = pd.DataFrame({"evaluations": [1, 4, 16, 64], "held": [0.1, 0.8, 1, 1]})
    assert shots.evaluations_needed(rows) == pytest.approx(8)
    assert pd.isna(shots.evaluations_needed(rows[:2]))
    assert shots.evaluations_needed(rows[:2].assign(held=[0.1, 0.9])) == pytest.approx(4)


def test_the_shots_table_has_the_control_and_the_best_random_tour():
    random = "97.0 (96.0 to 98.0)"
    assert lines(shots.shots_table(shot_curves())) == [
        "n | method | setting | data | held after 256, % | evaluations for 90% | "
        "likeliest at the end, % | best of as many random tours, %",
        "6 | energy | s | emulated shots | 80.0 (80.0 to 80.0) | 512 | "
        f"30.0 (20.0 to 40.0) | {random}",
        f"6 | gibbs | s | emulated shots | 60.0 (50.0 to 70.0) |  | 60.0 (50.0 to 70.0) | {random}",
        "6 | untrained | s | exact chances | 30.0 (20.0 to 40.0) |  | "
        f"5.0 (0.0 to 10.0) | {random}",
        "6 | random tours | s | classical | 90.0 (90.0 to 90.0) | 256 |  | ",
        "6 | 2-opt | s | classical | 100.0 (100.0 to 100.0) | 64 |  | ",
    ]


def test_the_shots_findings_follow_the_results():
    assert list(filter(None, shots.shots_findings(shot_curves()).splitlines())) == [
        "**Against 2-opt:** at n = 6, training is behind with every objective.",
        "**Against random tours:** at n = 6, training is behind with every objective.",
        "**Against the untrained circuit:** at n = 6, training is ahead with energy.",
        "- n = 6:",
        "  - Evaluations for a 90% chance of seeing an optimal tour: 512 (energy), over 1,024 "
        "(gibbs), over 1,024 (untrained), 256 (random tours), 64 (2-opt).",
        "  - Lead over 2-opt after 64, in points: energy is behind, −75.0 (−80.0 to −70.0); "
        "gibbs is behind, −85.0 (−90.0 to −80.0).",
        "  - Lead over random tours after 256, in points: energy is behind, −10.0 (−10.0 to "
        "−10.0); gibbs is behind, −30.0 (−40.0 to −20.0).",
        "  - Lead over the untrained circuit after 1,024, in points: energy is ahead, 20.0 (20.0 "
        "to 20.0); gibbs is unresolved, 0.0 (−10.0 to 10.0).",
        "  - After 1,024 shots, the likeliest tour is optimal in 60.0% of runs with the best "
        "objective (gibbs), and in 5.0% untrained. The best of as many random tours is optimal in "
        "97.0%. Against that, training is behind, −37.0 (−46.0 to −28.0) points.",
    ]
    weaker = shots.shots_findings(shot_curves().query("method != 'energy'"))
    assert "untrained circuit:** at n = 6, no objective is shown to be ahead." in weaker


def test_the_tuning_has_a_winner_for_each_ansatz_and_objective():
    tried = rates(
        ("gibbs eta=1, a", "swap", 6, 5, [40, 60]),
        ("gibbs eta=2, b", "swap", 6, 5, [60, 80.1]),
        ("energy, a", "swap", 6, 5, [10, 30]),
        ("gibbs eta=1, a", "onehot", 6, 0, [0, 20]),
    )
    table = recipes.tuning_table(tried)
    assert table["score"].tolist() == [0.75, 1.051, 0.3, 0.15]
    assert table["winner"].tolist() == ["", "yes", "yes", "yes"]
    assert list(table) == ["ansatz", "recipe", "success, %", "P(optimal)", "score", "winner"]


SIZES = rates(
    ("gibbs", "swap", 6, 5, [40, 60]),
    ("gibbs", "swap", 7, 6, [10, 30]),
    ("gibbs", "onehot", 7, 0, [0, 20]),
)
OUTCOMES = "instances x starts | success, % | P(optimal) | length / optimum"
FIRST = "2 x 200 | 50.0 (40.0 to 60.0) | 0.250 (0.200 to 0.300) | 1.0500 (1.0000 to 1.1000)"


def test_the_recipes_table_and_findings():
    assert lines(recipes.recipe_table(SIZES))[:2] == [
        f"ansatz | objective | n | {OUTCOMES}",
        f"swap | gibbs | 6 | {FIRST}",
    ]
    swap, _ = recipes.recipe_findings(SIZES).splitlines()
    assert swap.endswith("at least 20.0%, and mean P(optimal) at least 0.100.")


def test_the_scaling_tables_and_findings():
    slopes = pd.DataFrame({"n": [4, 4, 8, 8], "depth": 3, "variance": [0.03, 0.05, 0.001, 0.003]})
    assert lines(scaling.scaling_table(SIZES.head(2))) == [
        f"ansatz | n | depth | {OUTCOMES}",
        f"swap | 6 | 5 | {FIRST}",
    ]
    assert lines(scaling.variance_table(slopes)) == [
        "n | L = 3",
        "4 | 40.000 (30.000 to 50.000)",
        "8 | 2.000 (1.000 to 3.000)",
    ]
    assert scaling.scaling_findings(SIZES, slopes) == (
        "At the best of these depths, mean success is 50% at n = 6, 20% at n = 7. From n = 4 to 8, "
        "the variance of the gradient falls 20 times at L = 3."
    )


def test_the_table_and_findings_of_divide_and_conquer():
    results = pd.DataFrame(
        {"n": [8, 8, 9], "qubits": 3, "starts": 4, "valid": [1, 0.625, 0]}
        | {"gap": [1e-12, 3.126, np.nan], "median_gap": [4, 8, np.nan]}
    )
    header, eight, nine = lines(divide.divide_table(results))
    assert header == (
        "n | qubits a circuit | starts | valid starts, % | optimum found | gap, % | worst gap, % | "
        "gap of the median start, %"
    )
    assert eight == "8 | 3 | 4 | 81.2 | 1 of 2 | 1.56 (0.00 to 3.13) | 3.13 | 6.0 (4.0 to 8.0)"
    assert nine.startswith("9 | 3 | 4 | 0 | 0 of 1 |")
    findings = divide.divide_findings(results)
    assert "a tour on 2 of 3 instances and an optimal one on 1. The worst is 3.1% too" in findings
    assert findings.endswith("6.0% too long on average.")
