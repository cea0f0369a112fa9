"""Time the kernel's energy and gradient against size: python benchmarks/engines.py."""

import timing  # isort: skip (it pins the threads before any library loads)

import argparse
import multiprocessing
import resource
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from math import factorial

import numpy as np
import torch
from timing import DEPTH, angles, batch_size, fastest, gradient, make, readable

from vqtsp.engines.lanes import WIDTH
from vqtsp.engines.swap.paired import FEWEST_PAIRED_POSITIONS, layout
from vqtsp.limits import MAX_ENUMERATED_CITIES

FLOPS_A_PAIR = 44  # 6 multiply-adds forward, 12 to undo state and adjoint, 4 for the slope
IN_CACHE = 7  # the size whose batch is the yardstick
LARGEST_BATCHED = 10  # beyond this, a batch is plainly one run after the other


def check(n):
    """Compare the kernel with float64 Torch, along a random direction."""
    theta = angles(make(n), 1)
    energy, slopes = gradient(make(n), theta)
    direction = np.random.default_rng(1).normal(size=theta.shape) / np.sqrt(theta.size)
    with torch.no_grad():
        points = torch.from_numpy(theta + 1e-5 * np.vstack([direction, -direction]))
        above, below = make(n, "torch").energy(points).tolist()
    np.testing.assert_allclose(energy, (above + below) / 2, rtol=1e-4)
    np.testing.assert_allclose(slopes @ direction[0], (above - below) / 2e-5, atol=2e-3)


def peak_megabytes(n, depth=DEPTH):
    """The whole process's peak after one gradient, with the libraries."""
    ansatz = make(n, depth=depth)
    gradient(ansatz, angles(ansatz, 1))
    unit = 1 if sys.platform == "darwin" else 1024
    return round(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6)


def apart(function, *arguments):
    """In a process of its own, so that each peak of memory is its own."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def matrix_products():
    """(operations, function) for three libraries, since some use only half of a wide vector."""
    for size in (256, 512, 1024):
        array = np.random.default_rng(0).random((size, size), np.float32)
        tensor = torch.from_numpy(array)
        yield 2 * size**3, partial(np.matmul, array, array)
        yield 2 * size**3, partial(torch.matmul, tensor, tensor)
        if torch.backends.mkldnn.is_available():
            yield 2 * size**3, partial(torch.nn.functional.linear, *[tensor.to_mkldnn()] * 2)


def executed_flops(n):
    """For one run. Tours that the kernel skips because they are still zero do not count."""
    schedule = layout(n - 1, rotate_first=False).schedule
    is_paired = n - 1 >= FEWEST_PAIRED_POSITIONS
    passes = (schedule.layer if is_paired else schedule).passes.view(np.recarray)
    rings = passes.end - passes.begin
    if is_paired:  # a row is WIDTH tours, and a fold is half a ring
        rings = WIDTH * (rings + (passes.fold_end - passes.fold_begin) / 2)
    pairs = np.where(passes.block == n - 3, 1, 6)  # of a lone block, or of two blocks on a ring
    return FLOPS_A_PAIR * (pairs * rings * (DEPTH - passes.first_layer.clip(0))).sum()


def call(n, runs):
    ansatz = make(n)
    function = partial(gradient, ansatz, angles(ansatz, runs))
    function()  # builds the tables, and touches the memory
    return function


def measure(n):
    """One run, a batch, the yardstick and the matrix products, side by side."""
    runs = batch_size(n) if n <= LARGEST_BATCHED else 1
    operations, products = zip(*matrix_products(), strict=True)
    calls = call(n, 1), call(n, runs), call(IN_CACHE, batch_size(IN_CACHE))
    alone, batch, yardstick, *others = fastest(*calls, *products, seconds=10)
    batch, yardstick = batch / runs, yardstick / batch_size(IN_CACHE)
    rate, ceiling = executed_flops(n) / batch / 1e9, max(np.divide(operations, others)) / 1e9

    def each(seconds, n):
        return 1e12 * seconds / (2 * factorial(n - 1) * DEPTH * (n - 2))

    def cell(seconds):
        return f"{each(seconds, n):.0f} ({each(seconds, n) / each(yardstick, IN_CACHE):.1f})"

    return {
        "n": n,
        "one run alone": readable(alone),
        "in a batch": readable(batch) if runs > 1 else "",
        "ps, alone": cell(alone),
        "ps, in a batch": cell(batch) if runs > 1 else "",
        "GFLOP/s, kernel / matrix product": f"{rate:.0f} / {ceiling:.0f} = {rate / ceiling:.0%}",
    }


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", type=int, nargs="+", default=range(4, 13))
    rows = []
    for n in parser.parse_args().sizes:
        if n <= MAX_ENUMERATED_CITIES:
            apart(check, n)
        rows.append(apart(measure, n) | {"peak, MB": apart(peak_megabytes, n)})
        print(*rows[-1].values(), sep=" | ", file=sys.stderr)
    timing.print_table(rows)
    shallow, deep = (apart(peak_megabytes, 10, depth) for depth in (9, 240))
    print(f"The peak at n = 10 is {shallow} MB at L = 9, and {deep} MB at L = 240.")


if __name__ == "__main__":
    main()
