"""The unit of simulation work."""

from vqtsp.settings.base import Count, Section, Whole
from vqtsp.settings.instances import InstanceSet
from vqtsp.settings.training import Recipe


class Task(Section):
    """Train one circuit on each of some instances, from each of several random starts."""

    ansatz: str
    depth: Whole
    instances: InstanceSet
    starts: Count
    recipe: Recipe
    variant: str = "default"  # tells apart tasks of one study that differ only in their settings
