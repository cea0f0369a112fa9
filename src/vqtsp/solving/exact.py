"""The exact optimum of a user's instance."""

from typing import Any

from vqtsp.errors import InputError
from vqtsp.problem.held_karp import HeldKarp
from vqtsp.problem.instance import Tour
from vqtsp.problem.readers.read import read_instance


def exact(problem: Any) -> tuple[Tour, float]:
    """An optimal tour and its length, by Held-Karp, for up to 20 cities."""
    instance = read_instance(problem)
    tour = next(HeldKarp(instance).tours())
    if not instance.is_open(tour):
        raise InputError("there is no tour: each one needs a missing road")
    return tour, instance.length(tour)
