"""Our side: python compare.py SPINQIT_PYTHON writes outcome.csv. `run` calls it."""

import json
import subprocess
import sys
import tempfile
from itertools import zip_longest
from pathlib import Path

import numpy as np
import pandas as pd
from stopwatch import timed_gradient

from vqtsp import find_ansatz
from vqtsp.files import write_text
from vqtsp.problem.generate import numbered_instance
from vqtsp.seeds import stream
from vqtsp.settings.instances import Weights
from vqtsp.workflow.provenance import cpu_name

HERE = Path(__file__).resolve().parent
CIRCUITS = [("swap", n, depth) for n in (4, 5, 6) for depth in (n - 1, 10, 30)]
CIRCUITS += [("onehot", n, 0) for n in range(4, 10)]
MOST_QUBITS = 16  # the next circuit has 25, and SpinQit's gradient keeps many states of 268 MB
BATCH = 100  # the paper's starts on one instance


def draw(name, n, depth):
    """An ansatz on the first instance of Tables S1 to S3, or its like, and random angles."""
    instance = numbered_instance(n, 0, 0, Weights(low=10, high=50, integer=True))
    ansatz = find_ansatz(name)(instance, depth)
    angles = stream("spinqit", name, n, depth).uniform(0, 2 * np.pi, ansatz.num_parameters)
    return ansatz, angles.astype(np.float32).tolist()


def ask_spinqit(python):
    """SpinQit is told the distances, the depth and the angles, and sees none of our gates."""
    cases = []
    for name, n, depth in CIRCUITS:
        ansatz, angles = draw(name, n, depth)
        case = {"ansatz": name, "depth": depth, "matrix": ansatz.instance.matrix.tolist()}
        small = ansatz.circuit().num_qubits <= MOST_QUBITS
        cases.append(case | {"angles": angles, "simulated": small})
    with tempfile.TemporaryDirectory() as folder:
        asked, answered = Path(folder, "cases.json"), Path(folder, "answers.json")
        asked.write_text(json.dumps(cases))
        # -E and -s keep packages from outside its environment away.
        subprocess.run([python, "-E", "-s", HERE / "in_spinqit.py", asked, answered], check=True)
        return json.loads(answered.read_text())


def compare_numbers(ansatz, angles, theirs):
    ours = timed_gradient(ansatz.energy, [angles])
    gap = np.linalg.norm(np.subtract(ours["gradient"], theirs["gradient"]))
    batch = timed_gradient(ansatz.energy, np.tile(angles, (BATCH, 1)))
    rough = {
        "energy_difference": abs(ours["energy"] / theirs["energy"] - 1),
        "gradient_difference": gap / np.linalg.norm(theirs["gradient"]),
        "spinqit_seconds": theirs["seconds"],
        "our_seconds": ours["seconds"],
        "our_seconds_in_batch": batch["seconds"] / BATCH,
    }
    return {
        "spinqit_energy": theirs["energy"],
        "our_energy": ours["energy"],
        "spinqit_gradient_sum": np.sum(theirs["gradient"]),
        "our_gradient_sum": np.sum(ours["gradient"]),
    } | {column: float(f"{value:.3g}") for column, value in rough.items()}


def city_first_gates(ansatz, angles):
    """Our one-hot gates, with the qubit p M + v renumbered as SpinQit's v M + p."""
    circuit, m = ansatz.circuit(angles), ansatz.encoding.positions
    number = {qubit: index % m * m + index // m for index, qubit in enumerate(circuit.qubits)}
    return [(step.name, [number[q] for q in step.qubits], step.params) for step in circuit.data]


def comparable(name, qubits, angles):
    """A controlled swap is the same gate whichever of its targets is named first."""
    return name, [qubits[0], *sorted(qubits[1:])], list(angles)


def compare_gates(ours, theirs):
    """Two lists are the same circuit if every qubit meets the same gates in the same order."""
    ours, theirs = ([comparable(*gate) for gate in gates] for gates in (ours, theirs))

    def met_by(qubit, gates):
        return [(name, qubits, angles) for name, qubits, angles in gates if qubit in qubits]

    used = {qubit for _, qubits, _ in ours + theirs for qubit in qubits}
    return {
        "spinqit_gates": len(theirs),
        "our_gates": len(ours),
        "gates_out_of_place": sum(a != b for a, b in zip_longest(ours, theirs)),
        "qubits_that_differ": sum(met_by(q, ours) != met_by(q, theirs) for q in used),
    }


def main(python):
    rows = []
    for (name, n, depth), theirs in zip(CIRCUITS, ask_spinqit(python), strict=True):
        ansatz, angles = draw(name, n, depth)
        row = {"ansatz": name, "n": n, "depth": depth, "qubits": ansatz.circuit().num_qubits}
        if "energy" in theirs:
            row |= compare_numbers(ansatz, angles, theirs)
        if "gates" in theirs:
            row |= compare_gates(city_first_gates(ansatz, angles), theirs["gates"])
        rows.append(row)
    text = pd.DataFrame(rows).to_csv(index=False, float_format="%.8g", lineterminator="\n")
    write_text(HERE / "outcome.csv", text)
    print(f"{text}\n{cpu_name()}, one thread")


if __name__ == "__main__":
    main(*sys.argv[1:])
