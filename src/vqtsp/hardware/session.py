"""Answer an experiment's jobs: from its recording while that lasts, and then from a source."""

import math
from collections.abc import Callable
from datetime import UTC, datetime
from typing import Any

from numpy.typing import NDArray

from vqtsp.errors import BadReading, DeviceError, InputError
from vqtsp.hardware.readout import distribution
from vqtsp.hardware.recording import Appender, Entry, Recording
from vqtsp.hardware.source import Job, Origin, Source
from vqtsp.settings.nmr import Experiment

ANGLE_TOLERANCE = 1e-7  # radians; machines differ in the last bits


def first_difference(recorded: Any, wanted: Any, name: str = "") -> str | None:
    pairs: list[tuple[str, Any, Any]] = []
    if isinstance(recorded, dict) and isinstance(wanted, dict):
        pairs = [(f"{name}.{key}".lstrip("."), recorded.get(key), wanted[key]) for key in wanted]
    elif isinstance(recorded, list) and isinstance(wanted, list) and len(recorded) == len(wanted):
        pairs = [(f"{name}[{i}]", recorded[i], value) for i, value in enumerate(wanted)]
    elif "angles" in name and isinstance(recorded, float) and isinstance(wanted, float):
        if abs(recorded - wanted) <= ANGLE_TOLERANCE:
            return None
    elif recorded == wanted:
        return None
    if not pairs:
        return f"{name} is {recorded!r} in the recording, but {wanted!r} in the experiment"
    return next(filter(None, (first_difference(a, b, key) for key, a, b in pairs)), None)


def require_fit(recording: Recording, recorded: Any, wanted: Any, name: str = "") -> None:
    if difference := first_difference(recorded, wanted, name):
        raise InputError(f"{recording.path} does not fit the experiment: {difference}")


class Replay:
    def __init__(self, recording: Recording, total: int) -> None:
        self.recording, self.total, self.done = recording, total, 0
        if len(recording.entries) > total:
            raise InputError(
                f"{recording.path} does not fit the experiment: it has "
                f"{len(recording.entries)} jobs, but the experiment has {total}"
            )

    def measure(self, step: str, angles: NDArray) -> NDArray:
        job = Job(self.done, step, angles.tolist())
        if job.number == len(self.recording.entries):
            self._obtain(job)
        entry = self.recording.entries[job.number]
        wanted = {"job": job.number, "step": job.step, "angles": job.angles}
        require_fit(self.recording, dict(entry), wanted, f"job {job.number}")
        self.done += 1
        try:
            return distribution(entry.result)
        except BadReading as error:
            raise InputError(f"{self.recording.path}, job {job.number}: {error}") from None

    def reject_calibration(self, error: DeviceError) -> None:
        raise InputError(f"{self.recording.path}: {error}")

    def _obtain(self, job: Job) -> None:
        raise InputError(
            f"{self.recording.path} is unfinished, with {job.number} of {self.total} jobs. "
            "The command that began it carries it on"
        )


class LiveSession(Replay):
    """It connects only when a job is missing, so a finished recording costs no device time."""

    def __init__(
        self,
        appender: Appender,
        experiment: Experiment,
        total: int,
        source: Source,
        before_job: Callable[[int, int], None],
    ) -> None:
        recording = appender.recording
        if recording.experiment and recording.origin:
            require_fit(recording, recording.experiment.model_dump(), experiment.model_dump())
            if source.preset or recording.origin.source == "emulator":
                wanted = source.preset or Origin(origin="device", source="device")
                require_fit(recording, recording.origin.model_dump(), wanted.model_dump())
        super().__init__(recording, total)
        self.appender, self.experiment, self.source = appender, experiment, source
        self.before_job, self._is_open = before_job, False

    def reject_calibration(self, error: DeviceError) -> None:
        if len(self.recording.entries) > self.done:  # later jobs rest on it, so it was edited
            super().reject_calibration(error)
        self.appender.recalibrate(str(error))
        raise DeviceError(f"{error}. Tune the device: the same command then calibrates again")

    def _obtain(self, job: Job) -> None:
        self.before_job(job.number, self.total)
        if not self._is_open:
            self._open()
        for attempt in range(self.source.attempts):
            answer, fault = None, None
            try:
                answer = self.source.measure(job, attempt)
                distribution(answer)
            except BadReading as error:
                fault = str(error)
            self._record(job, answer, fault)
            if not fault:
                return
        raise DeviceError(
            f"job {job.number} ({job.step}) failed {self.source.attempts} times, lastly because "
            f"{fault}. Every finished job is in {self.recording.path}: the same command carries on"
        )

    def _open(self) -> None:
        origin = self.source.open()
        if self.recording.origin:
            require_fit(self.recording, self.recording.origin.model_dump(), origin.model_dump())
        else:
            self.appender.begin(origin, self.experiment)
        self._is_open = True

    def _record(self, job: Job, answer: Any, fault: str | None) -> None:
        now = None if self.source.preset else datetime.now(UTC).isoformat(timespec="seconds")
        result = [_storable(value) for value in answer] if isinstance(answer, list) else None
        self.appender.add(
            Entry(
                job=job.number,
                step=job.step,
                angles=job.angles,
                result=result,
                discarded=fault,
                time=now,
            )
        )


def _storable(value: Any) -> Any:
    """JSON has no NaN. Text is dropped, since a device could echo anything there."""
    if type(value) is float and not math.isfinite(value):
        return str(value)
    return value if type(value) in (int, float) else None
