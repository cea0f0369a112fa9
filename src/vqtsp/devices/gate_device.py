"""Gate devices by name, through qiskit-ibm-runtime: real ones, and offline snapshots of them."""

import time
from collections.abc import Iterable
from difflib import get_close_matches
from functools import cache, partial
from typing import Any

from qiskit import QuantumCircuit, transpile
from qiskit.circuit import ParameterVector
from qiskit.exceptions import QiskitError
from qiskit.transpiler import Target, TranspilerError

from vqtsp.ansatz.local import local_circuit, num_angles
from vqtsp.devices.patience import Patience
from vqtsp.devices.source import BatchSource, Job, Note, Origin
from vqtsp.devices.spinq.protocol import scrubbed
from vqtsp.encoding.factorised import outcome_bits
from vqtsp.errors import BadReading, DeviceError, InputError, LostJob
from vqtsp.seeds import derive_seed
from vqtsp.settings.nmr import QUBITS, Link

try:
    import qiskit_ibm_runtime as runtime
    from qiskit_aer import AerSimulator
    from qiskit_aer.noise import NoiseModel
    from qiskit_aer.noise.device import basic_device_gate_errors, basic_device_readout_errors
    from qiskit_ibm_runtime import exceptions, fake_provider
except ImportError as missing:
    raise InputError(
        f"a gate device or its snapshot needs {missing.name}, which is an extra of vqtsp: "
        "run pip install '.[qiskit]' in its checkout"
    ) from None

POLL_SECONDS = 2.0
MOST_EXECUTIONS = 10**7  # IBM's limit on the circuits times the shots of one job
FORBIDDEN = "403 Client Error"  # the client passes this status on as text alone
# Our outcomes in order, as Qiskit writes them: with qubit 0 on the right.
OUTCOMES = [f"{second}{first}" for first, second in outcome_bits(QUBITS)]
Counts = dict[str, int]  # by bit string, with classical bit 0 on the right


def _plain(name: str) -> str:
    """FakeManilaV2 and fake_manila are one device."""
    return name.lower().replace("_", "").removesuffix("v2")


def qubits_in_use(routed: QuantumCircuit) -> set[int]:
    return {routed.find_bit(qubit).index for gate in routed.data for qubit in gate.qubits}


class Snapshot:
    """A fake back end: Aer, with the noise of a real device's calibration on one day."""

    nature, emulated, is_remote = "an emulated snapshot", True, False

    def __init__(self, name: str) -> None:
        known = {
            _plain(spelling): found
            for each, found in vars(fake_provider).items()
            if each.startswith("Fake") and hasattr(found, "backend_name")
            for spelling in (each, found.backend_name)
        }
        if _plain(name) not in known:
            near = get_close_matches(_plain(name), known, n=3, cutoff=0)
            names = ", ".join(dict.fromkeys(known[each].backend_name for each in near))
            raise InputError(f"there is no fake back end {name!r}. The nearest are {names}")
        self._device = known[_plain(name)]()
        self.name, self.target = self._device.name, self._device.target
        self._simulators: dict[frozenset[int], AerSimulator] = {}
        self._results: dict[str, list[Counts]] = {}

    @property
    def date(self) -> str:
        """The day of the calibration."""
        return self._device.properties().last_update_date.date().isoformat()

    def submit(self, circuits: list[QuantumCircuit], shots: int, seed: int) -> str:
        used = frozenset().union(*map(qubits_in_use, circuits))
        if used not in self._simulators:
            self._simulators[used] = AerSimulator(noise_model=noise_model(self.target, used))
        result = self._simulators[used].run(circuits, shots=shots, seed_simulator=seed).result()
        ticket = f"emulated-{seed}"
        self._results = {ticket: [result.get_counts(index) for index in range(len(circuits))]}
        return ticket

    def fetch(self, ticket: str, waiting: Patience) -> list[Counts]:
        if ticket not in self._results:
            raise BadReading("an emulated job does not outlive its process")
        return self._results[ticket]


def noise_model(target: Target, qubits: Iterable[int]) -> NoiseModel:
    """Aer's model of the device, for these qubits alone. A whole one costs seconds a job."""
    kept = set(qubits)
    part = Target(
        num_qubits=target.num_qubits, dt=target.dt, qubit_properties=target.qubit_properties
    )
    for name in target.operation_names:
        own = {
            where: about for where, about in target[name].items() if where and kept >= set(where)
        }
        if own:
            part.add_instruction(target.operation_from_name(name), own, name=name)
    model = NoiseModel(basis_gates=list(part.operation_names))
    for where, error in basic_device_readout_errors(target=part):
        model.add_readout_error(error, where)
    for name, where, error in basic_device_gate_errors(target=part):
        model.add_quantum_error(error, name, where)
    return model


