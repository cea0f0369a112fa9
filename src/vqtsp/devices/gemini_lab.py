"""Gemini Lab's protocol: protobuf frames, over TCP or a WebSocket."""

import json
import socket
import socketserver
import struct
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from threading import Thread
from typing import Any, NamedTuple
from urllib.parse import urlsplit

from google.protobuf import descriptor_pb2, descriptor_pool, message_factory
from google.protobuf.message import DecodeError
from websockets.sync.connection import Connection

from vqtsp.devices.source import Job
from vqtsp.devices.spinq import protocol
from vqtsp.devices.spinq.protocol import ACCEPTED, News, as_object
from vqtsp.devices.spinq.standin import LOOPBACK, AnyStandIn
from vqtsp.settings.nmr import LAB_PATH, Link

# Over TCP, four magic bytes and a length come before each frame. A WebSocket needs neither.
MAGIC = bytes.fromhex("CAFEBABE")
HEAD = struct.Struct(">4sI")  # the magic bytes, and the length of the body
LARGEST_BODY = 16 * 2**20  # bytes
READ_SIZE = 2**16
SEND_SECONDS = 20
FOREIGN = "what it sends is not Gemini Lab's protocol"


def _envelope_class() -> Any:
    """The fields that we use, by their numbers. Protobuf skips the others, such as a spectrum."""
    field = descriptor_pb2.FieldDescriptorProto
    file = descriptor_pb2.FileDescriptorProto(name="lab.proto", syntax="proto3")
    header, envelope = file.message_type.add(name="Header"), file.message_type.add(name="Envelope")
    header.field.add(name="sequence_id", number=1, type=field.TYPE_INT64)
    header.field.add(name="timestamp", number=2, type=field.TYPE_INT64)
    header.field.add(name="account", number=4, type=field.TYPE_STRING)
    header.field.add(name="session_id", number=5, type=field.TYPE_STRING)
    envelope.field.add(name="header", number=1, type=field.TYPE_MESSAGE, type_name=".Header")
    envelope.field.add(name="msg_id", number=2, type=field.TYPE_STRING)
    envelope.field.add(name="payload", number=44, type=field.TYPE_STRING)
    pool = descriptor_pool.DescriptorPool()
    pool.Add(file)
    return message_factory.GetMessageClass(pool.FindMessageTypeByName("Envelope"))


_Envelope = _envelope_class()


class Frame(NamedTuple):
    """One message. A response repeats its request's `sequence_id`."""

    msg_id: str
    payload: dict[str, Any]
    sequence_id: int = 0
    account: str = ""
    session_id: str = ""

    def body(self) -> bytes:
        header = {key: getattr(self, key) for key in ("sequence_id", "account", "session_id")}
        header["timestamp"] = milliseconds()
        envelope = _Envelope(header=header, msg_id=self.msg_id, payload=json.dumps(self.payload))
        return envelope.SerializeToString()


def milliseconds() -> int:
    """The time, as the protocol counts it."""
    return time.time_ns() // 10**6


def decoded(message: str | bytes | None) -> Frame | None:
    """The frame in a message, or None if it is incomplete or damaged."""
    if message is None:
        return None
    if isinstance(message, str):
        raise ConnectionError(FOREIGN)
    try:
        envelope = _Envelope.FromString(message)
    except DecodeError:
        return None
    header, payload = envelope.header, as_object(envelope.payload)
    return Frame(envelope.msg_id, payload, header.sequence_id, header.account, header.session_id)


