"""The stand-in for a device with the WebSocket protocol."""

from contextlib import AbstractContextManager, suppress
from typing import Any

from websockets.exceptions import ConnectionClosed
from websockets.sync.server import ServerConnection

from vqtsp.devices.spinq.protocol import ACCEPTED, as_object
from vqtsp.devices.spinq.standin import AnyStandIn, serving_websocket
from vqtsp.devices.triangulum.wire import encode
from vqtsp.settings.nmr import QUBITS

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

    def fail(self) -> None:
        self.say("task_finished_post", task_state="F", task_result={})

    def hang_up(self) -> None:
        self.client.close()

    def say(self, msg_id: str, **fields: Any) -> None:
        """Send a message about this job."""
        self.client.send(encode(msg_id, task_id=self.task, **fields))


class StandIn(AnyStandIn):
    """It answers at ws://127.0.0.1:PORT."""

    def serving(self, port: int = 0) -> AbstractContextManager[str]:
        return serving_websocket(self._converse, port)

    def _converse(self, client: ServerConnection) -> None:
        with suppress(ConnectionClosed):
            for message in map(as_object, client):
                match message.get("msg_id"):
                    case "user_login_request":
                        client.send(encode("user_login_response", **self._welcome(message)))
                    case "user_logout_request":
                        self.logouts += 1
                    case "push_task_request" if message.get("session_id") != self.session:
                        WebSocketOrder(client, message).refuse("not logged in")
                    case "push_task_request" if message.get("task_qubits") != QUBITS:
                        WebSocketOrder(client, message).refuse(f"there are {QUBITS} qubits")
                    case "push_task_request":
                        self.carry_out(WebSocketOrder(client, message))

    def _welcome(self, login: dict[str, Any]) -> dict[str, Any]:
        if self.admits(login):
            return {
                "return_code": ACCEPTED,
                "return_message": "success",
                "session_id": self.session,
            }
        return {
            "return_code": REFUSED,
            "return_message": "wrong account or password",
            "session_id": "",
        }