class RemoteBackend:
    """A back end of IBM's, through the account that the user has saved with qiskit-ibm-runtime."""

    is_remote = True

    def __init__(self, name: str) -> None:
        try:
            self._service = runtime.QiskitRuntimeService()
            self._device = self._service.backend(name)
            self.name, self.target = self._device.name, self._device.target
        except (QiskitError, OSError, ValueError) as error:
            raise DeviceError(
                f"cannot reach the back end {name!r} with your saved Qiskit account: {_said(error)}"
            ) from None
        self.emulated = bool(self._device.is_mock)
        self.nature = "a mock whose data is random" if self.emulated else "a real device"

    def submit(self, circuits: list[QuantumCircuit], shots: int, seed: int) -> str:
        """Send the circuits as one job, and give its id without waiting."""
        if len(circuits) * shots > MOST_EXECUTIONS:
            raise InputError(
                f"{len(circuits)} circuits of {shots:,} shots are over the {MOST_EXECUTIONS:,} "
                f"that one job may have: take at most {MOST_EXECUTIONS // len(circuits):,} shots"
            )
        # This is not tried again, since a request that seemed to fail may have been paid for.
        try:
            return runtime.SamplerV2(mode=self._device).run(circuits, shots=shots).job_id()
        except (QiskitError, OSError) as error:
            raise DeviceError(
                f"{self.name} did not confirm the job ({_said(error)}). Look in your account's "
                "list of jobs before you send it again"
            ) from None

    def fetch(self, ticket: str, waiting: Patience) -> list[Counts]:
        """Wait for each circuit's counts. BadReading means that the job must be sent again."""
        while True:
            try:
                return self._counts(ticket, waiting)
            except exceptions.RuntimeJobNotFound:
                cause = "is not in your saved Qiskit account: use the account that sent it"
                raise LostJob(f"the job {ticket} {cause}") from None
            except exceptions.RuntimeInvalidStateError:
                raise LostJob(f"the job {ticket} was cancelled") from None
            except exceptions.RuntimeJobMaxTimeoutError:
                raise LostJob(f"the job {ticket} ran too long: take fewer shots") from None
            except exceptions.RuntimeJobFailureError as error:
                raise BadReading(f"the job {ticket} failed ({_said(error)})") from None
            except (QiskitError, OSError) as error:
                if isinstance(error, exceptions.IBMNotAuthorizedError) or FORBIDDEN in str(error):
                    raise DeviceError(
                        f"the login failed ({_said(error)}). Renew your saved Qiskit account: the "
                        f"job {ticket} stays with the service"
                    ) from None
                waiting.pause(f"the service does not answer ({_said(error)})")

    def _counts(self, ticket: str, waiting: Patience) -> list[Counts]:
        job = self._service.job(ticket)
        if (ran_on := job.backend().name) != self.name:
            raise InputError(f"the job {ticket} is for {ran_on}, and not for {self.name}")
        while not job.in_final_state():
            waiting.check(f"the job {ticket} is {str(job.status()).lower()}")
            time.sleep(POLL_SECONDS)
        try:
            return [circuit.join_data().get_counts() for circuit in job.result()]
        except (TypeError, AttributeError, LookupError, ValueError):  # an empty body gives None
            raise LostJob(f"the job {ticket} has ended, but the service gives no counts") from None


def backend_at(link: Link) -> Snapshot | RemoteBackend:
    """A snapshot if the name begins with "fake", and otherwise a device of the saved account."""
    if not link.is_gate_device:
        raise InputError("an NMR device has too few qubits for this: give an address qiskit://NAME")
    name = str(link.address).removeprefix("qiskit://")
    return Snapshot(name) if name.lower().startswith("fake") else RemoteBackend(name)


def _said(error: Any) -> str:
    return scrubbed(getattr(error, "message", error))


class GateDevice(BatchSource):
    """It runs every circuit of the experiment on the same two qubits, so the calibration holds."""

    def __init__(self, link: Link, note: Note) -> None:
        self.link, self.attempts, self._note = link, link.attempts, note

    def open(self, recorded: Origin | None) -> Origin:
        self._backend = backend = backend_at(self.link)
        if backend.target.num_qubits < QUBITS:
            raise InputError(f"{backend.name} has one qubit, and the experiment needs {QUBITS}")
        self._qubits: list[int] | None = None
        self._transpiled = cache(partial(self._transpile, level=1))  # by the number of angles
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
        circuits = [self._transpiled(len(job.angles)).assign_parameters(job.angles) for job in jobs]
        seed = derive_seed("gate device", str(jobs), attempt, bits=24)
        return self._backend.submit(circuits, self.link.shots, seed)

    def fetch(self, ticket: str) -> list[list[float]]:
        results = self._backend.fetch(ticket, Patience(self.link.patience, self._note))
        return [
            [counts.get(outcome, 0) / sum(counts.values()) for outcome in OUTCOMES]
            for counts in results
        ]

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
