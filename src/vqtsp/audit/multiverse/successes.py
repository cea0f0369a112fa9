"""Count the successes under many settings, with one training for all that share a trajectory."""

from collections.abc import Iterable
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from vqtsp.audit.multiverse.surveys import NAMING_COLUMNS, NO_WIRING, PLAIN_ADAM, Survey
from vqtsp.problem.tours import all_lengths, is_shortest
from vqtsp.settings.multiverse import WIRINGS, Setting
from vqtsp.tasks.storage import read_instances, write_csv
from vqtsp.training.compiled import compiled_circuit, train_compiled
from vqtsp.training.preparation import starting_angles


def run_survey(survey: Survey, instances: Path, table: Path) -> None:
    """Write a row for each setting and circuit. The settings share their kind of start."""
    numbered, start, rows = read_instances(instances), survey.settings[0].start, []
    lengths = np.array([all_lengths(each) for each in numbered.values()])
    for circuits in survey.circuits:
        ansatz, n, starts = circuits.ansatz, circuits.n, circuits.starts or survey.starts
        for depth in circuits.depths:
            theta = angles_of(survey.seed, ansatz, n, depth, start, numbered, starts)
            for alike in _trainings(survey.settings, ansatz):
                found = successes(ansatz, n, depth, alike, lengths, theta)
                rows += [[*each, ansatz, n, depth, starts, *found[each]] for each in found]
    write_csv(table, pd.DataFrame(rows, columns=[*NAMING_COLUMNS, *numbered]))


def _trainings(settings: list[Setting], ansatz: str) -> list[list[Setting]]:
    """The settings in groups, each of which needs only one training."""
    groups: dict[tuple, list[Setting]] = {}
    for setting in settings:
        if ansatz == "swap":
            setting = setting._replace(wiring=NO_WIRING)  # type: ignore[arg-type]
        groups.setdefault((setting.trajectory, setting.wiring), []).append(setting)
    return list(groups.values())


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
