"""The instances of a study, and the table of their optima."""

import json
from pathlib import Path

import pandas as pd

from vqtsp.experiments.storage import write_csv
from vqtsp.problem.generate import instance_seed, random_instance
from vqtsp.problem.instance import Instance
from vqtsp.problem.tours import exhaustive_optimum
from vqtsp.settings.instances import InstanceSet


def load_instances(chosen: InstanceSet) -> dict[int, Instance]:
    if chosen.stored:
        matrices = json.loads(chosen.stored.read_bytes())["matrices"]
        return {index: Instance(matrices[index]) for index in chosen.indices}
    return {
        index: random_instance(
            chosen.n, instance_seed(chosen.seed, chosen.n, index), chosen.weights
        )
        for index in chosen.indices
    }


def plain(number: float) -> int | float:
    """Whole numbers without their decimal point."""
    return int(number) if float(number).is_integer() and abs(number) < 2**53 else float(number)


def describe(instance: Instance, index: int, seed: int | None) -> dict[str, str]:
    """One row of Tables S1 to S3."""
    optimum = exhaustive_optimum(instance)
    return {
        "instance": str(index),
        "seed": "" if seed is None else str(seed),
        "distance_matrix": json.dumps([[plain(d) for d in row] for row in instance.matrix]),
        "optimal_length": str(plain(optimum.length)),
        "optimal_tours": json.dumps(optimum.tours),
    }


def run(instances: InstanceSet, table: Path) -> None:
    rows = [
        describe(
            instance,
            index,
            None if instances.stored else instance_seed(instances.seed, instances.n, index),
        )
        for index, instance in load_instances(instances).items()
    ]
    write_csv(table, pd.DataFrame(rows))
