"""The instances and tasks that the verdicts rest on."""

from vqtsp.audit.lead import circuits as lead
from vqtsp.audit.multiverse import surveys as multiverse
from vqtsp.paper.protocol import generated_instances
from vqtsp.settings.config import Config
from vqtsp.settings.instances import Draw
from vqtsp.settings.training import Task
from vqtsp.tasks.work import Work, convention_tasks, draw, in_bulk, tasks_on, varied_tasks

RATE_INSTANCES, RATE_STARTS = 30, 16  # on which the default learning rate is chosen


def plan(config: Config) -> Work:
    """Two pools of further instances, and the sweep's own under other settings."""
    pool, cold_starts = config.audit.pool, config.nmr.cold_starts
    first = draw(config, "pool", pool.first, pool.count)
    second = draw(config, "second_pool", pool.first_of_the_fresh, pool.count)
    reweighted, sensitivity = _sensitivity(config)
    for_cold_starts = draw(config, "cold_starts", cold_starts.first, cold_starts.count)
    tasks = {
        "pool": tasks_on(config, first, pool.circuits),
        "second_pool": tasks_on(config, second, pool.circuits),
        "conventions": convention_tasks(config, first, pool.circuits),
        "lead": lead.tasks(config),
    }
    instances = [first, second, for_cold_starts, *reweighted, *multiverse.instances(config)]
    tuning = config.extensions.tuning_first, min(RATE_INSTANCES, pool.count)
    instances += [lead.instances(config), draw(config, "learning_rate", *tuning)]
    # The sensitivity study shares the sweep's runs, so it takes the sweep's trainer too.
    bulk = {name: in_bulk(own) for name, own in tasks.items()}
    return Work(instances, bulk | {"sensitivity": sensitivity})


def _sensitivity(config: Config) -> tuple[list[Draw], list[Task]]:
    """A variant with other weights needs instances of its own. These come first in the answer."""
    study = config.audit.sensitivity
    usual = generated_instances(config).but(count=config.instances.count)
    reweighted, tasks = [], tasks_on(config, usual, study.circuits)
    for index, variant in enumerate(study.variants):
        instances = usual
        if variant.weights:
            weights = usual.weights.but(**variant.weights)
            instances = usual.but(folder=f"variant-{index}", weights=weights)
            reweighted.append(instances)
        tasks += varied_tasks(config, instances, study.circuits, variant)
    return reweighted, tasks
