"""What the client and the stand-in share of SpinQ's protocol. docs/nmr.md lists its messages."""

import json
import math
import os
from collections.abc import Sequence
from typing import Any

from vqtsp.ansatz.local import local_gates
from vqtsp.settings.nmr import QUBITS

CREDENTIALS = {"account": "VQTSP_NMR_ACCOUNT", "password": "VQTSP_NMR_PASSWORD"}
# The stand-in's sessions start so, which keeps a rehearsal from passing for a measurement.
STAND_IN_SESSION = "vqtsp-stand-in-"


def credentials() -> dict[str, str]:
    return {field: os.environ[name] for field, name in CREDENTIALS.items() if name in os.environ}


def encode(msg_id: str, **fields: Any) -> str:
    return json.dumps({"msg_id": msg_id, **fields})


def decode(frame: str | bytes) -> dict[str, Any]:
    """An unreadable frame is an empty message."""
    try:
        message = json.loads(frame)
    except (ValueError, RecursionError):
        return {}
    return message if isinstance(message, dict) else {}


def task_gates(angles: Sequence[float], cz_name: str) -> dict[str, list[dict[str, Any]]]:
    gates, free_from = [], [0] * QUBITS
    for name, qubit, argument in local_gates(angles, QUBITS):
        used = [qubit, argument] if name == "cz" else [qubit]
        timeslot = max(free_from[each] for each in used)
        for each in used:
            free_from[each] = timeslot + 1
        gates.append(
            {
                "type": cz_name if name == "cz" else "Ry",
                # Twice, because a tiny negative angle rounds to 720 the first time.
                "angle": 0 if name == "cz" else math.degrees(argument) % 720 % 720,
                "qubitIndex": qubit,
                "controlQubit": argument if name == "cz" else -1,
                "controlQubit2": -1,
                "delay": 0,
                "timeslot": timeslot,
            }
        )
    return {"gates": gates}
