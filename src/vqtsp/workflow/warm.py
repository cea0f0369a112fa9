"""Fork each local job from a process that has loaded the libraries already.

Torch, Qiskit and Matplotlib take seconds to import, which is longer than most jobs compute. So the
workflow starts one server, and a rule's `python -m vqtsp.workflow.warm SOCKET ...` hands it the
job, with its own environment and output. Where no server answers, as on a cluster's node or on
any system but Linux, that command runs the stage itself.
"""

import atexit
import json
import os
import socket
import sys
from contextlib import suppress
from pathlib import Path

from vqtsp.startup import collect_garbage_rarely

FOLDER_VARIABLE = "VQTSP_WARM"  # the socket in this folder is named by Snakemake's process id
STREAMS = [0, 1, 2]  # standard input, output and error
# Snakemake gives each job one thread in this way. The libraries read it when they load.
ONE_THREAD = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1")


def start_server() -> None:
    """Start the server for this process's jobs. It ends when this process does."""
    import shutil  # not at the top, where every job would wait for them
    import subprocess
    import tempfile

    if sys.platform != "linux":  # elsewhere, the libraries are not safe to fork
        return
    folder = tempfile.mkdtemp(prefix="vqtsp-")  # which only this user can enter
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    with suppress(OSError), socket.socket(socket.AF_UNIX) as listener:  # its path may be too long
        listener.bind(str(Path(folder, str(os.getpid()))))
        listener.listen()
        server = subprocess.Popen(
            [sys.executable, "-m", "vqtsp.workflow.warm_server", str(listener.fileno())],
            pass_fds=[listener.fileno()],
            env=os.environ | ONE_THREAD,
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        atexit.register(server.terminate)
        os.environ[FOLDER_VARIABLE] = folder


def hand_over(address: str, arguments: list[str]) -> int | None:
    """Have the server run a stage, and give its exit status, or None if no server took it."""
    request = {"arguments": arguments, "folder": str(Path.cwd()), "environment": dict(os.environ)}
    try:
        connection = socket.socket(socket.AF_UNIX)
        connection.connect(address)
        socket.send_fds(connection, [b"."], STREAMS)
        connection.sendall(json.dumps(request).encode() + b"\n")
        if not connection.recv(1):  # with which the server says that the job has begun
            return None
    except (OSError, AttributeError):  # Windows has no such sockets
        return None
    if status := connection.recv(1):
        return ord(status)
    print("Error: the job was killed, perhaps for want of memory", file=sys.stderr)
    return 1


if __name__ == "__main__":
    _, socket_path, *stage = sys.argv
    if (exit_status := hand_over(socket_path, stage)) is not None:
        sys.exit(exit_status)
    from vqtsp.workflow import job

    collect_garbage_rarely()
    job.main(*stage)
