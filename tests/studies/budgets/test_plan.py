from itertools import product

from vqtsp.settings.config import load_config
from vqtsp.studies.budgets.plan import Budgets, plan


def test_one_hot_is_trained_under_every_convention_on_the_swap_ansatzs_instances():
    config = load_config()
    study = config.extensions.section("budgets", Budgets)
    tasks = plan(config).tasks["budgets"]
    conventions = ["default", *(each.label for each in config.audit.sensitivity.conventions())]
    assert len(conventions) > 1
    expected = [
        *product(["swap"], ["default"], study.sizes, study.depths),
        *product(["onehot"], conventions, study.sizes, [0]),
    ]
    assert sorted((t.ansatz, t.variant, t.n, t.depth) for t in tasks) == sorted(expected)
    assert len({(task.instances, task.starts) for task in tasks}) == 1
