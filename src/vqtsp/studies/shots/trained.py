"""Train the swap ansatz as a device would: by SPSA, from sampled tours and their lengths alone."""

from collections.abc import Iterator
from itertools import product
from math import ceil
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
import torch
from numpy.typing import NDArray
from torch import Tensor

from vqtsp.ansatz.swap import SwapAnsatz
from vqtsp.problem.instance import Instance
from vqtsp.problem.tours import is_shortest
from vqtsp.seeds import stream
from vqtsp.settings.training import Gains, ObjectiveChoice
from vqtsp.studies.shots.controls import checkpoints, merit
from vqtsp.studies.shots.plan import Shots
from vqtsp.tasks.scoring import score
from vqtsp.tasks.storage import read_instances, write_csv
from vqtsp.training.adam import one_thread
from vqtsp.training.objectives.base import Objective, make_objective
from vqtsp.training.preparation import standardised
from vqtsp.training.spsa import spsa


class SampledState(NamedTuple):
    """The `State` that an objective sees from shots. Each shot stands for one tour."""

    weights: Tensor

    def probabilities(self) -> Tensor:
        return self.weights

    def expectation(self, values: Tensor) -> Tensor:
        return (self.weights * values).sum(dim=1)


def sample_tours(probabilities: NDArray, shots: int, rng: np.random.Generator) -> NDArray:
    """Draw the indices (rows, shots) of tours from their probabilities (rows, tours)."""
    ladder = torch.from_numpy(probabilities).cumsum(dim=1)
    drawn = torch.from_numpy(1 - rng.random((len(ladder), shots))).to(ladder) * ladder[:, -1:]
    return torch.searchsorted(ladder, drawn).numpy()


def sampled_losses(objective: Objective, costs: NDArray, progress: float) -> NDArray:
    """From the costs (2, runs, shots) that two points drew, the loss (2, runs) of each."""
    _, runs, shots = costs.shape
    # The points are bound together, so that an objective's shift is the same for both.
    loss = objective.bind(torch.from_numpy(np.hstack(list(costs))))
    halves = torch.eye(2, dtype=torch.float64).repeat_interleave(shots, dim=1) / shots
    states = (SampledState(half.expand(runs, -1)) for half in halves)
    return np.array([loss(state, progress).numpy() for state in states])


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


def train_from_shots(
    runs: ShotRuns, setting: ShotSetting, gains: Gains, iterations: int
) -> Iterator[tuple[NDArray, NDArray]]:
    """After each iteration, the angles and the tours (runs, 2 * shots) that it drew."""
    ansatz, lengths, starts, rng = runs
    costs, objective, count = standardised(lengths), make_objective(setting.choice), len(starts)
    drawn = np.empty((2, count, setting.shots), dtype=int)

    def loss(iteration: int, points: NDArray) -> NDArray:
        theta = torch.from_numpy(points.reshape(2 * count, -1)).float()
        drawn.flat[:] = sample_tours(ansatz.probabilities(theta).numpy(), setting.shots, rng)
        drawn_costs = costs[np.arange(count)[:, None], drawn]
        return sampled_losses(objective, drawn_costs, iteration / iterations)

    seeds = rng.integers(2**62, size=count).tolist()
    for theta in spsa(loss, starts, seeds, gains.but(a=setting.rate), iterations):
        yield theta, np.hstack(list(drawn))


def curves(
    instances: dict[int, Instance], starts: int, study: Shots, setting: ShotSetting, seed: int
) -> pd.DataFrame:
    """For each instance and checkpoint, two shares of the starts.

    `held` have drawn an optimal tour so far, and `likeliest` have one as their likeliest tour.
    """
    begun = shot_runs(instances, starts, seed)
    optimal = is_shortest(begun.lengths)  # for scoring only
    runs = np.arange(len(optimal))
    shots_an_iteration = 2 * setting.shots
    affordable = ceil(study.budget / shots_an_iteration)
    iterations = train_from_shots(begun, setting, study.gains, affordable)
    first_hit = np.full(len(runs), np.inf)
    previous = theta = begun.theta
    spent, rows = 0, []
    with one_thread():
        for total in checkpoints(study.budget):
            while spent < total:
                previous = theta
                theta, drawn = next(iterations)
                first_hit = np.minimum(first_hit, spent + first_true(optimal[runs[:, None], drawn]))
                spent += shots_an_iteration
            paid_for = theta if spent == total else previous
            likeliest = begun.ansatz.probabilities(torch.from_numpy(paid_for).float()).argmax(dim=1)
            where = {"instance": np.repeat(list(instances), starts), "evaluations": total}
            found = {"held": first_hit <= total, "likeliest": optimal[runs, likeliest]}
            rows.append(pd.DataFrame(where | found))
    return pd.concat(rows).groupby(["instance", "evaluations"]).mean().reset_index()


def first_true(hits: np.ndarray) -> np.ndarray:
    """For each row, the place of its first True counted from 1, or infinity if it has none."""
    return np.where(hits.any(axis=1), 1 + hits.argmax(axis=1), np.inf)


def tune_and_train(
    instances: Path, tuning: Path, objective: str, study: Shots, seed: int, table: Path
) -> None:
    """Tune one objective on the instances in `tuning`, and write its curves on the others."""
    for_tuning, reported = read_instances(tuning), read_instances(instances)
    choices = [each for each in study.objectives if each.objective == objective]
    tried = map(ShotSetting._make, product(choices, study.shots, study.rates))
    starts = study.tuning_starts
    best = max(tried, key=lambda each: merit(curves(for_tuning, starts, study, each, seed)))
    options = [f"{name} {value:g}" for name, value in best.choice.objective_options.items()]
    label = ", ".join([*options, f"{best.shots} shots", f"a {best.rate:g}"])
    found = curves(reported, study.starts, study, best, seed)
    write_csv(table, found.assign(n=reported[min(reported)].n, method=objective, setting=label))


def leave_untrained(instances: Path, starts: int, budget: int, seed: int, table: Path) -> None:
    """A control: write the exact chances behind `curves`, for starting angles that never move.

    After k shots a run holds an optimal tour with the chance 1 - (1 - P(optimal))^k.
    """
    reported = read_instances(instances)
    ansatz, lengths, theta, _ = shot_runs(reported, starts, seed)
    with one_thread():
        probabilities = ansatz.probabilities(torch.from_numpy(theta).float()).numpy()
    scores = score(ansatz.tours, lengths, probabilities)
    rows = []
    for total in checkpoints(budget):
        where = {"instance": np.repeat(list(reported), starts), "evaluations": total}
        found = {"held": 1 - (1 - scores["p_optimal"]) ** total, "likeliest": scores["success"]}
        rows.append(pd.DataFrame(where | found))
    means = pd.concat(rows).groupby(["instance", "evaluations"]).mean().reset_index()
    name = {"n": ansatz.instance.n, "method": "untrained", "setting": "starting angles"}
    write_csv(table, means.assign(**name))
