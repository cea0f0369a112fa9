"""Count the successes under many settings, with one training for all that share a trajectory."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from vqtsp.audit.multiverse.surveys import NAMING_COLUMNS, NO_WIRING, PLAIN_ADAM, Survey
from vqtsp.problem.instance import Instance
from vqtsp.problem.tours import all_lengths, is_shortest
from vqtsp.settings.multiverse import WIRINGS, Setting
from vqtsp.settings.training import Circuits
from vqtsp.tasks.storage import read_instances, write_csv
from vqtsp.training.compiled import compiled_circuit, train_compiled
from vqtsp.training.preparation import starting_angles


def run_survey(survey: Survey, instances: Path, table: Path) -> None:
    """Write a row for each setting and circuit."""
    numbered = read_instances(instances)
    rows: list[list[Any]] = []
    for circuits in survey.circuits:
        for depth in circuits.depths:
            rows += _circuit_rows(survey, circuits, depth, numbered)
    write_csv(table, pd.DataFrame(rows, columns=[*NAMING_COLUMNS, *numbered]))


def _circuit_rows(
    survey: Survey, circuits: Circuits, depth: int, numbered: Mapping[int, Instance]
) -> Iterator[list[Any]]:
    """One circuit's rows. The settings share their kind of start."""
    ansatz, n, starts = circuits.ansatz, circuits.n, circuits.starts or survey.starts
    theta = angles_of(survey.seed, ansatz, n, depth, survey.settings[0].start, numbered, starts)
    lengths = np.array([all_lengths(each) for each in numbered.values()])
    trainings: dict[tuple, list[Setting]] = {}
    for setting in survey.settings:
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
    recipe = PLAIN_ADAM.but(
        learning_rate=first.learning_rate,
        steps=max(steps),
        beta2=first.beta2,
        ansatz_options=WIRINGS.get(first.wiring, {}),
    )
    circuit = compiled_circuit(ansatz, n, depth, recipe)
    assert circuit
    trained = train_compiled(circuit, lengths, theta, recipe, steps, tolerances)
    optimal, found = is_shortest(lengths), {}
    for setting in alike:
        rule, checkpoint = [0, *tolerances].index(setting.tolerance), steps.index(setting.steps)
        by_instance = trained.likeliest[:, rule, checkpoint].reshape(len(lengths), -1)
        found[setting] = np.take_along_axis(optimal, by_instance, axis=1).sum(axis=1)
    return found