class TcpMessages:
    """Whole messages, as a WebSocket gives them, however TCP joins or splits them."""

    def __init__(self, connection: socket.socket) -> None:
        self.connection, self._unread = connection, bytearray()
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)

    def send(self, body: bytes) -> None:
        self.connection.settimeout(SEND_SECONDS)
        self.connection.sendall(HEAD.pack(MAGIC, len(body)) + body)

    def recv(self, seconds: float | None) -> bytes | None:
        """The next message, or None if only a part of it came. Silence is a TimeoutError."""
        if (body := self._take_body()) is not None:
            return body
        self.connection.settimeout(seconds)
        if not (arrived := self.connection.recv(READ_SIZE)):
            raise ConnectionError("the other side closed the connection")
        self._unread += arrived
        return self._take_body()

    def close(self) -> None:
        with suppress(OSError):
            self.connection.shutdown(socket.SHUT_RDWR)
        self.connection.close()

    def _take_body(self) -> bytes | None:
        if len(self._unread) < HEAD.size:
            return None
        magic, length = HEAD.unpack_from(self._unread)
        if magic != MAGIC or length > LARGEST_BODY:
            raise ConnectionError(FOREIGN)
        if len(self._unread) < HEAD.size + length:
            return None
        body = bytes(self._unread[HEAD.size : HEAD.size + length])
        del self._unread[: HEAD.size + length]
        return body


Messages = TcpMessages | Connection


# The client's side.


ALREADY_LOGGED_IN, WRONG_LOGIN, NOT_LOGGED_IN, NOT_READY = 1, 2, 998, 1003
GOOD_STATES = "", "COMPLETED", "FINISHED", "SUCCESS"  # of a finished job
# The pulse settings that a circuit leaves as the vendor's client has them.
USUAL_PULSES = {
    "samplePath": -1,
    "h_freShift": 0,
    "p_freShift": 0,
    "h_freDemo": 0,
    "p_freDemo": 0,
    "sampleFre": 10000,
    "sampleDelay": 0,
    "gradient": [],
}


class LabWire:
    """One connection to such a device. It is a `protocol.Wire`."""

    heartbeat_seconds = 10.0

    def __init__(self, link: Link, seconds: float) -> None:
        address = urlsplit(str(link.address))
        self.connection: Messages = (
            TcpMessages(socket.create_connection((address.hostname, address.port), seconds))
            if address.scheme == "tcp"
            else protocol.dial(str(link.address), seconds)
        )
        self._link, self._session, self._task = link, "", ""
        self._account = protocol.credentials().get("account", "")

    def log_in(self) -> None:
        self._send("c_user_login_req", protocol.credentials())

    def submit(self, job: Job) -> tuple[str, str]:
        params = USUAL_PULSES | {
            "circuit": protocol.task_gates(job.angles, "CZ"),
            "relaxation_time": self._link.relaxation_time,
            "sampleCount": self._link.sample_count,
        }
        task = {
            "id": str(uuid.uuid4()),
            "name": protocol.task_name(job),
            "createTime": milliseconds(),
            "startTime": 0,
            "endTime": 0,
            "state": "PENDING",
            "type": "EXP_LAYER_CIRCUIT_CIRCUIT",
            "params": json.dumps(params),
            "extra": "{}",
            "deviceId": "vqtsp",
            "account": self._account,
        }
        return self._send("c_add_exp_task_req", task), str(task["id"])

    def heartbeat(self) -> None:
        self._send("heartbeat_req", {})

    def log_out(self) -> None:
        if self._session:
            self._send("c_user_logout_req", {})

    def receive(self, seconds: float) -> News | None:
        if not (frame := decoded(self.connection.recv(seconds))):
            return None
        said, code = frame.payload, frame.payload.get("code")
        task = str(said.get("taskId") or "")
        reason = said.get("message") or ("not ready" if code == NOT_READY else f"code {code}")
        refusal = "" if code == ACCEPTED else str(reason)
        match frame.msg_id:
            case "s_user_login_res":
                self._session = "" if refusal else str(said.get("sessionId", ""))
                may_pass = code in (ALREADY_LOGGED_IN, NOT_READY)
                return News("login", refusal=refusal, may_pass=may_pass, content=self._session)
            case "s_add_exp_task_res" if code == NOT_LOGGED_IN:
                raise ConnectionError("the device has ended the session")
            case "s_add_exp_task_res":
                self._task = task
                request = str(frame.sequence_id) if frame.sequence_id else None
                return News("receipt", task, request, refusal)
            case "s_post_exp_started":
                return News("started", task)
            case "s_post_exp_finished":
                data = as_object(said.get("data"))
                result = as_object(as_object(data.get("parameters")).get("result"))
                values = as_object(result.get("exeResult")).get("module")
                if _has_failed(said, data):
                    return News("failed", task)
                return News("finished", task, content=values)
            case "s_post_exp_removed" | "s_terminate_exp_task_res":
                return News("failed", task or self._task)  # the vendor's client reads no name here
        return None

    def _send(self, msg_id: str, payload: dict[str, Any]) -> str:
        sequence = protocol.fresh_id()
        frame = Frame(msg_id, payload, int(sequence), self._account, self._session)
        self.connection.send(frame.body())
        return sequence


