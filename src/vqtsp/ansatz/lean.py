"""A circuit as it goes to a device: with cheaper gates, and with its measurements.

The cheaper gates differ from the usual ones by signs: see docs/reference/gate-devices.md. Whether
the signs cancel depends on the circuit, so each ansatz decides whether to use them.
"""

from collections.abc import Sequence
from itertools import compress
from math import pi
from typing import Any

from qiskit import QuantumCircuit

from vqtsp.encoding.base import Encoding
from vqtsp.encoding.binary import BinaryEncoding

REGISTER_COUNTS = (3, 4)  # that `parity_circuit` takes


def with_signed_gates(circuit: QuantumCircuit) -> QuantumCircuit:
    """Rewrite each `cswap` in five CX and each `ccx` in three, or in fewer where a bit is known.

    A swap then gives |111⟩ a sign. A Toffoli gives one to the state whose first control is 1,
    second control 0 and target 1. The circuit must start from |0...0⟩.
    """
    writer = _Writer(circuit.copy_empty_like())
    rewrites = {name: getattr(writer, name) for name in ("x", "cx", "cz", "ccx", "cswap")}
    for gate in circuit.data:
        qubits = [circuit.find_bit(qubit).index for qubit in gate.qubits]
        if gate.name in rewrites:
            rewrites[gate.name](*qubits)
        else:
            writer.circuit.append(gate.operation, qubits)
            writer.forget(*qubits)
    return writer.circuit


class _Writer:
    """Appends gates, and keeps track of the qubits that are `known` to be 0 or 1."""

    def __init__(self, circuit: QuantumCircuit) -> None:
        self.circuit = circuit
        self.known = dict.fromkeys(range(circuit.num_qubits), 0)

    def forget(self, *qubits: int) -> None:
        for qubit in qubits:
            self.known.pop(qubit, None)

    def x(self, qubit: int) -> None:
        self.circuit.x(qubit)
        if qubit in self.known:
            self.known[qubit] ^= 1

    def cx(self, control: int, target: int) -> None:
        if control not in self.known:
            self.circuit.cx(control, target)
            self.forget(target)
        elif self.known[control]:
            self.x(target)

    def cz(self, first: int, second: int) -> None:
        control, target = (first, second) if first in self.known else (second, first)
        if control not in self.known:
            self.circuit.cz(control, target)
        elif self.known[control]:
            self.circuit.z(target)

    def ccx(self, switch: int, control: int, target: int) -> None:
        """Margolus's gate. If `switch` is 1, the target gets X where `control` is 1, and else Z."""
        if self.known.get(switch) == 0:
            return
        if control in self.known:
            (self.cx if self.known[control] else self.cz)(switch, target)
            return
        self.circuit.ry(pi / 4, target)
        for source, angle in ((control, pi / 4), (switch, -pi / 4), (control, -pi / 4)):
            self.circuit.cx(source, target)
            self.circuit.ry(angle, target)
        self.forget(target)

    def cswap(self, switch: int, first: int, second: int) -> None:
        if self.known.get(switch) == 0:
            return
        if first in self.known:  # a known bit saves the opening CX if it is that gate's control
            first, second = second, first
        self.cx(second, first)
        self.ccx(switch, first, second)
        self.cx(second, first)


def parity_circuit(
    encoding: BinaryEncoding, theta: Sequence[Any], rotate_first: bool, circuit: QuantumCircuit
) -> QuantumCircuit:
    """Fill the empty `circuit` with the swap ansatz, with a Toffoli gate in place of each swap.

    Take one bit of every register: r0, r1, r2 and perhaps r3. Their sum modulo 2 never changes, so
    the qubits can hold the differences `left` = r0 + r1 and `middle` = r1 + r2, and of four, r0.
    A swap adds its own difference to the neighbouring one. Of four, r2 + r3 equals `left`.
    The circuit ends in the usual encoding, with the ancilla last.
    """
    ancilla, bits = encoding.num_qubits, encoding.encode(range(encoding.n))
    planes = list(zip(*encoding.registers, strict=True))  # the qubits of one bit of every register
    for first, left, middle, *_ in planes:
        held = bits[first], bits[first] ^ bits[left], bits[left] ^ bits[middle]
        for qubit in compress((first, left, middle), held):
            circuit.x(qubit)
    for step, angle in enumerate(theta):
        if rotate_first:
            circuit.ry(2 * angle, ancilla)
        if step or rotate_first:  # otherwise the ancilla is still 0
            for plane in planes:
                _swap(circuit, ancilla, plane, step % (encoding.positions - 1))
        if not rotate_first:
            circuit.ry(2 * angle, ancilla)
    for plane in planes:
        _restore_registers(circuit, plane)
    return circuit


def _swap(circuit: QuantumCircuit, ancilla: int, plane: Sequence[int], pair: int) -> None:
    first, left, middle, *fourth = plane
    moves_first = pair == 0 and fourth
    if moves_first:  # r0 + middle is r3, which this swap leaves alone
        circuit.cx(middle, first)
    circuit.ccx(ancilla, *((middle, left) if pair == 1 else (left, middle)))
    if moves_first:
        circuit.cx(middle, first)


def _restore_registers(circuit: QuantumCircuit, plane: Sequence[int]) -> None:
    """The codes 0 to 3 have an even number of ones in each bit, and 0 to 2 an odd number."""
    first, left, middle, *fourth = plane
    for last in fourth:
        circuit.cx(first, last)
        circuit.cx(middle, last)
    if not fourth:  # r0 = 1 + middle, on a qubit that still holds the first code's 0
        circuit.x(first)
        circuit.cx(middle, first)
    circuit.cx(first, left)
    circuit.cx(left, middle)


def measured(gates: QuantumCircuit, encoding: Encoding) -> QuantumCircuit:
    """The gates, and then data qubit j measured into bit j. No ancilla is measured."""
    data = encoding.num_qubits
    circuit = QuantumCircuit(gates.num_qubits, data)
    circuit.compose(gates, inplace=True)
    circuit.measure(range(data), range(data))
    return circuit
