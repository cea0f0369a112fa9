"""The control for undertraining: train each tuned circuit again, for several times the steps."""

from pathlib import Path

import numpy as np
import torch

from vqtsp.studies.league.score import IDENTITY
from vqtsp.studies.league.settings import Contestant
from vqtsp.studies.league.tune import chosen
from vqtsp.tasks.storage import read_csv, read_instances, write_csv
from vqtsp.tasks.train import run_task
from vqtsp.tasks.with_torch import build_ansatz

OUTCOMES = ["p_optimal", "success", "p_likeliest", "spread"]


def run(entry: Contestant, times: int, tuning: Path, instances: Path, table: Path) -> None:
    """Write a row for each instance of one size, with the means over its starts.

    `spread` is the number of equally likely tours that would be as concentrated, 1 / Σ p².
    """
    cities = read_instances(instances)
    first = min(cities)
    n = cities[first].n
    settings, depth = chosen(entry, read_csv(tuning), n)
    entry = entry.at_size(n)
    task = entry.but(steps=times * entry.steps).task(n, depth, settings[depth], first, len(cities))
    runs, angles = run_task(task, cities)
    chances = torch.cat(
        [
            build_ansatz(task, instance).probabilities(torch.from_numpy(own.copy()))
            for instance, own in zip(cities.values(), np.split(angles, len(cities)), strict=True)
        ]
    )
    runs["p_likeliest"] = chances.amax(dim=1).numpy()
    runs["spread"] = (chances.sum(dim=1).square() / chances.square().sum(dim=1)).numpy()
    means = runs.groupby(IDENTITY)[OUTCOMES].mean().reset_index()
    write_csv(table, means.assign(steps=task.recipe.steps))
