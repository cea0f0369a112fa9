"""Which recipe is trained on which instances."""

from collections import Counter

from vqtsp.settings.config import load_config
from vqtsp.studies.recipes.plan import plan

CONFIG = load_config()
WORK = plan(CONFIG)


def test_each_ansatz_is_reported_with_its_own_winners():
    reported = WORK.tasks["recipes"]
    assert {task.variant for task in reported} == {"energy", "gibbs", "cvar"}
    for task in reported:
        assert task.recipe == CONFIG.solve.recipes[task.ansatz][task.variant]


def test_both_ansatzes_try_each_recipe_once():
    tuning, trials = WORK.settings["tuning"], WORK.tasks["tuning"]
    assert Counter(task.ansatz for task in trials) == dict.fromkeys(
        ("swap", "onehot"), len(tuning.objectives) * len(tuning.settings)
    )
    assert set(Counter(task.variant for task in trials).values()) == {2}


def test_no_instance_for_tuning_is_reported():
    tuned, reported = (
        {index for task in WORK.tasks[name] for index in range(task.first, task.first + task.count)}
        for name in ("tuning", "recipes")
    )
    assert len(reported) == WORK.settings["recipes"].count and tuned.isdisjoint(reported)
