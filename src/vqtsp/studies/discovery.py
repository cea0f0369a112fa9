"""Find the studies by their folders, so that no list of them has to be kept."""

import pkgutil
from importlib import import_module
from pathlib import Path

from vqtsp.settings.config import Config
from vqtsp.tasks.names import check_names
from vqtsp.tasks.work import Work

STUDIES = [found.name for found in pkgutil.iter_modules([Path(__file__).parent]) if found.ispkg]


def plan_studies(config: Config) -> list[Work]:
    """What each study asks for, from the function `plan` of its module of that name."""
    planned = [import_module(f"vqtsp.studies.{name}.plan").plan(config) for name in STUDIES]
    for work in planned:
        for name, section in work.settings.items():
            check_names(config, section, "extensions", name)
    return planned
