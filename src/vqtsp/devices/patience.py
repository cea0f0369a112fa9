"""Time on a device: how long work will take, and how long to wait out a trouble."""

import time
from collections.abc import Callable

from vqtsp.devices.source import Note
from vqtsp.errors import DeviceError
from vqtsp.settings.nmr import Link

FIRST_PAUSE_SECONDS, LONGEST_PAUSE_SECONDS = 0.5, 10.0  # each pause is twice the one before
REMINDER_SECONDS = 600
SECONDS_A_JOB = 114  # a real Triangulum took 106 to 122
CARRY_ON = (
    ". Nothing that was measured is lost: the same command carries on, and --patience waits longer"
)


def duration(seconds: float) -> str:
    """Write a time in the unit that suits it."""
    if seconds >= 3600:
        return f"{seconds / 3600:.1f} hours"
    return f"{seconds / 60:.0f} minutes" if seconds >= 120 else f"{seconds:.3g} s"


class Patience:
    """The `seconds` that one job may spend waiting, counted from its first trouble.

    `advice` ends the error when they are over.
    """

    def __init__(self, seconds: float, note: Note, advice: str = CARRY_ON) -> None:
        self._seconds, self._note, self._advice = seconds, note, advice
        self._deadline: float | None = None
        self._pause = FIRST_PAUSE_SECONDS
        self._last_said, self._reminder_due = "", 0.0

    def left(self) -> float:
        """The seconds that remain. Asking starts the clock."""
        self._deadline = self._deadline or time.monotonic() + self._seconds
        return self._deadline - time.monotonic()

    def check(self, trouble: str) -> None:
        """Give up if the time is over. Otherwise say what is waited for, unless it was said."""
        if self.left() <= 0:
            raise DeviceError(
                f"gave up after {duration(self._seconds)}, because {trouble}{self._advice}"
            )
        if trouble != self._last_said or time.monotonic() > self._reminder_due:
            self._note(f"Waiting, because {trouble}. Giving up in {duration(self.left())}.")
            self._last_said, self._reminder_due = trouble, time.monotonic() + REMINDER_SECONDS

    def pause(self, trouble: str, sleep: Callable[[float], object] = time.sleep) -> None:
        """Check, and then let a pause pass before the next try."""
        self.check(trouble)
        sleep(max(0, min(self._pause, self.left())))
        self._pause = min(2 * self._pause, LONGEST_PAUSE_SECONDS)


def forecast(jobs: int, link: Link) -> str:
    """Say what so many jobs ask of the device at this link."""
    if link.is_gate_device:
        return f"{jobs} circuits to run, of {link.shots} shots each, with an iteration's in one job"
    time = duration(jobs * SECONDS_A_JOB)
    return f"{jobs} jobs to run: about {time} on a real device, at {SECONDS_A_JOB} s each"
