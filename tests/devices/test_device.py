"""The client against both stand-ins on loopback, with one fault at a time."""

import json
import logging
import signal
import socket
import subprocess
import sys
import time
from functools import partial
from threading import Event

import pytest

from vqtsp import InputError
from vqtsp.devices.gemini_lab import (
    HEAD,
    MAGIC,
    Frame,
    LabOrder,
    LabStandIn,
    LabWebSocketStandIn,
    LabWire,
    TcpMessages,
    decoded,
)
from vqtsp.devices.recording import read_recording
from vqtsp.devices.registry import device_at
from vqtsp.devices.spinq import protocol
from vqtsp.devices.trajectory import record, replay
from vqtsp.devices.triangulum import StandIn, WebSocketWire
from vqtsp.errors import DeviceError
from vqtsp.paper.device_runs import campaign
from vqtsp.settings.config import load_config
from vqtsp.settings.nmr import DEFAULT_PORTS, Link
from vqtsp.tasks import instances
from vqtsp.workflow.plan import Plan

ACCOUNT, PASSWORD = "lab-account", "correct-horse"
JOBS, TROUBLED = 32, "vqtsp job 10"
SHORT = 0.5  # seconds, as a timeout that a test waits out


def client(address, notes=None, **changes):
    link = Link(address=address, timeout=20, attempts=3).but(**changes)
    return device_at(link, ([] if notes is None else notes).append)


@pytest.fixture(params=[StandIn, LabStandIn], ids=["ws", "tcp"])
def kind(request):
    return request.param


def faulty(kind, noise, fault=None, times=1):
    """A stand-in that meets one job with `fault`, so many times."""

    class Faulty(kind):
        def carry_out(self, order):
            self.jobs.append(order.name)
            if fault and order.name == TROUBLED and self.jobs.count(TROUBLED) <= times:
                fault(self, order)
            else:
                super().carry_out(order)

    server = Faulty(noise)
    server.jobs = []
    return server


def fail(order):
    if isinstance(order, LabOrder):
        order.say("s_post_exp_removed")
    else:
        order.say("task_finished_post", task_state="F", task_result={})


def steps(*actions):
    """A fault as its answers in order. "finish" gives the right reading, and a number waits."""

    def fault(server, order):
        for action in actions:
            if isinstance(action, float):
                time.sleep(action)
            elif action == "finish":
                order.finish(server.reading(order))
            elif action == "fail":
                fail(order)
            elif action == "hang_up":
                order.client.close()
            elif isinstance(action, list):
                order.finish(action)
            else:
                getattr(order, action)()

    return fault


def not_ready(server, order):
    order.refuse(f"not ready, {ACCOUNT}:{PASSWORD}")


def about_another_job(server, order):
    own, order.task = order.task, "17"
    order.finish([1, 0, 0, 0])
    fail(order)
    order.task = own
    steps("accept", "start", "finish")(server, order)


def eight_values(server, order):
    steps("accept", [p / 2 for p in server.reading(order) for _ in range(2)])(server, order)


def huge_message(server, order):
    order.say("news", padding="x" * 3_000_000)
    steps("accept", "finish")(server, order)


@pytest.fixture
def clean(experiment, noise, tmp_path):
    with StandIn(noise).serving() as address:
        return record(experiment, tmp_path / "clean.jsonl", client(address))


def test_a_rehearsal_reads_the_right_state_and_is_labelled_emulated(clean):
    assert clean.summary["length"] == clean.summary["optimal_length"]
    assert clean.summary["emulated"]
    assert clean.points[0]["target_probability"] == pytest.approx(0.714, abs=0.15)


def test_only_a_device_gives_device_data(kind, experiment, noise, path):
    server = kind(noise)
    server.session = "4711"
    with server.serving() as address:
        trajectory = record(experiment, path, client(address))
    assert trajectory.origin == "device"
    assert trajectory.points[-1]["true_loss"] is None
    path.write_text("".join(path.read_text().splitlines(keepends=True)[:11]))
    with kind(noise).serving() as address, pytest.raises(InputError, match="origin is 'device'"):
        record(experiment, path, client(address))


FAILURES = {
    "job failed": steps("accept", "start", "fail"),
    "no receipt": steps(),
    "no result came within 0.5 s of the job's start": steps("accept", "start"),
    "4 or 8": steps("accept", [0.5, 0.5]),
    "negative": steps("accept", [1.4, -0.4, 0, 0]),
    "finite": steps("accept", [float("nan"), float("inf"), PASSWORD, 1]),
    "sum to 0": steps("accept", [0, 0, 0, 0]),
    "uniform": steps("accept", [0.125] * 8),
}


