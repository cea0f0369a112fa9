"""Answer an experiment's jobs: from its recording while that lasts, and then from a source."""

import math
import shlex
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

from vqtsp.devices.recording import Appender, Entry, Recording, Submission
from vqtsp.devices.self_check import CALIBRATION, CHECKS
from vqtsp.devices.source import BatchSource, Job, Source, distribution
from vqtsp.errors import BadReading, DeviceError, InputError, LostJob
from vqtsp.settings.nmr import Experiment, NmrMethod

ANGLE_TOLERANCE = 1e-7  # radians; machines differ in the last bits
BeforeJob = Callable[[int, int], None]  # hears the number of a job to be measured, and the total


def job_count(method: NmrMethod, with_self_check: bool) -> int:
    """The calibration, any self-check, and each subsystem of every state that is measured."""
    checks = len(CHECKS) if with_self_check else 0
    return len(CALIBRATION) + checks + len(method.partition) * method.states


def _differences(recorded: Any, wanted: Any, name: str) -> Iterator[str]:
    """Walk through nested dicts and lists, and describe each value that differs."""
    if isinstance(recorded, dict) and isinstance(wanted, dict):
        for key, value in wanted.items():
            yield from _differences(recorded.get(key), value, f"{name}.{key}".lstrip("."))
    elif isinstance(recorded, list) and isinstance(wanted, list) and len(recorded) == len(wanted):
        for index, value in enumerate(wanted):
            yield from _differences(recorded[index], value, f"{name}[{index}]")
    elif recorded != wanted:
        are_angles = "angles" in name and isinstance(recorded, float) and isinstance(wanted, float)
        if not (are_angles and abs(recorded - wanted) <= ANGLE_TOLERANCE):
            yield f"{name} is {recorded!r} in the recording, but {wanted!r} in the experiment"


def require_fit(path: Path, recorded: Any, wanted: Any, name: str = "") -> None:
    """Refuse a recording whose values differ from those wanted, and name the first difference."""
    if difference := next(_differences(recorded, wanted, name), None):
        raise InputError(f"{path} does not fit the experiment: {difference}")


def _asked(job: Job) -> dict[str, Any]:
    """Give the fields of an entry that say what was asked for."""
    return {"job": job.number, "step": job.step, "angles": job.angles}


class Replay:
    """A session that answers an experiment's jobs from a finished recording, which must fit it."""

    def __init__(self, recording: Recording, experiment: Experiment, is_checked: bool) -> None:
        self.recording, self.experiment, self.is_checked = recording, experiment, is_checked
        self.done, self.total = 0, job_count(experiment.method, is_checked)
        if recording.experiment:
            require_fit(recording.path, recording.experiment.model_dump(), experiment.model_dump())
        if len(recording.entries) > self.total:
            raise InputError(
                f"{recording.path} does not fit the experiment: it has "
                f"{len(recording.entries)} jobs, but the experiment has {self.total}"
            )

    def measure(self, circuits: Mapping[str, NDArray]) -> NDArray:
        """Give the readings (circuits, 4) of the next jobs, from the angles under each step's name.

        They must be the jobs that were recorded.
        """
        jobs = [
            Job(number, step, angles.tolist())
            for number, (step, angles) in enumerate(circuits.items(), start=self.done)
        ]
        readings = []
        for job in jobs:
            if job.number == len(self.recording.entries):
                self._obtain([later for later in jobs if later.number >= job.number])
            readings.append(self._recorded(job))
        return np.array(readings)

    def _recorded(self, job: Job) -> NDArray:
        entry = self.recording.entries[job.number]
        require_fit(self.recording.path, dict(entry), _asked(job), f"job {job.number}")
        self.done += 1
        try:
            return distribution(entry.result)
        except BadReading as error:
            raise InputError(f"{self.recording.path}, job {job.number}: {error}") from None

    def reject_calibration(self, error: DeviceError) -> NoReturn:
        """Stop the experiment, because its calibration or its self-check has failed."""
        raise InputError(f"{self.recording.path}: {error}")

    def _obtain(self, jobs: list[Job]) -> None:
        """Deal with jobs that the recording lacks. A replay cannot measure them."""
        raise InputError(
            f"{self.recording.path} is unfinished, with {self.done} of {self.total} jobs. "
            "The command that began it carries it on"
        )


