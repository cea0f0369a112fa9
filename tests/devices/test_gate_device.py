"""Gate devices, on fake back ends alone. The account's service is a mock around one of them."""

import json

import numpy as np
import pytest
import qiskit_ibm_runtime as runtime
from qiskit import QuantumCircuit, transpile
from qiskit_aer.noise import NoiseModel
from qiskit_ibm_runtime import exceptions
from qiskit_ibm_runtime.fake_provider import FakeManilaV2

from vqtsp import InputError
from vqtsp.devices.gate import backends
from vqtsp.devices.registry import device_at
from vqtsp.devices.trajectory import record, replay
from vqtsp.errors import DeviceError
from vqtsp.settings.nmr import Link


def device(name, notes=None, **changes):
    return device_at(
        Link(address=f"qiskit://{name}", **changes), ([] if notes is None else notes).append
    )


def lines(path):
    return [json.loads(line) for line in path.read_text().splitlines()]


@pytest.fixture(autouse=True)
def service(monkeypatch):
    """It keeps every job, and meets a request for one with the next of `troubles`."""
    real_sampler = runtime.SamplerV2

    class Service:
        jobs, troubles = {}, {}

        def backend(self, name):
            if name != "ibm_ours":
                raise exceptions.IBMInputValueError("no such back end")
            return FakeManilaV2()

        def job(self, ticket):
            if waiting := self.troubles.get(list(self.jobs).index(ticket)):
                raise waiting.pop(0)
            return self.jobs[ticket]

    class Sampler(real_sampler):
        def run(self, circuits, shots):
            self.options.simulator.seed_simulator = 1 + len(Service.jobs)
            job = super().run(circuits, shots=shots)
            Service.jobs[job.job_id()] = job
            return job

    monkeypatch.setattr(runtime, "QiskitRuntimeService", Service)
    monkeypatch.setattr(runtime, "SamplerV2", Sampler)
    monkeypatch.setattr(backends, "POLL_SECONDS", 0.01)
    return Service


@pytest.mark.parametrize("name", ["fake_manila", "FakeBoston"])
def test_a_snapshot_is_emulated_and_finds_the_tour(name, experiment, path, service):
    notes = []
    trajectory = record(experiment, path, device(name, notes))
    assert (trajectory.summary["emulated"], trajectory.summary["bit_order"]) == (True, "left")
    assert trajectory.summary["length"] == trajectory.summary["optimal_length"]
    assert (np.diag(trajectory.calibration) > 0.85).all() and np.trace(trajectory.calibration) < 4
    assert "is an emulated snapshot" in notes[0] and not service.jobs
    batches = [len(line["jobs"]) for line in lines(path) if "ticket" in line]
    assert batches == [4, 4, 4, 8, 8, 4]
    assert replay(path) == trajectory


def test_the_noise_of_two_qubits_is_that_of_the_whole_device():
    whole = NoiseModel.from_backend(FakeManilaV2())
    part = backends.noise_model(FakeManilaV2().target, [1, 2])
    assert part.noise_qubits == [1, 2]
    for gate, qubits in (("cx", (1, 2)), ("cx", (2, 1)), ("sx", (2,))):
        assert part._local_quantum_errors[gate][qubits] == whole._local_quantum_errors[gate][qubits]
    assert part._local_readout_errors[1,] == whole._local_readout_errors[1,]


@pytest.mark.slow
def test_a_resumed_run_fetches_its_job_and_does_not_pay_twice(experiment, path, service):
    service.troubles[3] = [KeyboardInterrupt()]
    with pytest.raises(KeyboardInterrupt):
        record(experiment, path, device("ibm_ours"))
    assert lines(path)[-1] == {"ticket": list(service.jobs)[3], "jobs": list(range(12, 20))}
    whole = record(experiment, path, device("ibm_ours"))
    assert (len(service.jobs), whole.origin) == (6, "device")
    assert whole.summary["length"] == whole.summary["optimal_length"]
    path.write_text("".join(path.read_text().splitlines(keepends=True)[:-2]))  # in mid-batch
    assert record(experiment, path, device("ibm_ours")) == whole
    assert len(service.jobs) == 6


def test_a_resumed_run_keeps_its_qubits_and_its_back_end(experiment, path):
    record(experiment, path, device("fake_manila"))
    head, *rest = lines(path)
    kept = [head | {"qubits": [3, 2]}, *rest[:12]]
    path.write_text("".join(json.dumps(line) + "\n" for line in kept))
    with pytest.raises(InputError, match="backend is 'fake_manila'"):
        record(experiment, path, device("fake_lima"))
    notes = []
    record(experiment, path, device("fake_manila", notes))
    assert "its qubits [3, 2]" in notes[0]


@pytest.mark.slow
def test_an_outage_is_waited_out_and_a_failed_job_sent_again(experiment, path, service):
    service.troubles[2] = [ConnectionError("down"), exceptions.IBMRuntimeError("503")] * 3
    service.troubles[3] = [exceptions.RuntimeJobFailureError("broken")]
    notes = []
    record(experiment, path, device("ibm_ours", notes, attempts=2))
    assert len(service.jobs) == 7
    assert any("the service does not answer (down)" in note for note in notes)
    assert [line["job"] for line in lines(path) if "discarded" in line] == [12]


def test_a_job_of_another_account_is_not_sent_again(experiment, path, service):
    service.troubles[0] = [exceptions.RuntimeJobNotFound("404")]
    with pytest.raises(DeviceError, match="use the account that sent it"):
        record(experiment, path, device("ibm_ours"))
    assert len(service.jobs) == 1


def test_a_wrong_name_is_an_error_at_once(experiment, path):
    with pytest.raises(InputError, match="The nearest are fake_boston"):
        record(experiment, path, device("fake_bostn"))
    with pytest.raises(DeviceError, match="saved Qiskit account: no such back end"):
        record(experiment, path, device("ibm_other"))
    with pytest.raises(InputError, match="has one qubit"):
        record(experiment, path, device("fake_armonk"))


def test_equal_circuits_of_one_job_get_noise_of_their_own():
    snapshot, circuit = backends.Snapshot("fake_manila"), QuantumCircuit(1)
    circuit.h(0)
    circuit.measure_all()
    ticket = snapshot.submit([transpile(circuit, target=snapshot.target)] * 2, 10**5, seed=0)
    first, second = snapshot.fetch(ticket, None)
    assert first != second
