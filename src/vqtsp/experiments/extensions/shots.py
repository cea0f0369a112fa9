"""What training costs in shots. Settings are tuned first, on other instances."""

from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
import torch

from vqtsp.ansatz.swap import SwapAnsatz
from vqtsp.experiments.extensions.classical import checkpoints
from vqtsp.experiments.instances import load_instances
from vqtsp.experiments.storage import write_csv
from vqtsp.problem.instance import blank_instance
from vqtsp.problem.tours import is_shortest
from vqtsp.seeds import stream
from vqtsp.settings.extensions import ShotJob, Shots
from vqtsp.settings.instances import InstanceSet
from vqtsp.settings.training import ObjectiveChoice
from vqtsp.training.adam import one_thread, standardised
from vqtsp.training.shots import train_from_shots


def curves(
    chosen: InstanceSet, starts: int, study: Shots, choice: ObjectiveChoice, shots: int, rate: float
) -> pd.DataFrame:
    """At each checkpoint: whether an optimal tour was drawn yet, and whether one is likeliest."""
    ansatz, rng = (
        SwapAnsatz(blank_instance(chosen.n)),
        stream(chosen.seed, "shots", chosen.n, chosen.first),
    )
    lengths = np.array([each.lengths(ansatz.tours) for each in load_instances(chosen).values()])
    lengths = np.repeat(lengths, starts, axis=0)
    optimal, runs = is_shortest(lengths), np.arange(len(lengths))  # for scoring only
    theta = rng.uniform(0, 2 * np.pi, (len(runs), ansatz.num_parameters))
    gains, iterations = study.gains.but(a=rate), -(-study.budget // (2 * shots))
    steps = train_from_shots(
        ansatz, standardised(lengths), theta, choice.make_objective(), gains, shots, iterations, rng
    )
    first_hit, spent, rows, following = np.full(len(runs), np.inf), 0, [], theta
    with one_thread():
        for total in checkpoints(study.budget):
            while spent < total:
                theta, (following, drawn) = following, next(steps)
                hits = optimal[runs[:, None], drawn]
                first_hit = np.minimum(
                    first_hit, np.where(hits.any(1), spent + 1 + hits.argmax(1), np.inf)
                )
                spent += 2 * shots
            paid_for = following if spent == total else theta
            likeliest = ansatz.probabilities(torch.from_numpy(paid_for).float()).argmax(dim=1)
            found = {"held": first_hit <= total, "likeliest": optimal[runs, likeliest]}
            rows.append(
                pd.DataFrame(
                    {"instance": np.repeat(chosen.indices, starts), "evaluations": total} | found
                )
            )
    return pd.concat(rows).groupby(["instance", "evaluations"]).mean().reset_index()


def run(job: ShotJob, table: Path) -> None:
    study, tuning = job.study, job.instances.but(first=job.tuning_first)

    def score(setting: tuple[ObjectiveChoice, int, float]) -> float:
        return (
            curves(tuning, study.tuning_starts, study, *setting)[["held", "likeliest"]].sum().sum()
        )

    choice, shots, rate = max(product(study.objectives, study.shots, study.rates), key=score)
    options = "".join(f"{name} {value:g}, " for name, value in choice.objective_options.items())
    found = curves(job.instances, study.starts, study, choice, shots, rate)
    labels = {
        "n": job.instances.n,
        "method": choice.objective,
        "setting": f"{options}{shots} shots, a {rate:g}",
    }
    write_csv(table, found.assign(**labels))
