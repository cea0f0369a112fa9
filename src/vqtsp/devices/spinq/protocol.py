"""What SpinQ's two protocols share: the login, the gates, and the news that a client needs."""

import json
import logging
import math
import os
import time
from collections.abc import Sequence
from contextlib import ExitStack
from itertools import count, groupby
from operator import itemgetter
from typing import Any, Literal, NamedTuple, Protocol

from websockets.exceptions import WebSocketException
from websockets.sync.client import connect
from websockets.sync.connection import Connection

from vqtsp.ansatz.local import local_gates
from vqtsp.devices.source import Job
from vqtsp.settings.nmr import QUBITS

CREDENTIALS = {"account": "VQTSP_NMR_ACCOUNT", "password": "VQTSP_NMR_PASSWORD"}
# The stand-in's sessions start so, which keeps a rehearsal from passing for a measurement.
STAND_IN_SESSION = "vqtsp-stand-in-"
ACCEPTED = 0  # the code of an answer that is no refusal
FULL_TURN = 360  # degrees; one more of them only flips the state's sign
NO_QUBIT = -1
LONGEST_QUOTE = 200  # characters of a device's own text in a message
LARGEST_MESSAGE = 32 * 2**20  # bytes, over a WebSocket
LINK_FAILURES = OSError, WebSocketException
# Outside the logging tree, because the library would log the login frame at debug level.
_SILENT = logging.Logger(__name__, logging.CRITICAL + 1)
_IDS = count(time.time_ns() // 1000)  # from the clock, so that no earlier run has used them


class News(NamedTuple):
    """What one message of a device means.

    Attributes:
        kind: The answer to a login, the receipt of a job, or what became of a job.
        task: The device's name for that job.
        request: For a receipt, which request it answers, if it says so.
        refusal: Why a login or a job was not taken. It is empty if it was.
        may_pass: Whether a refused login may succeed later.
        content: A login's session, or a finished job's raw answer.
    """

    kind: Literal["login", "receipt", "started", "finished", "failed"]
    task: str = ""
    request: str | None = None
    refusal: str = ""
    may_pass: bool = False
    content: Any = None


class Wire(Protocol):
    """One connection in one protocol. A link that fails raises one of `LINK_FAILURES`."""

    connection: Any
    heartbeat_seconds: float

    def log_in(self) -> None: ...

    def submit(self, job: Job) -> tuple[str, str]:
        """Send a job. Give the request's name, and the task's unless the receipt changes it."""

    def heartbeat(self) -> None: ...

    def log_out(self) -> None: ...

    def receive(self, seconds: float) -> News | None:
        """Wait for a message, or raise TimeoutError. None is one that does not matter."""


def credentials() -> dict[str, str]:
    """Give the fields of the login that are set in the environment."""
    return {field: os.environ[name] for field, name in CREDENTIALS.items() if name in os.environ}


def scrubbed(said: object) -> str:
    """Make a device's text fit to show: short, printable, and without any echoed credentials."""
    text = str(said)
    for secret in sorted(filter(None, credentials().values()), key=len, reverse=True):
        for spelling in (secret, repr(secret)[1:-1], json.dumps(secret)[1:-1]):
            text = text.replace(spelling, "***")
    return "".join(filter(str.isprintable, text))[:LONGEST_QUOTE]


def as_object(value: Any) -> dict[str, Any]:
    """Take a JSON object, or text that holds one. Anything else gives an empty object."""
    try:
        value = json.loads(value) if isinstance(value, str | bytes) else value
    except (ValueError, RecursionError):
        return {}
    return value if isinstance(value, dict) else {}


def fresh_id() -> str:
    """A number that no other request has had, so that no late answer fits it."""
    return str(next(_IDS))


def task_name(job: Job) -> str:
    """What the device's own screen calls a job."""
    return f"vqtsp job {job.number}"


def task_gates(angles: Sequence[float], cz_name: str) -> list[dict[str, Any]]:
    """Write a job's circuit in the device's form. A layer of rotations, or a CZ, has a timeslot."""
    gates = []
    layers = groupby(local_gates(angles, QUBITS), key=itemgetter(0))
    for timeslot, (_, layer) in enumerate(layers):
        for name, qubit, argument in layer:
            is_cz = name == "cz"  # the argument is then the control qubit, and otherwise the angle
            gate = {
                "type": cz_name if is_cz else "Ry",
                # Twice, because a tiny negative angle rounds to the full period the first time.
                "angle": 0 if is_cz else math.degrees(argument) % FULL_TURN % FULL_TURN,
                "qubitIndex": qubit,
                "controlQubit": argument if is_cz else NO_QUBIT,
                "controlQubit2": NO_QUBIT,
                "delay": 0,
                "timeslot": timeslot,
            }
            gates.append(gate)
    return gates


def dial(address: str, seconds: float) -> Connection:
    """Open a WebSocket to a device."""
    opening = connect(
        address,
        proxy=None,  # the password travels in clear, so it goes to the device alone
        compression=None,
        ping_interval=None,  # each protocol has its own heartbeat
        open_timeout=seconds,
        close_timeout=1,
        max_size=LARGEST_MESSAGE,
        logger=_SILENT,
    )
    return ExitStack().enter_context(opening)