@pytest.mark.slow
@pytest.mark.parametrize("message", FAILURES)
def test_a_failure_is_retried_a_bounded_number_of_times(
    kind, experiment, noise, path, clean, message
):
    server = faulty(kind, noise, FAILURES[message], times=4)
    timeout = SHORT if message.startswith("no ") else 20
    with server.serving() as address:
        with pytest.raises(DeviceError, match=f"job 10 .* failed 3 times.*{message}"):
            record(experiment, path, client(address, timeout=timeout))
        assert record(experiment, path, client(address, timeout=timeout)) == clean == replay(path)
    assert server.jobs.count(TROUBLED) == 5
    assert path.read_text().count('"discarded"') >= 4
    assert PASSWORD not in path.read_text()


ODDITIES = {
    "another job's news": about_another_job,
    "eight values": eight_values,
    "a huge message": huge_message,
    "the start before the receipt": steps("start", "accept", "finish"),
    "the result before the receipt": steps("finish", "start", "accept"),
    "no notice of the start": steps("accept", "finish"),
}


@pytest.mark.parametrize("oddity", ODDITIES)
def test_an_oddity_gives_the_correct_reading_at_once(kind, experiment, noise, path, clean, oddity):
    server = faulty(kind, noise, ODDITIES[oddity])
    with server.serving() as address:
        assert record(experiment, path, client(address)) == clean
    assert len(server.jobs) == JOBS


@pytest.mark.slow
@pytest.mark.parametrize(
    ("trouble", "said"),
    [
        (not_ready, "the device does not take the job (not ready, ***:***)"),
        (steps("hang_up"), "the link to the device failed"),
        (steps("accept", "start", "hang_up"), "the link to the device failed"),
    ],
)
def test_waiting_uses_up_no_attempt(kind, experiment, noise, path, clean, trouble, said):
    notes = []
    with faulty(kind, noise, trouble, times=6).serving() as address:
        assert record(experiment, path, client(address, notes, attempts=1)) == clean
    assert notes[0].startswith(f"Waiting, because {said}")
    assert notes[0].endswith("Giving up in 6.0 hours.")
    assert "discarded" not in path.read_text()


@pytest.mark.slow
def test_a_queued_job_is_sent_once(kind, experiment, noise, path, clean):
    notes, server = [], faulty(kind, noise, steps("accept", 3 * SHORT, "start", "finish"))
    with server.serving() as address:
        assert record(experiment, path, client(address, notes, timeout=SHORT, attempts=1)) == clean
    assert server.jobs.count(TROUBLED) == 1
    assert "the job is in the device's queue" in notes[0]


@pytest.mark.slow
def test_a_device_that_goes_away_is_waited_for(kind, experiment, noise, path, clean):
    notes, first, second = [], faulty(kind, noise, steps("accept")), faulty(kind, noise)
    serving, again = first.serving(), []
    address = serving.__enter__()

    def meddle(text):
        """Switch the device off while the job is queued, and on once it is missed."""
        notes.append(text)
        if "queue" in text and not again:
            serving.__exit__(None, None, None)
            source._wire.connection.close()
        elif "cannot reach" in text and not again:
            again.append(second.serving(int(address.rpartition(":")[2])))
            again[0].__enter__()

    source = device_at(Link(address=address, timeout=SHORT, attempts=1), meddle)
    try:
        assert record(experiment, path, source) == clean
    finally:
        again[0].__exit__(None, None, None)
    assert second.jobs[0] == TROUBLED


@pytest.mark.slow
def test_a_second_login_may_be_refused_for_a_while(kind, experiment, noise, path, clean):
    server, logins = faulty(kind, noise, steps("hang_up")), []
    server.admits = lambda login: logins.append(login) or len(logins) not in (2, 3, 4)
    with server.serving() as address:
        assert record(experiment, path, client(address, attempts=1)) == clean
    assert len(logins) == 5


@pytest.mark.slow
def test_a_result_that_outlives_its_link_is_taken(kind, experiment, noise, path, clean):
    tasks = []

    def fault(server, order):
        order.accept()
        tasks.append(order.task)
        order.task = tasks[0]
        steps("hang_up" if len(tasks) == 1 else "finish")(server, order)

    with faulty(kind, noise, fault, times=2).serving() as address:
        assert record(experiment, path, client(address, attempts=1)) == clean


@pytest.mark.slow
@pytest.mark.parametrize("trouble", [not_ready, steps("hang_up"), steps("accept")])
def test_patience_ends_and_nothing_is_lost(kind, experiment, noise, path, trouble):
    with (
        faulty(kind, noise, trouble, times=10**6).serving() as address,
        pytest.raises(DeviceError, match=r"gave up after 0\.2 s, because the"),
    ):
        record(experiment, path, client(address, timeout=SHORT, patience=0.2))
    assert len(read_recording(path).entries) == 10


