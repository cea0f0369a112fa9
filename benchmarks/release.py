"""Time training and the workflow beside an earlier commit: python benchmarks/release.py [COMMIT].

Both versions run in this environment, one after the other. It takes about 10 minutes, or 1 with
--training-only.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pandas as pd

from vqtsp.project import PROJECT
from vqtsp.publishing.tables import as_markdown, cells
from vqtsp.workflow.provenance import cpu_name

CIRCUITS = [("onehot", n, 0) for n in (4, 5, 6)]
CIRCUITS += [("swap", n, depth) for n in (4, 5, 6) for depth in (n - 1, 30)]
# What either version runs for a circuit. It prints the best time for one step of one run.
TRAINING = """
import json, sys, time
import numpy as np
from vqtsp import find_ansatz
from vqtsp.problem.generate import random_instance
from vqtsp.settings.config import load_config

config, times = load_config(), []
for name, n, depth in json.loads(sys.argv[1]):
    weights, recipe = config.instances.weights, config.training
    ansatzes = [find_ansatz(name)(random_instance(n, seed, weights), depth) for seed in range(32)]
    lengths, runs = np.array([each.lengths for each in ansatzes]), 4096 if n * depth < 150 else 1024
    starts = np.random.default_rng(0).uniform(0, 2 * np.pi, (runs, ansatzes[0].num_parameters))
    try:
        from vqtsp.training.compiled import compiled_circuit, train_compiled as train
        circuit = compiled_circuit(name, n, depth, recipe)
    except ImportError:
        from vqtsp.training.adam import train
        circuit, lengths = ansatzes[0], lengths.repeat(runs // len(lengths), axis=0)
    train(circuit, lengths, starts, recipe.but(steps=1))
    seconds = []
    for _ in range(3):
        began = time.perf_counter()
        train(circuit, lengths, starts, recipe)
        seconds.append(time.perf_counter() - began)
    times.append(min(seconds) / runs / recipe.steps)
print(json.dumps(times))
"""


def python(checkout, *arguments):
    """Run Python on the source of a checkout, and give what it printed."""
    environment = os.environ | {"PYTHONPATH": str(checkout / "src")}
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, env=environment, check=True, capture_output=True).stdout


def workflow(checkout, target, out):
    """The wall time on two cores and the size of results/, from a folder `out` that is empty."""
    began = time.perf_counter()
    python(checkout, "-m", "vqtsp", "reproduce", "--out", out, "--cores", 2, target)
    seconds = time.perf_counter() - began
    size = sum(path.stat().st_size for path in Path(out, "results").rglob("*"))
    return {"seconds": round(seconds), "results/, MB": round(size / 1e6)}


def print_table(rows):
    print(as_markdown(cells(pd.DataFrame(rows))), flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commit", nargs="?", default="d21cbd7")
    parser.add_argument("--training-only", action="store_true")
    parser.add_argument("--keep", type=Path, help="a new folder for the workflows' outputs")
    options = parser.parse_args()
    print(cpu_name(), end="\n\n")
    with tempfile.TemporaryDirectory() as folder:
        earlier, outputs = Path(folder, "earlier"), options.keep or Path(folder)
        subprocess.run(["git", "clone", "--quiet", PROJECT, earlier], check=True)
        subprocess.run(["git", "-C", earlier, "checkout", "--quiet", options.commit], check=True)
        for each in (earlier, PROJECT):  # neither is to pay for its bytecode in every job
            python(each, "-m", "compileall", "-q", each / "src")
        old, new = (
            json.loads(python(each, "-c", TRAINING, json.dumps(CIRCUITS)))
            for each in (earlier, PROJECT)
        )
        print_table(
            {"ansatz": name, "n": n, "L": depth or None}
            | {"before, ns": round(1e9 * before), "now, ns": round(1e9 * now, 1)}
            | {"times as fast": round(before / now, 1)}
            for (name, n, depth), before, now in zip(CIRCUITS, old, new, strict=True)
        )
        if not options.training_only:
            runs = [(options.commit, earlier, "all"), ("now", PROJECT, "all")]
            print_table(
                {"version": version, "target": target}
                | workflow(checkout, target, outputs / f"{version}-{target}")
                for version, checkout, target in [*runs, ("now", PROJECT, "paper")]
            )


if __name__ == "__main__":
    main()
