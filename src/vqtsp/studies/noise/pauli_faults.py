"""Route a circuit on a snapshot of a device, and emulate it with random Pauli faults.

This is the noise study's emulator. Our circuits reach few basis states even with faults, so it is
far faster than a dense simulation, and takes circuits that are too wide for one.
"""

import numpy as np
from numpy.typing import NDArray
from qiskit import QuantumCircuit, transpile
from qiskit.circuit import Measure, Parameter
from qiskit.circuit.library import CXGate, UGate
from qiskit.transpiler import InstructionProperties, Target

from vqtsp.engines import sparse_state
from vqtsp.errors import InputError

ROUTING_SEEDS = 8
PULSES_A_GATE = 2  # any one-qubit gate is two SX pulses, between frame changes that are free


def in_cx_and_u(device: Target) -> Target:
    """The device with CX and U for its gates. A CX costs the native gate and a U on its target."""
    (native,) = {"cz", "ecr", "cx"} & set(device.operation_names)
    one = {where: min(1, PULSES_A_GATE * about.error) for where, about in device["sx"].items()}
    two = {
        (control, target): min(1, about.error + one[target,])
        for pair, about in device[native].items()
        for control, target in (pair, pair[::-1])
    }
    readout = {where: about.error for where, about in device["measure"].items()}
    plain = Target(num_qubits=device.num_qubits)
    for gate, errors in (UGate(*map(Parameter, "θφλ")), one), (CXGate(), two), (Measure(), readout):
        plain.add_instruction(
            gate, {where: InstructionProperties(error=error) for where, error in errors.items()}
        )
    return plain


def fault_chances(routed: QuantumCircuit, device: Target) -> NDArray:
    """For each gate, the chance of a Pauli fault that gives it the device's average error."""
    chances = []
    for gate in (gate for gate in routed.data if gate.name != "measure"):
        where = tuple(routed.find_bit(qubit).index for qubit in gate.qubits)
        chances.append(device[gate.name][where].error * (1 + 2 ** -len(where)))
    return np.minimum(1, chances)


def route(circuit: QuantumCircuit, device: Target) -> QuantumCircuit:
    """Of several routings on a device from `in_cx_and_u`, the one with the fewest faults.

    More optimisation would blend neighbouring gates, and the state would not stay sparse.
    """
    if circuit.num_qubits > device.num_qubits:
        raise InputError(f"{circuit.num_qubits} qubits do not fit a device of {device.num_qubits}")
    routings = [
        transpile(circuit, target=device, optimization_level=1, seed_transpiler=seed)
        for seed in range(ROUTING_SEEDS)
    ]
    return min(routings, key=lambda routed: fault_chances(routed, device).sum())


def noisy_shots(
    routed: QuantumCircuit, device: Target, histories: int, each: int, rng: np.random.Generator
) -> NDArray:
    """Draw so many histories of faults, and `each` shots from each, as (shots, bits).

    `routed` is a result of `route`, with numbers for its angles.
    """
    wires, matrices, readout = _for_sparse_state(routed, device)
    of_a_fault, is_cx = fault_chances(routed, device), wires[:, 0] != sparse_state.NO_CONTROL
    faultless = sparse_state.outcomes(wires, matrices, np.zeros_like(wires))
    drawn = []
    for _ in range(histories):
        states, chances = faultless
        if (struck := rng.random(len(wires)) < of_a_fault).any():
            # One of the 15 pairs of Paulis but II, or for one qubit X, Y or Z.
            pairs = struck * rng.integers(1, np.where(is_cx, 16, 4))
            faults = np.column_stack(np.divmod(pairs, 4))
            states, chances = sparse_state.outcomes(wires, matrices, faults)
        drawn.append(rng.choice(states, each, p=chances))
    measured, misread = zip(*readout, strict=True)
    bits = np.concatenate(drawn)[:, None] >> measured & 1
    return bits ^ (rng.random(bits.shape) < misread)


def _for_sparse_state(routed: QuantumCircuit, device: Target) -> tuple[NDArray, NDArray, list]:
    """The gates' wires and matrices, and for each bit its qubit and its chance to be misread."""
    numbers: dict[int, int] = {}  # the qubits in use are numbered from 0
    wires, matrices, readout = [], [], {}
    for gate in routed.data:
        where = tuple(routed.find_bit(qubit).index for qubit in gate.qubits)
        own = [numbers.setdefault(qubit, len(numbers)) for qubit in where]
        if gate.name == "measure":
            (bit,) = gate.clbits
            readout[routed.find_bit(bit).index] = *own, device["measure"][where].error
        else:
            wires.append(own if gate.name == "cx" else [sparse_state.NO_CONTROL, *own])
            matrices.append(np.eye(2) if gate.name == "cx" else gate.matrix)
    if len(numbers) > sparse_state.MAX_QUBITS:
        raise InputError(f"the emulator takes up to {sparse_state.MAX_QUBITS} qubits")
    by_bit = [readout[bit] for bit in sorted(readout)]
    return np.array(wires, np.int64), np.array(matrices, complex), by_bit
