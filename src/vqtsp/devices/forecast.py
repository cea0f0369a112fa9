"""What a user is told before device time is spent."""

from vqtsp.devices.patience import duration
from vqtsp.settings.nmr import Link

SECONDS_A_JOB = 114  # a real Triangulum took 106 to 122


def forecast(jobs: int, link: Link) -> str:
    """Say what so many jobs ask of the device at this link."""
    if link.is_gate_device:
        return f"{jobs} circuits to run, of {link.shots} shots each, with an iteration's in one job"
    time = duration(jobs * SECONDS_A_JOB)
    return f"{jobs} jobs to run: about {time} on a real device, at {SECONDS_A_JOB} s each"
