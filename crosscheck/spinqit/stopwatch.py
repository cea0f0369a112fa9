"""One gradient and its time. Both environments run this file, so that both are timed alike."""

import time

import torch

FEWEST_CALLS, FEWEST_SECONDS = 2, 0.2


def timed_gradient(energy, angles):
    """The energy and gradient at these angles in float32, and the least CPU time for both."""
    times = []
    # The first call loads and compiles, so it does not count.
    while len(times) <= FEWEST_CALLS or sum(times[1:]) < FEWEST_SECONDS:
        theta = torch.tensor(angles, dtype=torch.float32, requires_grad=True)
        # On the wall clock, other jobs would slow a long call more than a short one.
        start = time.process_time()
        value = energy(theta).sum()
        value.backward()
        times.append(time.process_time() - start)
    return {"energy": value.item(), "gradient": theta.grad.tolist(), "seconds": min(times[1:])}
