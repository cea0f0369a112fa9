"""Train batches of starts on the machine's cores, within its memory."""

import os
from collections.abc import Callable
from concurrent.futures import CancelledError, ThreadPoolExecutor
from itertools import count
from pathlib import Path
from threading import Event

import numpy as np
import psutil
import torch
from torch import Tensor

from vqtsp.errors import InputError
from vqtsp.solving.methods import Method, Outcome
from vqtsp.training.adam import one_thread
from vqtsp.training.starts import starting_angles

SAMPLES = 20  # of the energy, for the plot of convergence
Progress = Callable[[int, int], None]
History = list[tuple[int, float]]


def free_bytes() -> int:
    """A container's limit counts too."""
    files = (
        Path("/sys/fs/cgroup", name) for name in ("memory.max", "memory/memory.limit_in_bytes")
    )
    limits = [file.read_text().strip() for file in files if file.exists()]
    used = psutil.Process().memory_info().rss
    room = [int(limit) - used for limit in limits if limit.isdigit()]
    return min([psutil.virtual_memory().available, *room])


def _workers_that_fit(method: Method, starts: int) -> int:
    kept, free = starts * (4 * method.size + 200 * SAMPLES), free_bytes()
    if method.batch_bytes + kept > free:
        raise InputError(
            f"this needs about {(method.batch_bytes + kept) / 1e9:,.1f} GB of memory, and "
            f"{free / 1e9:.1f} GB are free. Use less depth, fewer starts, or the method 'divide'"
        )
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, (free - kept) // method.batch_bytes)


def train_all(
    method: Method,
    starts: int,
    identity: tuple[int | str, ...],
    progress: Progress | None = None,
    most_workers: int = 1024,
) -> list[tuple[Outcome, History]]:
    """How each start ended. Its first angles follow from `identity` and its number."""
    workers = min(most_workers, _workers_that_fit(method, starts))
    batches = [
        range(starts)[first : first + method.batch] for first in range(0, starts, method.batch)
    ]
    sampled = set(np.linspace(0, method.steps, SAMPLES + 1).round().tolist())
    done, stop = count(1), Event()

    def train_batch(batch: range) -> list[tuple[Outcome, History]]:
        histories: list[History] = [[] for _ in batch]

        def on_step(step: int, theta: Tensor) -> None:
            if stop.is_set():
                raise CancelledError
            if step in sampled:
                for history, energy in zip(histories, method.energies(theta).tolist(), strict=True):
                    history.append((step, energy))
            if progress and step:
                progress(next(done), len(batches) * method.steps)

        first = starting_angles(method.start, method.size, [(*identity, start) for start in batch])
        return list(zip(method.train(first, on_step), histories, strict=True))

    # The first optimiser imports much of Torch, which two threads must not do at once.
    torch.optim.Adam([torch.zeros(1)])
    with one_thread(), ThreadPoolExecutor(workers) as pool:
        try:
            return [result for results in pool.map(train_batch, batches) for result in results]
        finally:
            stop.set()  # or Ctrl-C would wait for the running batches