def _has_failed(message: dict[str, Any], data: dict[str, Any]) -> bool:
    """A job that was stopped or timed out is announced as finished too, and may have values."""
    is_flagged = any(
        each.get(flag) for each in (message, data) for flag in ("isTerminated", "isTimeout")
    )
    return is_flagged or str(data.get("state") or "").upper() not in GOOD_STATES


# The stand-in for such a device.


# The vendor's client expects these figures beside a result. The stand-in has none, and sends zeros.
DIAGNOSTICS = (
    "fidelity gateNums hFre_offset pFre_offset pulseControlTime pureTime purity relaxtion "
    "sampleTime smt"
)


class LabOrder:
    """An `Order` in this protocol. As a device does, it gives the task a name of its own."""

    def __init__(self, client: Messages, request: Frame) -> None:
        self.client, self._sequence = client, request.sequence_id
        self.task = f"task-{protocol.fresh_id()}"
        self.name = str(request.payload.get("name"))
        self.gates = as_object(request.payload.get("params")).get("circuit", [])

    def accept(self) -> None:
        self.say("s_add_exp_task_res", code=ACCEPTED)

    def refuse(self, reason: str, code: int = NOT_READY) -> None:
        self.say("s_add_exp_task_res", code=code, message=reason)

    def start(self) -> None:
        queue = [{"id": self.task, "name": self.name, "startTime": milliseconds()}]
        self.say("s_post_exp_started", queue=queue)

    def finish(self, reading: Any, **flags: Any) -> None:
        result = {
            "exeResult": {"module": reading, "real": [], "imag": []},
            "evapara": dict.fromkeys(DIAGNOSTICS.split(), 0),
        }
        data = {"isTerminated": False, "parameters": {"result": json.dumps(result)}}
        self.say("s_post_exp_finished", data=data | flags)

    def say(self, msg_id: str, **fields: Any) -> None:
        """Send a message about this job."""
        self.client.send(Frame(msg_id, {"taskId": self.task, **fields}, self._sequence).body())


class _Server(socketserver.ThreadingTCPServer):
    allow_reuse_address = daemon_threads = True


class LabWebSocketStandIn(AnyStandIn):
    """It answers at ws://127.0.0.1:PORT/ws."""

    path = LAB_PATH

    def answer(self, client: Messages, message: str | bytes | None) -> None:
        if not (frame := decoded(message)):
            return
        match frame.msg_id:
            case "c_user_login_req":
                welcome = self._welcome(frame.payload)
                client.send(Frame("s_user_login_res", welcome, frame.sequence_id).body())
            case "heartbeat_req":
                client.send(Frame("heartbeat_res", {"code": ACCEPTED}, frame.sequence_id).body())
            case "c_add_exp_task_req" if frame.session_id != self.session:
                LabOrder(client, frame).refuse("not logged in", NOT_LOGGED_IN)
            case "c_add_exp_task_req":
                self.carry_out(LabOrder(client, frame))

    def _welcome(self, login: dict[str, Any]) -> dict[str, Any]:
        if self.admits(login):
            return {"code": ACCEPTED, "message": "success", "sessionId": self.session}
        return {"code": WRONG_LOGIN, "message": "wrong account or password", "sessionId": ""}


class LabStandIn(LabWebSocketStandIn):
    """It gives the same answers at tcp://127.0.0.1:PORT."""

    @contextmanager
    def serving(self, port: int = 0) -> Iterator[str]:
        def handle(connection: socket.socket, *_: object) -> Any:
            self.attend(TcpMessages(connection))

        with _Server((LOOPBACK, port), handle) as server:
            Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
            try:
                _, port = server.socket.getsockname()
                yield f"tcp://{LOOPBACK}:{port}"
            finally:
                server.shutdown()
