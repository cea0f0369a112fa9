"""A stand-in for a device on loopback, for rehearsal and tests. Its answers are emulated.

This is the device's side of a job, in either protocol. Each device's module has a subclass.
"""

import math
import time
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from threading import Thread
from typing import Any, Protocol

from qiskit import QuantumCircuit
from qiskit.circuit.exceptions import CircuitError
from qiskit.quantum_info import Statevector
from websockets.sync.server import serve

from vqtsp.devices.emulator import noisy_reading
from vqtsp.devices.spinq import protocol
from vqtsp.seeds import stream
from vqtsp.settings.nmr import QUBITS, Noise

LOOPBACK = "127.0.0.1"


class Order(Protocol):
    """A job that has arrived, with the answers that its protocol can give to it."""

    name: str
    gates: list[dict[str, Any]]

    def accept(self) -> None: ...

    def refuse(self, reason: str) -> None: ...

    def start(self) -> None: ...

    def finish(self, reading: Any) -> None: ...


class AnyStandIn(ABC):
    """It checks a login against the credentials in its own environment, if there are any."""

    session = protocol.STAND_IN_SESSION + "session"
    path = ""  # of its WebSocket's address

    def __init__(self, noise: Noise, seconds: float = 0) -> None:
        self.noise, self.seconds, self.credentials = noise, seconds, protocol.credentials()

    @contextmanager
    def serving(self, port: int = 0) -> Iterator[str]:
        """Serve a WebSocket, and yield its address. Port 0 takes any free one."""
        server = serve(self.attend, LOOPBACK, port, ping_interval=None, close_timeout=1)
        Thread(target=server.serve_forever, daemon=True).start()
        try:
            _, port = server.socket.getsockname()
            yield f"ws://{LOOPBACK}:{port}{self.path}"
        finally:
            server.shutdown()

    def attend(self, client: Any) -> None:
        """Answer one client until it hangs up."""
        with suppress(*protocol.LINK_FAILURES):
            while True:
                self.answer(client, client.recv(None))

    @abstractmethod
    def answer(self, client: Any, message: Any) -> None:
        """Deal with one message in the device's protocol."""

    def admits(self, login: dict[str, Any]) -> bool:
        """Whether a login has the right account and password."""
        return self.credentials.items() <= login.items()

    def carry_out(self, order: Order) -> None:
        """Answer a job as a device does: with a receipt, a notice of its start and a result."""
        try:
            reading = self.reading(order)
        except (KeyError, TypeError, ValueError, CircuitError) as error:
            order.refuse(f"bad task: {error}")
            return
        order.accept()
        order.start()
        time.sleep(self.seconds)
        order.finish(reading)

    def reading(self, order: Order) -> list[float]:
        """Emulate a job. Qiskit follows the gates as sent, which checks the client's encoding."""
        circuit = QuantumCircuit(QUBITS)
        for gate in sorted(order.gates, key=lambda gate: gate["timeslot"]):
            kind, qubit = gate["type"], gate["qubitIndex"]
            if kind == "Ry":
                circuit.ry(math.radians(gate["angle"]), qubit)
            elif kind in ("ZCON", "CZ"):
                circuit.cz(gate["controlQubit"], qubit)
            elif kind == "X":
                circuit.x(qubit)
            elif kind != "I":
                raise ValueError(f"unsupported gate {gate}")
        # Seeded by the job, so that a resumed rehearsal ends as an unbroken one does.
        rng = stream("stand-in", order.name, str([gate["angle"] for gate in order.gates]))
        ideal = Statevector(circuit.reverse_bits()).probabilities()
        return noisy_reading(ideal, circuit.count_ops().get("cz", 0), self.noise, rng)
