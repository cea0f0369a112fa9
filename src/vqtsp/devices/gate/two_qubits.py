"""The two-qubit circuits of the experiment on a gate device that Qiskit reaches."""

from urllib.parse import urlsplit

from qiskit import QuantumCircuit, transpile
from qiskit.circuit import ParameterVector
from qiskit.transpiler import TranspilerError

from vqtsp.ansatz.local import local_circuit, num_angles
from vqtsp.devices.gate.backends import Backend, find_backend
from vqtsp.devices.patience import Patience
from vqtsp.devices.source import Job, Note, Origin
from vqtsp.encoding.factorised import outcome_bits
from vqtsp.errors import DeviceError, InputError
from vqtsp.seeds import derive_seed
from vqtsp.settings.nmr import QUBITS, Link

# Our outcomes in order, as Qiskit writes them: with qubit 0 on the right.
OUTCOMES = [f"{second}{first}" for first, second in outcome_bits(QUBITS)]


class GateDevice:
    """A `BatchSource`. Every circuit runs on the same two qubits, so the calibration holds."""

    preset: Origin | None = None
    _backend: Backend

    def __init__(self, link: Link, note: Note) -> None:
        self.link, self.attempts, self._note = link, link.attempts, note
        self._qubits: list[int] | None = None
        self._transpiled: dict[int, QuantumCircuit] = {}

    def open(self, recorded: Origin | None) -> Origin:
        self._backend = backend = find_backend(urlsplit(str(self.link.address)).netloc)
        if backend.target.num_qubits < QUBITS:
            raise InputError(f"{backend.name} has one qubit, and the experiment needs {QUBITS}")
        self._qubits, self._transpiled = None, {}
        if recorded and recorded.backend == backend.name:
            self._qubits = recorded.qubits
        else:  # at this level, the transpiler looks for the pair with the least error
            layout = self._transpile(num_angles(QUBITS, layers=1), level=2).layout
            self._qubits = layout.initial_index_layout(filter_ancillas=True)
        self._note(
            f"{backend.name} is {backend.nature}. The circuits run on its qubits {self._qubits}."
        )
        return Origin(
            origin="emulator" if backend.emulated else "device",
            source="qiskit",
            backend=backend.name,
            qubits=self._qubits,
        )

    def submit(self, jobs: list[Job], attempt: int) -> str:
        for count in {len(job.angles) for job in jobs} - set(self._transpiled):
            self._transpiled[count] = self._transpile(count, level=1)
        circuits = [self._transpiled[len(job.angles)].assign_parameters(job.angles) for job in jobs]
        seed = derive_seed("gate device", str(jobs), attempt, bits=24)
        return self._backend.submit(circuits, self.link.shots, seed)

    def fetch(self, ticket: str) -> list[list[float]]:
        results = self._backend.fetch(ticket, Patience(self.link.patience, self._note))
        return [
            [counts.get(outcome, 0) / sum(counts.values()) for outcome in OUTCOMES]
            for counts in results
        ]

    def close(self) -> None:
        """A job stays with the service, so there is nothing to release."""

    def _transpile(self, angles: int, level: int) -> QuantumCircuit:
        """With symbols for angles, so that no gate is dropped for the values of one job."""
        circuit = local_circuit(ParameterVector("θ", angles), QUBITS)
        circuit.measure_all()
        try:
            return transpile(
                circuit,
                target=self._backend.target,
                initial_layout=self._qubits,
                routing_method="none",  # a detour would run on qubits that were not calibrated
                optimization_level=level,
                seed_transpiler=0,
            )
        except TranspilerError:
            raise DeviceError(
                f"{self._backend.name} cannot now run a CZ gate on the qubits {self._qubits}, "
                "and the calibration holds for no others. Carry on when they are back in service, "
                "or begin a new recording"
            ) from None
