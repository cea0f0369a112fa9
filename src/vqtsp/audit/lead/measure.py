"""What is measured on the circuits themselves: the effect of the encoding, and the gates."""

from pathlib import Path

import numpy as np
import pandas as pd

from vqtsp.ansatz.base import Ansatz
from vqtsp.ansatz.swap import SwapAnsatz
from vqtsp.audit.lead.circuits import CONTROL
from vqtsp.encoding.onehot import OneHotEncoding
from vqtsp.engines.slow import tour_probabilities
from vqtsp.paper.resources import transpiled_counts
from vqtsp.problem.instance import blank_instance
from vqtsp.seeds import stream
from vqtsp.settings.training import Task
from vqtsp.tasks.compare import build_ansatz
from vqtsp.tasks.storage import write_csv


class OneHotRegisters(OneHotEncoding):
    """The one-hot grid, with the M qubits of each position taken as a register."""

    @property
    def width(self) -> int:
        return self.positions


class SwapOnOneHot(SwapAnsatz):
    """The gates of Eqs. 12 to 15, with M controlled swaps in a block in place of ⌈log₂ M⌉."""

    encoding_type = OneHotRegisters


def largest_difference(first: Ansatz, second: Ansatz) -> float:
    """Of the probability of any tour, or of none, when both circuits get the same random angles."""
    theta = stream("encoding check").uniform(0, 2 * np.pi, first.num_parameters)
    one, other = (tour_probabilities(own.circuit(theta), own.encoding) for own in (first, second))
    return max(abs(one.get(tour, 0) - other.get(tour, 0)) for tour in one | other)


def encoding_effect(n: int, depth: int) -> dict[str, float]:
    """Change the encoding alone: run the same swaps, gate by gate, on both kinds of register."""
    binary, onehot = (family(blank_instance(n), depth) for family in (SwapAnsatz, SwapOnOneHot))
    return {
        "n": n,
        "depth": depth,
        "binary_qubits": binary.circuit().num_qubits,
        "onehot_qubits": onehot.circuit().num_qubits,
        "difference": largest_difference(binary, onehot),
    }


def compare_encodings(sizes: list[int], depths: list[int], table: Path) -> None:
    write_csv(table, pd.DataFrame(encoding_effect(n, depth) for n in sizes for depth in depths))


def count_lean_gates(tasks: list[Task], table: Path) -> None:
    """Count each task's circuit as it is wired. The control needs no quantum gates."""
    rows = [
        {"variant": task.variant, "ansatz": task.ansatz, "n": task.n, "depth": task.depth}
        | transpiled_counts(build_ansatz(task, blank_instance(task.n)), lean=True)
        for task in tasks
        if task.ansatz != CONTROL
    ]
    write_csv(table, pd.DataFrame(rows))
