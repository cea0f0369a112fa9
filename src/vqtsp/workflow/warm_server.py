"""The server of warm.py. Each job runs in a fork of its own, so none can affect another."""

import gc
import json
import os
import select
import signal
import socket
import sys
import threading
import traceback
from importlib import import_module
from typing import NoReturn

from vqtsp.startup import collect_garbage_rarely
from vqtsp.workflow import job
from vqtsp.workflow.warm import STREAMS

# Between them, these import the libraries that take long.
PRELOADED = [
    "vqtsp.tasks.compare",
    "vqtsp.workflow.notebook",
    "vqtsp.publishing.publisher",
    "matplotlib.backends.backend_pdf",
    "matplotlib.backends.backend_agg",
]


def serve(listener: socket.socket) -> None:
    """Take jobs until the workflow, which holds this process's standard input, has ended."""
    collect_garbage_rarely()
    for module in PRELOADED:
        import_module(module)
    gc.freeze()  # or each fork's collector would touch, and so copy, all that was loaded
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # ended forks need no waiting for
    while sys.stdin not in select.select([listener, sys.stdin], [], [])[0]:
        connection, _ = listener.accept()
        with connection:
            if not os.fork():
                listener.close()
                _run_job(connection)


def _run_job(connection: socket.socket) -> NoReturn:
    status = 1
    try:
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)
        _, handed, *_ = socket.recv_fds(connection, 1, len(STREAMS))
        for descriptor, stream in zip(handed, STREAMS, strict=True):
            os.dup2(descriptor, stream)
        request = json.loads(connection.makefile("rb").readline())
        os.chdir(request["folder"])
        os.environ.update(request["environment"])
        connection.sendall(b".")
        threading.Thread(target=_end_with_the_caller, args=[connection], daemon=True).start()
        job.main(*request["arguments"])
        status = 0
    except SystemExit as stop:
        print(stop.code, file=sys.stderr)
    except BaseException:
        traceback.print_exc()
    finally:
        try:
            sys.stdout.flush()
            sys.stderr.flush()
            connection.sendall(bytes([status]))
        finally:
            os._exit(status)


def _end_with_the_caller(connection: socket.socket) -> None:
    """The caller sends nothing more, so this returns only if it was cancelled or killed."""
    try:
        connection.recv(1)
    finally:
        os._exit(1)


if __name__ == "__main__":
    serve(socket.socket(fileno=int(sys.argv[1])))
