"""Count the successes under many settings, with one training for all that share a trajectory."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from vqtsp.audit.multiverse.columns import NAMING_COLUMNS, NO_WIRING
from vqtsp.audit.multiverse.plan import PLAIN_ADAM, Survey
from vqtsp.problem.instance import Instance
from vqtsp.problem.tours import all_lengths, is_shortest
from vqtsp.settings.multiverse import WIRINGS, Setting, TrajectoryChoices
from vqtsp.tasks.storage import read_instances
from vqtsp.training.compiled import compiled_circuit, train_compiled
from vqtsp.training.scales import DEFAULT_BETAS
from vqtsp.training.starts import starting_angles


def survey_table(
    survey: Survey, trajectories: list[TrajectoryChoices], instances: Path
) -> pd.DataFrame:
    """Train the survey's circuits. The trajectories share their start and their weights."""
    numbered = read_instances(instances)
    settings = [each for each in survey.multiverse.settings() if each.trajectory in trajectories]
    rows = [
        row
        for each in (survey.circuits if settings else [])
        for depth in each.depths
        for row in circuit_rows(survey.seed, survey.starts, settings, numbered, each.ansatz, depth)
    ]
    return pd.DataFrame(rows, columns=[*NAMING_COLUMNS, *numbered])


def circuit_rows(
    seed: int,
    starts: int,
    settings: list[Setting],
    numbered: Mapping[int, Instance],
    ansatz: str,
    depth: int,
) -> Iterator[list[Any]]:
    """One circuit's rows. The settings share their kind of start, and the instances their size."""
    (n,) = {instance.n for instance in numbered.values()}
    theta = angles_of(seed, ansatz, n, depth, settings[0].start, numbered, starts)
    lengths = np.array([all_lengths(each) for each in numbered.values()])
    trainings: dict[tuple, list[Setting]] = {}
    for setting in settings:
        if ansatz == "swap":
            setting = setting._replace(wiring=NO_WIRING)  # type: ignore[arg-type]
        trainings.setdefault((setting.trajectory, setting.wiring), []).append(setting)
    for alike in trainings.values():
        for setting, counts in successes(ansatz, n, depth, alike, lengths, theta).items():
            yield [*setting, ansatz, n, depth, starts, *counts]


def angles_of(
    seed: int, ansatz: str, n: int, depth: int, start: str, instances: Iterable[int], starts: int
) -> NDArray:
    """The runs' first angles. They have the identities that they would have in the pool."""
    circuit = compiled_circuit(ansatz, n, depth, PLAIN_ADAM)
    assert circuit
    runs = product(instances, range(starts))
    identities = [(seed, n, instance, ansatz, depth, number) for instance, number in runs]
    return starting_angles(start, circuit.num_parameters, identities)


def successes(
    ansatz: str, n: int, depth: int, alike: list[Setting], lengths: NDArray, theta: NDArray
) -> dict[Setting, NDArray]:
    """Each instance's successes, under settings that differ only in their steps and tolerance."""
    first, *_ = alike
    steps = sorted({each.steps for each in alike})
    tolerances = sorted({each.tolerance for each in alike} - {0})
    options = WIRINGS.get(first.wiring, {})
    recipe = PLAIN_ADAM.but(
        learning_rate=first.learning_rate, steps=max(steps), ansatz_options=options
    )
    circuit, (beta1, _) = compiled_circuit(ansatz, n, depth, recipe), DEFAULT_BETAS
    assert circuit
    trained = train_compiled(
        circuit, lengths, theta, recipe, steps, tolerances, (beta1, first.beta2)
    )
    optimal, found = is_shortest(lengths), {}
    for setting in alike:
        rule, checkpoint = [0, *tolerances].index(setting.tolerance), steps.index(setting.steps)
        by_instance = trained.likeliest[:, rule, checkpoint].reshape(len(lengths), -1)
        found[setting] = np.take_along_axis(optimal, by_instance, axis=1).sum(axis=1)
    return found
