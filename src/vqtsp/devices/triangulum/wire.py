"""The protocol of Triangulum and Gemini Mini: a WebSocket, with a JSON object in each frame."""

import json
from typing import Any

from vqtsp.devices.source import Job
from vqtsp.devices.spinq import protocol, websocket
from vqtsp.devices.spinq.protocol import ACCEPTED, News, as_object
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
        self._connection = websocket.dial(str(link.address), seconds)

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
        message = as_object(self._connection.receive(seconds))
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
                return News(
                    kind, task, content=as_object(message.get("task_result")).get("execution")
                )
        return None

    def close(self) -> None:
        self._connection.close()

    def _send(self, msg_id: str, **fields: Any) -> None:
        self._connection.send(encode(msg_id, **fields))
