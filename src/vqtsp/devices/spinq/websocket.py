"""A WebSocket to a device, whose every failure is an OSError."""

import logging
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from websockets.exceptions import WebSocketException
from websockets.sync.client import connect
from websockets.sync.connection import Connection

LARGEST_MESSAGE = 32 * 2**20  # bytes
# Outside the logging tree, because the library would log the login frame at debug level.
_SILENT = logging.Logger(__name__, logging.CRITICAL + 1)


@contextmanager
def _as_os_error() -> Iterator[None]:
    try:
        yield
    except WebSocketException as error:
        raise ConnectionError(str(error)) from None


class Messages:
    """Whole messages over a connection, from either side."""

    def __init__(self, connection: Connection) -> None:
        self._connection = connection

    def send(self, message: str | bytes) -> None:
        with _as_os_error():
            self._connection.send(message)

    def receive(self, seconds: float | None) -> str | bytes | None:
        """The next message, or None if none came in time."""
        try:
            with _as_os_error():
                return self._connection.recv(seconds)
        except TimeoutError:
            return None

    def close(self) -> None:
        self._connection.close()


def dial(address: str, seconds: float) -> Messages:
    with _as_os_error():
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
        return Messages(ExitStack().enter_context(opening))