def websocket_state(state, as_text=False):
    def say(server, order):
        result = {"execution": server.reading(order)}
        result = json.dumps(result) if as_text else result
        order.say("task_finished_post", task_state=state, task_result=result)

    return say


def test_the_websockets_states_and_a_result_that_is_text(experiment, noise, path, clean):
    def fault(server, order):
        order.accept()
        order.client.send("not JSON")
        for state in "WR":
            order.say(
                "task_finished_post", task_state=state, task_result={"execution": [1, 0, 0, 0]}
            )
        websocket_state("S", as_text=True)(server, order)

    with faulty(StandIn, noise, fault).serving() as address:
        assert record(experiment, path, client(address, attempts=1)) == clean


@pytest.mark.parametrize(
    ("kind", "terminate"),
    [
        (StandIn, websocket_state("T")),
        (LabStandIn, lambda _, order: order.say("s_terminate_exp_task_res")),
        (
            LabStandIn,
            lambda _, order: order.say("s_post_exp_finished", data={"isTerminated": True}),
        ),
    ],
)
def test_a_terminated_job_has_failed(kind, terminate, experiment, noise, path):
    server = faulty(kind, noise, lambda server, order: (order.accept(), terminate(server, order)))
    with server.serving() as address, pytest.raises(DeviceError, match="job failed"):
        record(experiment, path, client(address, attempts=1))


def test_frames_may_arrive_joined_or_split():
    sent = [Frame("first", {"a": 1}, 2**62, "lab", "s"), Frame("second", {})]
    spectrum = bytes([0x12, 1, ord("x"), 0x8A, 0x02, 3, 1, 2, 3])  # fields 2 and 33
    bodies = [*(frame.body() for frame in sent), spectrum]
    data = b"".join(HEAD.pack(MAGIC, len(body)) + body for body in bodies)
    with socket.create_server(("127.0.0.1", 0)) as server:
        ours, theirs = socket.create_connection(server.getsockname()), server.accept()[0]
    with ours, theirs:
        stream = TcpMessages(ours)
        theirs.sendall(data)
        assert [decoded(stream.recv(5)) for _ in range(3)] == [*sent, Frame("x", {})]
        heard = [theirs.sendall(bytes([byte])) or decoded(stream.recv(5)) for byte in data]
        assert list(filter(None, heard)) == [*sent, Frame("x", {})]
        theirs.sendall(b"HTTP/1.1 400")
        with pytest.raises(ConnectionError, match="not Gemini Lab's protocol"):
            stream.recv(5)


def test_a_slightly_negative_value_is_used_and_recorded_as_it_came(kind, experiment, noise, path):
    with faulty(kind, noise, steps("accept", [1.01, -0.02, 0.01, 0])).serving() as address:
        record(experiment, path, client(address))
    assert read_recording(path).entries[10].result == [1.01, -0.02, 0.01, 0]


@pytest.mark.parametrize("scheme", ["ws", "tcp"])
def test_a_wrong_address_is_an_error_at_once(experiment, path, scheme):
    notes = []
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(DeviceError, match="cannot reach"):
            record(experiment, path, client(f"{scheme}://127.0.0.1:{deaf.getsockname()[1]}", notes))
    assert (path.exists(), notes) == (False, [])


def test_a_bad_or_missing_login_is_an_error_at_once(
    kind, experiment, noise, path, monkeypatch, caplog
):
    caplog.set_level(logging.DEBUG, "websockets.client")
    with kind(noise).serving() as address:
        monkeypatch.setenv("VQTSP_NMR_PASSWORD", "mistyped")
        with pytest.raises(DeviceError, match="refused the login"):
            record(experiment, path, client(address))
        monkeypatch.delenv("VQTSP_NMR_PASSWORD")
        with pytest.raises(InputError, match="set VQTSP_NMR_PASSWORD"):
            record(experiment, path, client(address))
    assert not caplog.text


def test_a_run_logs_out(kind, experiment, noise, path):
    class Counting(kind):
        logouts = 0

        def answer(self, client, message):
            self.logouts += "user_logout_req" in str(message)  # both protocols' names hold this
            super().answer(client, message)

    server = Counting(noise)
    with server.serving() as address:
        record(experiment, path, client(address))
        assert any(server.logouts == 1 or time.sleep(0.02) for _ in range(500))


