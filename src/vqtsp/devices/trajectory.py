"""One trajectory of the NMR experiment: measured, replayed, or free of noise."""

from collections.abc import Callable, Mapping
from contextlib import closing
from dataclasses import dataclass, field
from itertools import takewhile
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from vqtsp.devices import self_check
from vqtsp.devices.recording import Entry, appending, read_recording
from vqtsp.devices.session import LiveSession, Replay, is_checked
from vqtsp.devices.source import Note, Source
from vqtsp.errors import InputError
from vqtsp.nmr.experiment import Problem, problem_of
from vqtsp.nmr.loop import Estimate
from vqtsp.nmr.mitigation import mitigate
from vqtsp.nmr.progress import scored_runs
from vqtsp.problem.instance import Tour
from vqtsp.settings.nmr import QUBITS, Experiment, NmrMethod

Points = list[dict[str, Any]]


@dataclass(frozen=True)
class Trajectory:
    """The loss and target probability at each point of an optimisation, and how it ended."""

    experiment: Experiment
    processing: str  # the mitigation, or "noise-free"
    origin: str
    calibration: list[list[float]] | None
    points: Points
    summary: dict[str, Any]
    jobs: list[Entry] = field(default_factory=list, compare=False, repr=False)  # in our bit order


@dataclass(frozen=True)
class Progress:
    """The points of a recording that may still be growing, with `done` of its `total` jobs."""

    experiment: Experiment
    emulated: bool
    points: Points
    optimal_length: float
    done: int
    total: int
    summary: dict[str, Any] | None  # once it is finished

    @property
    def is_finished(self) -> bool:
        return self.done == self.total


def job_count(method: NmrMethod, with_self_check: bool) -> int:
    """The calibration, any self-check, and each subsystem of every state that is measured."""
    return _setup_jobs(with_self_check) + len(method.partition) * method.states


def _setup_jobs(with_self_check: bool) -> int:
    return self_check.JOBS if with_self_check else len(self_check.CALIBRATION)


def record(
    experiment: Experiment,
    path: Path,
    source: Source,
    before_job: Callable[[int, int], None] = lambda done, total: None,
    durable: bool = True,
    note: Note = lambda text: None,
) -> Trajectory:
    """Run the experiment, or the part of it that `path` does not hold yet.

    A `durable` recording survives a power cut, at the cost of waiting for the disk at each job.
    """
    with appending(path, durable) as appender, closing(source):
        checked = is_checked(appender.recording, source)
        total = job_count(experiment.method, checked)
        session = LiveSession(appender, experiment, total, source, before_job)
        return _measured(session, experiment, checked, note)


def replay(path: Path) -> Trajectory:
    """Rebuild a trajectory from its recording alone."""
    return _replayed(path, Replay)[0]


class _SoFar(Replay):
    """Answers NaN for a step that is not wholly recorded, which marks the points to leave out."""

    def measure(self, circuits: Mapping[str, NDArray]) -> NDArray:
        if self.done + len(circuits) <= len(self.recording.entries):
            return super().measure(circuits)
        if self.done < _setup_jobs(self.recording.self_check):
            raise InputError(f"{self.recording.path} has no point yet: it is still calibrating")
        self.done = len(self.recording.entries)
        return np.full((len(circuits), 2**QUBITS), np.nan)


def replay_so_far(path: Path) -> Progress:
    """Like `replay`, for a recording that may be unfinished. It is only read, and not locked."""
    whole, session = _replayed(path, _SoFar)
    points = list(takewhile(lambda point: not np.isnan(point["loss"]), whole.points))
    if not points:
        raise InputError(f"{path} has no point yet: its first state is still being measured")
    emulated, optimum = whole.summary["emulated"], whole.summary["optimal_length"]
    summary = whole.summary if session.done == session.total else None
    return Progress(
        whole.experiment, emulated, points, optimum, session.done, session.total, summary
    )


def _replayed(path: Path, kind: type[Replay]) -> tuple[Trajectory, Replay]:
    recording = read_recording(path)
    if not recording.experiment:
        raise InputError(f"{path} holds no measurements")
    session = kind(recording, job_count(recording.experiment.method, recording.self_check))
    found = _measured(session, recording.experiment, recording.self_check, lambda text: None)
    return found, session


def noise_free(experiment: Experiment) -> Trajectory:
    """The same optimisation with exact distributions in place of measurements."""
    problem = problem_of(experiment)
    points, tour = _optimise(experiment, problem, lambda steps, theta: problem.exact(theta))
    summary = _summary(experiment, problem, "emulator", points, tour)
    return Trajectory(experiment, "noise-free", "emulator", None, points, summary)


def _measured(session: Replay, experiment: Experiment, checked: bool, note: Note) -> Trajectory:
    problem, method = problem_of(experiment), experiment.method
    try:
        calibrated = self_check.calibrate(session.measure, checked)
    except self_check.FailedCheck as error:
        session.reject_calibration(error)
    if checked:
        note(calibrated.verdict)

    def estimate(steps: list[str], theta: NDArray) -> NDArray:
        circuits = {
            f"{step}, subsystem {index}": own
            for step, (angles,) in zip(steps, theta, strict=True)
            for index, own in enumerate(problem.split(angles))
        }
        raw = session.measure(circuits)[:, calibrated.order]
        mitigation = calibrated.matrix, experiment.mitigation, method.unfolding_iterations
        by_step = [mitigate(own, *mitigation) for own in np.split(raw, len(steps))]
        return np.stack(by_step, axis=1)[:, :, None]

    points, tour = _optimise(experiment, problem, estimate)
    assert session.recording.origin
    origin = session.recording.origin.origin
    if origin == "device":  # nobody knows the state that a device really held
        points = [point | {"true_loss": None, "true_target_probability": None} for point in points]
    summary = _summary(experiment, problem, origin, points, tour)
    summary["bit_order"] = calibrated.bit_order
    jobs = [job.but(result=calibrated.in_order(job.result)) for job in session.recording.entries]
    calibration = calibrated.matrix.tolist()
    return Trajectory(experiment, experiment.mitigation, origin, calibration, points, summary, jobs)


def _optimise(
    experiment: Experiment, problem: Problem, estimate: Estimate
) -> tuple[Points, Tour | None]:
    """Give the points and the tour. The optimisers run side by side, and here there is one run."""
    start = np.array([experiment.initial_angles])
    stages, curves, (tour,) = scored_runs(problem, start, [experiment.seed], estimate)
    points = [
        {"stage": stage, "iteration": iteration}
        | {quantity: values[:, index].item() for quantity, values in curves.items()}
        for index, (stage, iteration) in enumerate(stages)
    ]
    return points, tour


def _summary(
    experiment: Experiment, problem: Problem, origin: str, points: Points, tour: Tour | None
) -> dict[str, Any]:
    instance, method = problem.instance, experiment.method
    tour = tour if tour and instance.is_open(tour) else None
    return {
        "tour": list(tour) if tour else None,
        "feasible": tour is not None,
        "length": instance.length(tour) if tour else None,
        "optimal_length": problem.optimum.length,
        "loss": points[-1]["loss"],
        "target_probability": points[-1]["target_probability"],
        "origin": origin,
        "emulated": origin != "device",
        "start": method.start,
        "mitigation": experiment.mitigation,
        "iterations": method.iterations,
        "names": [instance.names[city] for city in tour] if tour else None,
        "optimiser": method.optimiser,
        "starts": method.starts,
        "seed": experiment.seed,
    }
