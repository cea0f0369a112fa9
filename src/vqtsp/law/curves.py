"""Train one circuit from shallow to deep, with a rate that is tuned for each depth."""

from math import sqrt
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import torch

from vqtsp.ansatz.base import find_ansatz
from vqtsp.problem.generate import numbered_instance
from vqtsp.problem.instance import Instance
from vqtsp.settings.audit import DepthCurve, Law
from vqtsp.settings.instances import Weights
from vqtsp.tasks.compare import compare
from vqtsp.tasks.scoring import success_rates
from vqtsp.tasks.storage import write_csv


def train_curve(
    curve: DepthCurve, law: Law, weights: Weights, steps: int, seed: int, table: Path
) -> None:
    """Write the rates for each depth and instance, with the settings that won the tuning."""

    def instances(first: int, count: int) -> dict[int, Instance]:
        own = weights.but(**curve.weights)
        return {k: numbered_instance(curve.n, k, seed, own) for k in range(first, first + count)}

    reported = instances(law.first, min(law.count, curve.count or law.count))
    for_tuning = instances(law.first + law.count, law.tuning_count)
    rows = []
    for depth in curve.depths:
        circuits = [find_ansatz(curve.ansatz)(each, depth) for each in reported.values()]
        how: dict[str, Any] = {"depth": depth, "starts": curve.starts or 1, "seed": seed}
        how |= {"steps": curve.longer * steps, "schedule": "cosine"}
        how |= {"workers": 1, "progress": False}
        # Adam moves every angle by about the rate, so the state moves by the rate times this root.
        rates = [factor / sqrt(circuits[0].num_parameters) for factor in curve.rate_factors]
        candidates: list[dict[str, Any]] = [
            {"learning_rate": rate, "start": each} for each in curve.tried_starts for rate in rates
        ]
        if len(candidates) > 1:
            tried = (compare(for_tuning, curve.ansatz, **how, **each) for each in candidates)
            candidates = [candidates[np.argmax([each.runs["p_optimal"].mean() for each in tried])]]
        (best,) = candidates
        found = compare(reported, curve.ansatz, **how, **best)
        angles = torch.from_numpy(np.array(found.angles)).chunk(len(circuits))
        finals = (each.probabilities(own) for each, own in zip(circuits, angles, strict=True))
        likeliest = [final.amax(dim=1).mean().item() for final in finals]
        rows.append(
            success_rates(found.runs.assign(variant=curve.name))
            .drop(columns=["mean_length_ratio", "mean_p_feasible"])
            .assign(mean_p_likeliest=np.round(likeliest, 3), **best)
            .round({"learning_rate": 4})
        )
    write_csv(table, pd.concat(rows))
