"""The protocol of Gemini Lab, over TCP or a WebSocket. docs/protocols.md lists its messages."""

import json
import socket
import uuid
from typing import Any
from urllib.parse import urlsplit

from vqtsp.devices.gemini_lab.frames import (
    Frame,
    Frames,
    FrameStream,
    WebSocketFrames,
    milliseconds,
)
from vqtsp.devices.source import Job
from vqtsp.devices.spinq import protocol, websocket
from vqtsp.devices.spinq.protocol import ACCEPTED, News, as_object
from vqtsp.settings.nmr import Link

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
        self._stream: Frames = (
            FrameStream(socket.create_connection((address.hostname, address.port), seconds))
            if address.scheme == "tcp"
            else WebSocketFrames(websocket.dial(str(link.address), seconds))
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
        if not (frame := self._stream.receive(seconds)):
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
                return News(
                    "failed" if _has_failed(said, data) else "finished", task, content=values
                )
            case "s_post_exp_removed" | "s_terminate_exp_task_res":
                return News("failed", task or self._task)  # the vendor's client reads no name here
        return None

    def close(self) -> None:
        self._stream.close()

    def _send(self, msg_id: str, payload: dict[str, Any]) -> str:
        sequence = protocol.fresh_id()
        self._stream.send(Frame(msg_id, payload, int(sequence), self._account, self._session))
        return sequence


def _has_failed(message: dict[str, Any], data: dict[str, Any]) -> bool:
    """A job that was stopped or timed out is announced as finished too, and may have values."""
    is_flagged = any(
        each.get(flag) for each in (message, data) for flag in ("isTerminated", "isTimeout")
    )
    return is_flagged or str(data.get("state") or "").upper() not in GOOD_STATES
