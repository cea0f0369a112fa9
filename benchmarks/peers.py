"""Our engines beside each peer's fastest set-up: python benchmarks/peers.py."""

import timing  # isort: skip (it pins the threads before any library loads)

from functools import partial

import numpy as np
from peer_setups import AER, LIGHTNING

SIZES = 4, 5, 6, 7
SHOWN_IN_FULL = 6
PEERS = {"lightning.qubit": LIGHTNING, "Aer, energy only": AER}


def checked(set_up, ansatz):
    """The set-up's call for one run, once it agrees with the kernel."""
    theta = timing.angles(ansatz, 1)
    call = partial(set_up(ansatz), theta[0].astype(float))
    (energy, slopes), (our_energy, our_slopes) = call(), timing.gradient(ansatz, theta)
    np.testing.assert_allclose(energy, our_energy, rtol=1e-3)
    if slopes is not None:
        np.testing.assert_allclose(slopes, our_slopes, atol=1e-2)
    return call


def best_call(set_ups, ansatz):
    n = ansatz.instance.n
    calls = {name: checked(set_up, ansatz) for name, set_up in set_ups.items()}
    times = dict(zip(calls, timing.fastest(*calls.values(), seconds=4), strict=True))
    best = min(times, key=times.get)
    for name in times if n == SHOWN_IN_FULL else [best]:
        print(f"n = {n}, {name}: {timing.readable(times[name])}", flush=True)
    return calls[best]


def compare(n):
    calls = {peer: (best_call(set_ups, timing.make(n)), 1) for peer, set_ups in PEERS.items()}
    for engine in ("torch", "kernel"):
        ansatz = timing.make(n, engine)
        for label, runs in (("one run", 1), ("in a batch", timing.batch_size(n))):
            call = partial(timing.gradient, ansatz, timing.angles(ansatz, runs))
            calls[f"{engine}, {label}"] = call, runs
    functions, runs = zip(*calls.values(), strict=True)
    times = dict(zip(calls, np.divide(timing.fastest(*functions, seconds=8), runs), strict=True))

    def ratio(slower, faster):
        return f"{float(f'{times[slower] / times[faster]:.2g}'):,g}"

    return {name: timing.readable(time) for name, time in times.items()} | {
        "lead, our batch against their one run": ratio("lightning.qubit", "kernel, in a batch"),
        "lead, one run against one run": ratio("lightning.qubit", "kernel, one run"),
        "of the first lead: the subspace": ratio("lightning.qubit", "torch, one run"),
        "the batch": ratio("torch, one run", "torch, in a batch"),
        "the kernel": ratio("torch, in a batch", "kernel, in a batch"),
    }


if __name__ == "__main__":
    columns = {f"n = {n}": compare(n) for n in SIZES}
    labels, *_ = columns.values()
    timing.print_table(
        {"for each run": label} | {size: own[label] for size, own in columns.items()}
        for label in labels
    )
