"""The errors that are shown to a user as a message, without a traceback."""

from collections.abc import Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """A file, setting or argument that cannot be used.

    The message names the cause, and a remedy where there is one. The command line prints it without
    a traceback.
    """


@contextmanager
def blaming(place: str) -> Iterator[None]:
    """Put the place of the fault before the message of any InputError in this block."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


class DeviceError(RuntimeError):
    """A source of measurements that cannot go on. What it measured so far is recorded."""


class LostJob(DeviceError):
    """A job that will give no result. Only the user may decide to pay for it again."""


class BadReading(Exception):
    """One attempt at a job gave nothing usable, but another attempt may succeed."""
