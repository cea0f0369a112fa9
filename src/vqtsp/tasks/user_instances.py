"""A user's files, as the instances of the sweep."""

import json
from pathlib import Path

from vqtsp.errors import InputError
from vqtsp.files import write_text
from vqtsp.problem.held_karp import HeldKarp
from vqtsp.problem.instance import Instance
from vqtsp.problem.tours import require_enumerable
from vqtsp.readers.read import read_instance
from vqtsp.settings.reading import InstanceFile


def read_file(file: InstanceFile) -> Instance:
    """The file's instance, if it is small enough for the sweep and has a tour."""
    instance = read_instance(file.path, **file.model_dump(exclude={"path"}))
    try:
        require_enumerable(instance.n)
    except InputError as error:
        raise InputError(f"{file.path}: {error}") from None
    # A missing road costs more than any tour without one, so the optimum avoids them if it can.
    if instance.missing.any() and not instance.is_open(next(HeldKarp(instance).tours())):
        raise InputError(f"{file.path}: there is no tour: each one needs a missing road")
    return instance


def run(files: list[InstanceFile], stored: Path) -> None:
    """Store the matrices and names, so that only this stage depends on the readers."""
    instances = [read_file(file) for file in files]
    cities = [{"matrix": each.matrix.tolist(), "names": each.names} for each in instances]
    write_text(stored, json.dumps(cities))
