"""The simulation from gates alone, beside the swap kernel and lightning.qubit.

Run it as python benchmarks/any_circuit.py.
"""

import timing  # isort: skip (it pins the threads before any library loads)

import time
from functools import partial

from peer_setups import LIGHTNING
from peers import best_call
from qiskit import QuantumCircuit

from vqtsp import Ansatz, SwapAnsatz
from vqtsp.engines.lanes import WIDTH

CITIES, DENSE_LAYERS = 6, 4


class SwapGates(Ansatz):
    """The paper's circuit, without its hand-written simulation."""

    num_parameters = SwapAnsatz.num_parameters
    build = SwapAnsatz.build


class EveryState(Ansatz):
    """Layers of Ry and Rz on each qubit, and a chain of CX: every amplitude is complex."""

    @property
    def num_parameters(self):
        return 2 * self.depth * self.encoding.num_qubits

    def build(self, theta):
        circuit, angles = QuantumCircuit(self.encoding.num_qubits), iter(theta)
        for _ in range(self.depth):
            for qubit in circuit.qubits:
                circuit.ry(2 * next(angles), qubit)
                circuit.rz(2 * next(angles), qubit)
            circuit.cx(circuit.qubits[:-1], circuit.qubits[1:])
        return circuit


def measure(label, ansatz, runs, set_ups, by_hand=None):
    began = time.perf_counter()
    rows = len(ansatz._simulation.program.outcome_of_row)
    compiling = time.perf_counter() - began
    theta = timing.angles(ansatz, runs)
    calls = {
        "lightning.qubit": (best_call(set_ups, ansatz), 1),
        "from the gates, in a batch": (partial(timing.gradient, ansatz, theta), runs),
        "from the gates, one run": (partial(timing.gradient, ansatz, theta[:1]), 1),
    }
    if by_hand:
        calls["by hand, in a batch"] = partial(timing.gradient, by_hand, theta), runs
    best = timing.fastest(*(call for call, _ in calls.values()), seconds=8)
    times = {
        name: timing.readable(own / calls[name][1]) for name, own in zip(calls, best, strict=True)
    }
    return {"circuit": label, "real numbers": rows, "compiling": timing.readable(compiling)} | times


if __name__ == "__main__":
    swap = timing.make(CITIES)
    gates, dense = SwapGates(swap.instance, swap.depth), EveryState(swap.instance, DENSE_LAYERS)
    # The Pauli sum gives lengths to strings that are no tours, so it has another energy here.
    on_tours_alone = {name: each for name, each in LIGHTNING.items() if "sparse" in name}
    timing.print_table(
        [
            measure("swap", gates, timing.batch_size(CITIES), LIGHTNING, by_hand=swap),
            measure(f"every state, {DENSE_LAYERS} layers", dense, WIDTH, on_tours_alone),
        ]
    )