def test_gates_have_the_documented_form():
    gates = protocol.task_gates([7, -1.1, 0, -1e-20], "ZCON")
    common = {"qubitIndex": 1, "controlQubit2": -1, "delay": 0}
    turn = pytest.approx(296.975, abs=1e-3)
    assert gates[0]["angle"] == pytest.approx(41.07, abs=1e-2)
    assert gates[1] == common | {"type": "Ry", "angle": turn, "controlQubit": -1, "timeslot": 0}
    assert gates[2] == common | {"type": "ZCON", "angle": 0, "controlQubit": 0, "timeslot": 1}
    assert (gates[4]["angle"], gates[4]["timeslot"]) == (0, 2)


def test_addresses():
    wires = {scheme: client(f"{scheme}://127.0.0.1")._dial for scheme in DEFAULT_PORTS}
    assert wires == {"ws": WebSocketWire, "wss": WebSocketWire, "tcp": LabWire}
    assert type(client("qiskit://fake_manila")).__name__ == "GateDevice"
    assert Link(address="tcp://127.0.0.1").address == "tcp://127.0.0.1:8181"
    for wrong in ("http://127.0.0.1:80", "tcp://", "qiskit://", "127.0.0.1:8181"):
        with pytest.raises(InputError, match="tcp://HOST:PORT or qiskit://NAME"):
            Link().but(address=wrong)


@pytest.mark.slow
def test_the_command_survives_a_kill_and_replays_alike(noise, path):
    reached = Event()
    server = faulty(LabStandIn, noise, lambda *_: reached.set())
    nmr = [sys.executable, "-m", "vqtsp", "nmr"]
    with server.serving() as address:
        command = [*nmr, "run", "--device", address, "--recording", path, "--iterations", "2"]
        process = subprocess.Popen(command)
        assert reached.wait(120)
        process.send_signal(signal.SIGKILL)
        process.wait()
        resumed = subprocess.run([*command, "--json"], capture_output=True, text=True, check=True)
    assert "22 jobs to run: about 42 minutes" in resumed.stderr
    assert len(server.jobs) == JOBS + 1
    assert subprocess.check_output([*nmr, "replay", path, "--json"], text=True) == resumed.stdout
    result = json.loads(resumed.stdout)
    assert (result["start"], result["feasible"]) == ("random", result["tour"] is not None)


def test_the_workflow_spends_device_time_only_when_asked(noise, tmp_path):
    plan, result = Plan(dict(load_config())), tmp_path / "out.json"
    instances.run(5, plan.draw(), [], tmp_path / "n5.csv")
    whole, run_campaign = plan.campaign("gemini_pro"), partial(campaign.run, tmp_path / "n5.csv")
    short = whole.but(method=whole.method.but(iterations=1))
    server, folder = faulty(StandIn, noise), tmp_path / "recordings"
    with server.serving() as address:
        link = whole.device.link.but(address=address)
        short = short.but(device=whole.device.but(source="device", link=link, recordings=folder))
        with pytest.raises(InputError, match=r"72 jobs to run.*spend_device_time=true"):
            run_campaign(short, False, result)
        assert server.jobs == []
        run_campaign(short, True, result)
        run_campaign(short, False, result)
    assert len(server.jobs) == 72
    measured = result.read_text()
    replaying = whole.but(device=whole.device.but(source="replay", recordings=folder))
    run_campaign(replaying, False, result)
    assert result.read_text() == measured
    with pytest.raises(InputError, match=r"method\.iterations is 1"):
        run_campaign(replaying.but(insisted=["iterations"]), False, result)
    with pytest.raises(InputError, match=r"matrix\[0\]\[1\]"):
        run_campaign(replaying.but(instance=1), False, result)


@pytest.mark.parametrize(
    "flags", [{"isTimeout": True}, {"state": "FAILED"}, {"isTerminated": True}]
)
@pytest.mark.parametrize("lab", [LabStandIn, LabWebSocketStandIn])
def test_gemini_lab_on_either_link_discards_the_values_of_a_job_that_did_not_complete(
    lab, flags, noise, experiment, path
):
    def fault(server, order):
        order.accept()
        order.finish([0.25] * 4, **flags)

    server = faulty(lab, noise, fault)
    with server.serving() as address:
        trajectory = record(experiment, path, client(address, relaxation_time=1.5))
    assert server.jobs.count(TROUBLED) == 2 and trajectory.jobs[10].result != [0.25] * 4


def test_the_path_of_an_address_chooses_gemini_lab_unless_the_link_says():
    lab = Link(address="ws://host/ws")
    assert (lab.address, lab.is_gemini_lab, lab.sample_count) == ("ws://host:8181/ws", True, 8192)
    assert not lab.but(protocol="triangulum").is_gemini_lab
    assert not Link(address="ws://host").is_gemini_lab
