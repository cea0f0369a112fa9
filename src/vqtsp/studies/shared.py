"""What the studies share: how they are found, and their instances."""

import pkgutil
from importlib import import_module
from pathlib import Path

from vqtsp.settings.config import Config
from vqtsp.settings.instances import Draw
from vqtsp.tasks.work import Work, check_names, draw

# The studies are found by their folders, so that no list of them has to be kept.
STUDIES = [found.name for found in pkgutil.iter_modules([Path(__file__).parent]) if found.ispkg]


def plan_studies(config: Config) -> list[Work]:
    """What each study asks for, from the function `plan` of its module of that name."""
    planned = [import_module(f"vqtsp.studies.{name}.plan").plan(config) for name in STUDIES]
    for work in planned:
        for name, section in work.settings.items():
            check_names(config, section, "extensions", name)
    return planned


def reported_instances(config: Config, study: str, count: int | None = None) -> Draw:
    """The instances in results/instances/STUDY/. By default there are `extensions.count`."""
    return draw(config, study, config.extensions.first, count or config.extensions.count)


def tuning_instances(config: Config) -> Draw:
    """The instances in results/instances/tuning/, on which no study reports."""
    return draw(config, "tuning", config.extensions.tuning_first, config.extensions.count)
