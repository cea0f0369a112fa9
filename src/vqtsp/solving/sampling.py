"""Run a solution's lean circuit on a gate device, or on a snapshot of one."""

from collections import Counter
from typing import Any

import numpy as np
from qiskit import QuantumCircuit, transpile
from qiskit.transpiler import Target

from vqtsp.devices.gate_device import backend_at, qubits_in_use
from vqtsp.devices.patience import Patience, duration
from vqtsp.devices.source import Note
from vqtsp.errors import BadReading, DeviceError, InputError
from vqtsp.limits import free_bytes
from vqtsp.seeds import derive_seed, stream
from vqtsp.settings.nmr import Link
from vqtsp.solving.solution import Solution
from vqtsp.solving.trip import Trip

ROUTING_SEEDS = 3
AMPLITUDE_BYTES = 16
# A noisy emulation follows each shot by itself. This is Aer's rough cost for an amplitude and gate.
EMULATION_SECONDS = 3e-9
WORTH_A_WARNING, TOO_LONG = 30, 4 * 3600  # seconds


def sample(
    solution: Solution, link: Link, seed: int, note: Note, job: str | None = None
) -> tuple[dict[str, int], dict[str, Any]]:
    """The counts, with qubit 0 on the right, and the facts of the job that gave them.

    With the id of a `job` that was sent before, this only fetches it.
    """
    backend = backend_at(link)
    circuits = separate_circuits(solution)
    if (needed := circuits[0].num_qubits) > backend.target.num_qubits:
        raise InputError(
            f"the circuit needs {needed} qubits, and {backend.name} has {backend.target.num_qubits}"
        )
    routed = [best_routing(circuit, backend.target) for circuit in circuits]
    largest = max(routed, key=QuantumCircuit.size)
    facts = {
        "backend": backend.name,
        "emulated": backend.emulated,
        "circuits": len(routed),
        "qubits": len(qubits_in_use(largest)),
        "gates": dict(largest.count_ops()),
        "two_qubit_gates": largest.num_nonlocal_gates(),
        "depth": largest.depth(),
    }
    if not job:
        if backend.is_remote:
            note(
                f"Sending one job to {backend.name}, {backend.nature}: "
                f"{len(routed)} x {link.shots} shots, "
                f"with {facts['two_qubit_gates']} two-qubit gates on {facts['qubits']} qubits."
            )
        else:
            _require_emulable(routed, link.shots, note)
        job = backend.submit(routed, link.shots, derive_seed("sample", seed, bits=24))
        if backend.is_remote:
            note(f"Job id: {job}. If this is interrupted, repeat the command with --job {job}")
    advice = f". To fetch it later, repeat the command with --job {job}"
    try:
        results = backend.fetch(job, Patience(link.patience, note, advice))
    except (BadReading, DeviceError) as error:
        raise DeviceError(f"no counts came from the job {job}: {error}") from None
    widths = [{len(key) for key in counts} for counts in results]
    if widths != [{circuit.num_clbits} for circuit in circuits]:
        raise InputError(f"the job {job} did not run the circuits of this solution")
    counts = joined(results, stream("sample", seed))
    return counts, facts | {"job": job if backend.is_remote else None}


def separate_circuits(solution: Solution) -> list[QuantumCircuit]:
    """The lean circuit, or for divide and conquer one small circuit for each register."""
    whole = solution.circuit(lean=True)
    if solution.method != "divide":
        return [whole]
    registers = Trip(solution.instance, solution.start, solution.open, solution.end).closed.n - 1
    width = whole.num_qubits // registers
    parts = [QuantumCircuit(width, width) for _ in range(registers)]
    for gate in whole.data:
        places = [divmod(whole.find_bit(qubit).index, width) for qubit in gate.qubits]
        (register, *_), qubits = zip(*places, strict=True)
        parts[register].append(gate.operation, qubits, qubits if gate.clbits else ())
    return parts


def joined(results: list[dict[str, int]], rng: np.random.Generator) -> dict[str, int]:
    """Pair the shots of independent circuits at random. The first circuit's bits go last."""
    shots = [rng.permutation(sorted(Counter(counts).elements())) for counts in reversed(results)]
    return dict(Counter(map("".join, zip(*shots, strict=True))).most_common())


def best_routing(circuit: QuantumCircuit, target: Target) -> QuantumCircuit:
    """Of a few routings, the one with the fewest two-qubit gates."""
    routings = (
        transpile(circuit, target=target, optimization_level=2, seed_transpiler=seed)
        for seed in range(ROUTING_SEEDS)
    )
    return min(routings, key=QuantumCircuit.num_nonlocal_gates)


def _require_emulable(routed: list[QuantumCircuit], shots: int, note: Note) -> None:
    qubits = max(len(qubits_in_use(circuit)) for circuit in routed)
    needed, free = AMPLITUDE_BYTES * 2**qubits, free_bytes()
    if needed > free:
        raise InputError(
            f"emulating the {qubits} qubits of the routed circuit needs {needed / 1e9:,.1f} GB of "
            f"memory, and {free / 1e9:,.1f} GB are free"
        )
    work = sum(circuit.size() * 2 ** len(qubits_in_use(circuit)) for circuit in routed)
    seconds = EMULATION_SECONDS * shots * work
    forecast = f"emulating {shots} shots on {qubits} qubits takes about {duration(seconds)}"
    if seconds > TOO_LONG:
        raise InputError(f"{forecast}: take fewer --shots, or a smaller circuit")
    if seconds > WORTH_A_WARNING:
        note(f"{forecast.capitalize()}.")
