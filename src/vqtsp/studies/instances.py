"""The instances of the studies. No study reports on one that its settings were tuned on."""

from vqtsp.settings.config import Config
from vqtsp.settings.instances import Draw
from vqtsp.tasks.work import draw


def reported_instances(config: Config, study: str, count: int | None = None) -> Draw:
    """The instances in results/instances/STUDY/. By default there are `extensions.count`."""
    return draw(config, study, config.extensions.first, count or config.extensions.count)


def tuning_instances(config: Config) -> Draw:
    """The instances in results/instances/tuning/."""
    return draw(config, "tuning", config.extensions.tuning_first, config.extensions.count)
