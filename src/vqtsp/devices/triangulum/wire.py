"""The protocol of Triangulum and Gemini Mini: a WebSocket, with a JSON object in each frame."""

import json
import logging
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from websockets.exceptions import WebSocketException
from websockets.sync.client import connect

from vqtsp.devices.source import Job
from vqtsp.devices.spinq import protocol
from vqtsp.devices.spinq.protocol import ACCEPTED, News, as_object
from vqtsp.settings.nmr import QUBITS, Link

LARGEST_MESSAGE = 32 * 2**20  # bytes
# By task_state: succeeded, running, failed and terminated. W, for waiting, is no news.
STATES: dict[str, Any] = {"S": "finished", "R": "started", "F": "failed", "T": "failed"}
# Outside the logging tree, because the library would log the login frame at debug level.
_SILENT = logging.Logger(__name__, logging.CRITICAL + 1)


def encode(msg_id: str, **fields: Any) -> str:
    """Write a message of the kind `msg_id` as a frame."""
    return json.dumps({"msg_id": msg_id, **fields})


@contextmanager
def _as_os_error() -> Iterator[None]:
    try:
        yield
    except WebSocketException as error:
        raise ConnectionError(str(error)) from None


class WebSocketWire:
    """One connection to such a device. It is a `protocol.Wire`."""

    heartbeat_seconds = 1.0

    def __init__(self, link: Link, seconds: float) -> None:
        self._link, self._session = link, None
        self._cleanup = ExitStack()
        with _as_os_error():
            opening = connect(
                str(link.address),
                proxy=None,  # the password travels in clear, so it goes to the device alone
                compression=None,
                ping_interval=None,  # the protocol has its own heartbeat
                open_timeout=seconds,
                close_timeout=1,
                max_size=LARGEST_MESSAGE,
                logger=_SILENT,
            )
            self._connection = self._cleanup.enter_context(opening)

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
        try:
            with _as_os_error():
                message = as_object(self._connection.recv(seconds))
        except TimeoutError:
            return None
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
        self._cleanup.close()

    def _send(self, msg_id: str, **fields: Any) -> None:
        with _as_os_error():
            self._connection.send(encode(msg_id, **fields))
