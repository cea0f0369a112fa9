"""What training costs in shots. Settings are tuned first, on other instances."""

from itertools import product
from math import ceil
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
import torch

from vqtsp.ansatz.swap import SwapAnsatz
from vqtsp.problem.instance import Instance
from vqtsp.problem.tours import is_shortest
from vqtsp.seeds import stream
from vqtsp.settings.training import ObjectiveChoice
from vqtsp.studies.shots.classical import checkpoints
from vqtsp.studies.shots.plan import Shots
from vqtsp.studies.shots.spsa import train_from_shots
from vqtsp.tasks.storage import read_instances, write_csv
from vqtsp.training.adam import one_thread
from vqtsp.training.objectives.base import make_objective
from vqtsp.training.scales import standardised


class ShotSetting(NamedTuple):
    """What is tuned: the objective's options, the shots for one estimate, and SPSA's gain a."""

    choice: ObjectiveChoice
    shots: int
    rate: float


class ShotRuns(NamedTuple):
    """The circuit, each run's tour lengths and starting angles, and the stream for the shots."""

    ansatz: SwapAnsatz
    lengths: np.ndarray
    theta: np.ndarray
    rng: np.random.Generator


def shot_runs(instances: dict[int, Instance], starts: int, seed: int) -> ShotRuns:
    """Set up the runs, instance by instance. Every objective and the control get the same."""
    first = min(instances)
    ansatz = SwapAnsatz(instances[first])  # its circuit does not depend on the distances
    rng = stream(seed, "shots", ansatz.instance.n, first)
    lengths = np.repeat([each.lengths(ansatz.tours) for each in instances.values()], starts, axis=0)
    theta = rng.uniform(0, 2 * np.pi, (len(lengths), ansatz.num_parameters))
    return ShotRuns(ansatz, lengths, theta, rng)


def curves(
    instances: dict[int, Instance], starts: int, study: Shots, setting: ShotSetting, seed: int
) -> pd.DataFrame:
    """For each instance and checkpoint, two shares of the starts.

    `held` have drawn an optimal tour so far, and `likeliest` have one as their likeliest tour.
    """
    ansatz, lengths, theta, rng = shot_runs(instances, starts, seed)
    optimal = is_shortest(lengths)  # for scoring only
    runs = np.arange(len(lengths))
    shots_an_iteration = 2 * setting.shots
    iterations = train_from_shots(
        ansatz,
        standardised(lengths),
        theta,
        make_objective(setting.choice),
        study.gains.but(a=setting.rate),
        setting.shots,
        ceil(study.budget / shots_an_iteration),
        rng,
    )
    first_hit = np.full(len(runs), np.inf)
    previous, spent, rows = theta, 0, []
    with one_thread():
        for total in checkpoints(study.budget):
            while spent < total:
                previous = theta
                theta, drawn = next(iterations)
                first_hit = np.minimum(first_hit, spent + first_true(optimal[runs[:, None], drawn]))
                spent += shots_an_iteration
            paid_for = theta if spent == total else previous
            likeliest = ansatz.probabilities(torch.from_numpy(paid_for).float()).argmax(dim=1)
            where = {"instance": np.repeat(list(instances), starts), "evaluations": total}
            found = {"held": first_hit <= total, "likeliest": optimal[runs, likeliest]}
            rows.append(pd.DataFrame(where | found))
    return pd.concat(rows).groupby(["instance", "evaluations"]).mean().reset_index()


def first_true(hits: np.ndarray) -> np.ndarray:
    """For each row, the place of its first True counted from 1, or infinity if it has none."""
    return np.where(hits.any(axis=1), 1 + hits.argmax(axis=1), np.inf)


def run(
    instances: Path, tuning: Path, objective: str, study: Shots, seed: int, table: Path
) -> None:
    """Tune one objective on the instances in `tuning`, and write its curves on the others."""
    for_tuning, reported = read_instances(tuning), read_instances(instances)

    def merit(setting: ShotSetting) -> float:
        found = curves(for_tuning, study.tuning_starts, study, setting, seed)
        return found[["held", "likeliest"]].sum().sum()

    choices = [each for each in study.objectives if each.objective == objective]
    best = max(map(ShotSetting._make, product(choices, study.shots, study.rates)), key=merit)
    options = [f"{name} {value:g}" for name, value in best.choice.objective_options.items()]
    label = ", ".join([*options, f"{best.shots} shots", f"a {best.rate:g}"])
    found = curves(reported, study.starts, study, best, seed)
    write_csv(table, found.assign(n=reported[min(reported)].n, method=objective, setting=label))
