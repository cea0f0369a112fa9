"""A user's files, as the instances of the sweep."""

import json
from pathlib import Path

from vqtsp.errors import InputError, blaming
from vqtsp.files import write_text
from vqtsp.problem.held_karp import HeldKarp
from vqtsp.problem.instance import Instance
from vqtsp.problem.tours import require_enumerable
from vqtsp.readers.grid import Found
from vqtsp.readers.read import find_instances
from vqtsp.settings.instances import InstanceFile


def by_size(files: list[InstanceFile]) -> dict[int, list[Found]]:
    """Every instance in these files, folders and patterns, by its number of cities."""
    found: dict[int, list[Found]] = {}
    for file in files:
        for each in find_instances(file.path, file):
            with blaming(", ".join(filter(None, [str(file.path), each.reading.title]))):
                _require_a_tour(each.instance)
            found.setdefault(each.instance.n, []).append(each)
    return dict(sorted(found.items()))


def _require_a_tour(instance: Instance) -> None:
    require_enumerable(instance.n)
    # A missing road costs more than any tour without one, so the optimum avoids them if it can.
    if instance.missing.any() and not instance.is_open(next(HeldKarp(instance).tours())):
        raise InputError("there is no tour: each one needs a missing road")


def run(files: list[InstanceFile], n: int, stored: Path) -> None:
    """Store those of n cities, so that only this stage depends on the readers."""
    found = by_size(files)[n]
    for _, reading, _ in found:  # for the job's log
        print(reading.title, "; ".join([reading.layout, *reading.notes]))
    cities = [
        {"matrix": instance.matrix.tolist(), "names": instance.names, "title": reading.title}
        for instance, reading, _ in found
    ]
    write_text(stored, json.dumps(cities))
