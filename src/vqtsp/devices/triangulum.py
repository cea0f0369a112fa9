"""The protocol of Triangulum and Gemini Mini: a WebSocket, with a JSON object in each frame."""

import json
from typing import Any

from websockets.sync.server import ServerConnection

from vqtsp.devices.source import Job
from vqtsp.devices.spinq import protocol
from vqtsp.devices.spinq.protocol import ACCEPTED, News, as_object
from vqtsp.devices.spinq.standin import AnyStandIn
from vqtsp.settings.nmr import QUBITS, Link

# By task_state: succeeded, running, failed and terminated. W, for waiting, is no news.
STATES: dict[str, Any] = {"S": "finished", "R": "started", "F": "failed", "T": "failed"}


def encode(msg_id: str, **fields: Any) -> str:
    """Write a message of the kind `msg_id` as a frame."""
    return json.dumps({"msg_id": msg_id, **fields})


class WebSocketWire:
    """One connection to such a device. It is a `protocol.Wire`."""

    heartbeat_seconds = 1.0

    def __init__(self, link: Link, seconds: float) -> None:
        self._link, self._session = link, None
        self.connection = protocol.dial(str(link.address), seconds)

    def log_in(self) -> None:
        self._send("user_login_request", **protocol.credentials())

    def submit(self, job: Job) -> tuple[str, str]:
        task = protocol.fresh_id()
        self._send(
            "push_task_request",
            session_id=self._session,
            task_id=task,
            task_name=protocol.task_name(job),
            task_description=job.step,
            task_qubits=QUBITS,
            task_gates={"gates": protocol.task_gates(job.angles, self._link.cz_name)},
        )
        return task, task

    def heartbeat(self) -> None:
        self._send("heartbeat", session_id=self._session)

    def log_out(self) -> None:
        if self._session is not None:
            account = protocol.credentials().get("account")
            self._send("user_logout_request", session_id=self._session, account=account)

    def receive(self, seconds: float) -> News | None:
        message = as_object(self.connection.recv(seconds))
        task, code = str(message.get("task_id") or ""), message.get("return_code")
        refusal = "" if code == ACCEPTED else str(message.get("return_message") or f"code {code}")
        match message.get("msg_id"):
            case "user_login_response":
                self._session = None if refusal else message.get("session_id", "")
                return News("login", refusal=refusal, content=self._session)
            case "push_task_response":
                return News("receipt", task, request=task or None, refusal=refusal)
            case "task_started_post":
                return News("started", task)
            case "task_finished_post" if message.get("task_state") != "W":
                kind = STATES.get(str(message.get("task_state")), "failed")
                values = as_object(message.get("task_result")).get("execution")
                return News(kind, task, content=values)
        return None

    def _send(self, msg_id: str, **fields: Any) -> None:
        self.connection.send(encode(msg_id, **fields))


# The stand-in for a device with the WebSocket protocol.


REFUSED = 1


class WebSocketOrder:
    """An `Order` in this protocol."""

    def __init__(self, client: ServerConnection, request: dict[str, Any]) -> None:
        self.client, self.task = client, request.get("task_id")
        self.name = str(request.get("task_name"))
        self.gates = as_object(request.get("task_gates")).get("gates", [])

    def accept(self) -> None:
        self.say("push_task_response", return_code=ACCEPTED, return_message="success")

    def refuse(self, reason: str) -> None:
        self.say("push_task_response", return_code=REFUSED, return_message=reason)

    def start(self) -> None:
        self.say("task_started_post")

    def finish(self, reading: Any) -> None:
        self.say("task_finished_post", task_state="S", task_result={"execution": reading})

    def say(self, msg_id: str, **fields: Any) -> None:
        """Send a message about this job."""
        self.client.send(encode(msg_id, task_id=self.task, **fields))


class StandIn(AnyStandIn):
    """It answers at ws://127.0.0.1:PORT."""

    def answer(self, client: ServerConnection, message: str | bytes) -> None:
        request = as_object(message)
        match request.get("msg_id"):
            case "user_login_request" if self.admits(request):
                reply = {"return_code": ACCEPTED, "return_message": "success"}
                client.send(encode("user_login_response", **reply, session_id=self.session))
            case "user_login_request":
                reply = {"return_code": REFUSED, "return_message": "wrong account or password"}
                client.send(encode("user_login_response", **reply, session_id=""))
            case "push_task_request" if request.get("session_id") != self.session:
                WebSocketOrder(client, request).refuse("not logged in")
            case "push_task_request" if request.get("task_qubits") != QUBITS:
                WebSocketOrder(client, request).refuse(f"there are {QUBITS} qubits")
            case "push_task_request":
                self.carry_out(WebSocketOrder(client, request))