class LiveSession(Replay):
    """A session that measures and records the jobs that its recording lacks.

    It connects only when a job is missing, so a finished recording costs no device time.
    """

    def __init__(
        self, appender: Appender, experiment: Experiment, source: Source, before_job: BeforeJob
    ) -> None:
        recording = appender.recording
        # The emulator needs no self-check, and a recording keeps its way.
        is_checked = recording.self_check if recording.origin else source.preset is None
        super().__init__(recording, experiment, is_checked)
        # Only a connection tells one device from another, so _open checks that case.
        if recording.origin and (source.preset or recording.origin.source == "emulator"):
            wanted = source.preset.model_dump() if source.preset else {"source": "device"}
            require_fit(recording.path, recording.origin.model_dump(), wanted)
        self.appender, self.source, self.before_job = appender, source, before_job
        self._is_open = False

    def reject_calibration(self, error: DeviceError) -> NoReturn:
        if len(self.recording.entries) > self.done:  # later jobs rest on it, so it was edited
            super().reject_calibration(error)
        self.appender.recalibrate(str(error))
        raise DeviceError(f"{error}. Tune the device: the same command then calibrates again")

    def _obtain(self, jobs: list[Job]) -> None:
        """Record the first of these jobs, and those after it that a batch answers with it."""
        job, *_ = jobs
        self.before_job(job.number, self.total)
        if not self._is_open:
            self._open()
        for attempt in range(self.source.attempts):
            answer = None
            try:
                answer, *later = self._answers(jobs, attempt)
                distribution(answer)
            except BadReading as error:
                fault = str(error)
                self._record(job, answer, fault)
                continue
            self._record(job, answer)
            with suppress(BadReading):  # that job's own turn finds it again, and says why
                for other, own in zip(jobs[1:], later, strict=False):
                    distribution(own)
                    self._record(other, own)
            return
        raise DeviceError(
            f"job {job.number} ({job.step}) failed {self.source.attempts} times, lastly because "
            f"{fault}. Every finished job is in {self.recording.path}: the same command carries on"
        )

    def _answers(self, jobs: list[Job], attempt: int) -> list[Any]:
        """The raw answers to the first job or to all. What was paid for once is not sent again."""
        first, *_ = jobs
        if not isinstance(self.source, BatchSource):
            return [self.source.measure(first, attempt)]
        sent = self.recording.submitted
        if not sent or first.number not in sent.jobs:
            ticket = self.source.submit(jobs, attempt)
            sent = Submission(ticket=ticket, jobs=[job.number for job in jobs])
            self.appender.add(sent)
        try:
            answers = self.source.fetch(sent.ticket)
        except LostJob as error:
            raise DeviceError(
                f"{error}. It is not sent again, since that may cost money. To have it sent again, "
                f"run: vqtsp nmr drop-job {shlex.quote(str(self.recording.path))}"
            ) from None
        if len(answers) != len(sent.jobs):
            raise BadReading(f"{len(answers)} answers came for {len(sent.jobs)} circuits")
        return answers[sent.jobs.index(first.number) :]

    def _open(self) -> None:
        origin = self.source.open(self.recording.origin)
        if recorded := self.recording.origin:
            require_fit(self.recording.path, recorded.model_dump(), origin.model_dump())
        else:
            self.appender.begin(origin, self.experiment, self.is_checked)
        self._is_open = True

    def _record(self, job: Job, answer: Any, fault: str | None = None) -> None:
        now = None if self.source.preset else datetime.now(UTC).isoformat(timespec="seconds")
        result = [_storable(value) for value in answer] if isinstance(answer, list) else None
        self.appender.add(Entry(**_asked(job), result=result, discarded=fault, time=now))


def _storable(value: Any) -> Any:
    """Make a value fit for JSON, which has no NaN. Text is dropped, as it could echo a secret."""
    if type(value) is float and not math.isfinite(value):
        return str(value)
    return value if type(value) in (int, float) else None
