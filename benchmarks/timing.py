"""What the benchmarks of one gradient share. Importing this pins the process to one thread."""

import os

# Thread pools read these when their library loads.
for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "RAYON_NUM_THREADS"):
    os.environ[variable] = "1"
if hasattr(os, "sched_setaffinity"):
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})

import time
from math import factorial

import numpy as np
import pandas as pd
import torch

from vqtsp import SwapAnsatz
from vqtsp.engines.lanes import WIDTH
from vqtsp.problem.generate import random_instance
from vqtsp.publishing.tables import as_markdown, cells
from vqtsp.settings.config import load_config
from vqtsp.workflow.provenance import cpu_name

DEPTH = 30
MOST_RUNS = 1024
TOURS_A_BATCH = 2**17  # runs × tours, enough to hide the cost of a call


def fastest(*functions, seconds=2.0):
    """The best time of each. They take turns, so that a busy moment hits them alike.

    A quick function repeats within its turn, or it would always meet a cold cache.
    """
    best = [np.inf] * len(functions)
    began = time.perf_counter()
    while time.perf_counter() - began < seconds:
        for index, function in enumerate(functions):
            turn = time.perf_counter()
            while (start := time.perf_counter()) - turn < 0.05:
                function()
                best[index] = min(best[index], time.perf_counter() - start)
    return best


def make(n, engine="kernel", depth=DEPTH):
    weights = load_config().instances.weights
    return SwapAnsatz(random_instance(n, 0, weights), depth, engine=engine)


def batch_size(n):
    return int(np.clip(TOURS_A_BATCH // factorial(n - 1) // WIDTH * WIDTH, WIDTH, MOST_RUNS))


def angles(ansatz, runs):
    values = np.random.default_rng(0).uniform(0, 2 * np.pi, (runs, ansatz.num_parameters))
    return values.astype(np.float32)


def gradient(ansatz, theta):
    """The first run's energy and gradient, through the public interface."""
    theta = torch.from_numpy(theta).requires_grad_()
    energy = ansatz.energy(theta)
    energy.sum().backward()
    return energy[0].item(), theta.grad[0].numpy()


def readable(seconds):
    unit, scale = ("µs", 1e6) if seconds < 1e-3 else ("ms", 1e3) if seconds < 1 else ("s", 1)
    return f"{seconds * scale:.3g} {unit}"


def print_table(rows):
    print(f"\n{cpu_name()}, one thread, L = {DEPTH}.\n")
    print(as_markdown(cells(pd.DataFrame(rows).fillna(""))), flush=True)
