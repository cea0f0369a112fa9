"""One trajectory of the NMR experiment: measured, replayed, or free of noise."""

from collections.abc import Mapping
from contextlib import closing
from dataclasses import dataclass, field, replace
from itertools import takewhile
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from vqtsp.devices import self_check
from vqtsp.devices.recording import Entry, appending, read_recording
from vqtsp.devices.session import BeforeJob, LiveSession, Replay
from vqtsp.devices.source import Note, Source, distribution
from vqtsp.errors import InputError
from vqtsp.nmr.experiment import Problem, problem_of
from vqtsp.nmr.loop import Estimate
from vqtsp.nmr.mitigation import FailedCheck, mitigate
from vqtsp.nmr.progress import scored_runs
from vqtsp.settings.nmr import QUBITS, Experiment


@dataclass(frozen=True)
class Trajectory:
    """The loss and target probability at each point of an optimisation, and how it ended."""

    experiment: Experiment
    origin: str
    points: list[dict[str, Any]]
    summary: dict[str, Any]
    calibration: list[list[float]] | None = None
    jobs: list[Entry] = field(default_factory=list, compare=False, repr=False)  # in our bit order


def record(
    experiment: Experiment,
    path: Path,
    source: Source,
    before_job: BeforeJob = lambda done, total: None,
    durable: bool = True,
    note: Note = lambda text: None,
) -> Trajectory:
    """Run the experiment, or the part of it that `path` does not hold yet.

    A `durable` recording survives a power cut, at the cost of waiting for the disk at each job.
    """
    with appending(path, durable) as appender, closing(source):
        return _measured(LiveSession(appender, experiment, source, before_job), note)


class _SoFar(Replay):
    """Answers NaN for a step that is not wholly recorded, which marks the points to leave out."""

    def measure(self, circuits: Mapping[str, NDArray]) -> NDArray:
        if self.done + len(circuits) <= len(self.recording.entries):
            return super().measure(circuits)
        if set(circuits) <= {*self_check.CALIBRATION, *self_check.CHECKS}:
            raise InputError(f"{self.recording.path} has no point yet: it is still calibrating")
        self.done = len(self.recording.entries)
        return np.full((len(circuits), 2**QUBITS), np.nan)


def replay(path: Path, so_far: bool = False) -> Trajectory:
    """Rebuild a trajectory from its recording alone, which is only read, and not locked.

    `so_far` allows an unfinished one. Its summary then has its `jobs`: those done, and the total.
    """
    recording = read_recording(path)
    if not recording.experiment:
        raise InputError(f"{path} holds no measurements")
    session = (_SoFar if so_far else Replay)(recording, recording.experiment, recording.self_check)
    whole = _measured(session, note=lambda text: None)
    if session.done == session.total:
        return whole
    points = list(takewhile(lambda point: not np.isnan(point["loss"]), whole.points))
    if not points:
        raise InputError(f"{path} has no point yet: its first state is still being measured")
    progress = {"emulated": whole.summary["emulated"], "jobs": [session.done, session.total]}
    return replace(whole, points=points, summary=progress)


def noise_free(experiment: Experiment) -> Trajectory:
    """The same optimisation with exact distributions in place of measurements."""
    problem = problem_of(experiment)
    return _optimise(experiment, problem, lambda steps, theta: problem.exact(theta), "emulator")


def _measured(session: Replay, note: Note) -> Trajectory:
    experiment, problem = session.experiment, problem_of(session.experiment)
    try:
        calibration, bit_order = self_check.calibrate(session.measure, session.is_checked, note)
    except FailedCheck as error:
        session.reject_calibration(error)
    order = self_check.ORDERS[bit_order]

    def estimate(steps: list[str], theta: NDArray) -> NDArray:
        circuits = {
            f"{step}, subsystem {index}": own
            for step, (angles,) in zip(steps, theta, strict=True)
            for index, own in enumerate(problem.split(angles))
        }
        raw = session.measure(circuits)[:, order]
        mitigation = calibration, experiment.mitigation, experiment.method.unfolding_iterations
        by_step = [mitigate(own, *mitigation) for own in np.split(raw, len(steps))]
        return np.stack(by_step, axis=1)[:, :, None]

    recording = session.recording
    assert recording.origin
    found = _optimise(experiment, problem, estimate, recording.origin.origin)
    jobs = [job.but(result=distribution(job.result)[order].tolist()) for job in recording.entries]
    summary = found.summary | {"bit_order": bit_order}
    return replace(found, summary=summary, calibration=calibration.tolist(), jobs=jobs)


def _optimise(
    experiment: Experiment, problem: Problem, estimate: Estimate, origin: str
) -> Trajectory:
    """The optimisers run side by side, and here there is one run."""
    instance, method = problem.instance, experiment.method
    start = np.array([experiment.initial_angles])
    scores, stages, (tour,) = scored_runs(problem, start, [experiment.seed], estimate)
    points = [
        {"stage": stage, "iteration": iteration} | {of: own.item() for of, own in score.items()}
        for (stage, iteration), score in zip(stages, scores, strict=True)
    ]
    if origin == "device":  # nobody knows the state that a device really held
        points = [point | {"true_loss": None, "true_target_probability": None} for point in points]
    tour = tour if tour and instance.is_open(tour) else None
    summary = {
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
    return Trajectory(experiment, origin, points, summary)
