from vqtsp.settings.config import load_config
from vqtsp.studies.noise.plan import plan


def test_only_the_qaoas_leave_the_sweeps_recipe():
    config = load_config()
    tasks = plan(config).tasks["noise"]
    ramped = {task.ansatz for task in tasks if task.recipe.start == "ramp"}
    assert ramped == {"grover", "qaoa_onehot", "qaoa_binary"}
    others = {task.recipe.learning_rate for task in tasks if task.ansatz not in ramped}
    assert others == {config.training.learning_rate}
