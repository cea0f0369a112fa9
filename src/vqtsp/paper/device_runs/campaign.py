"""The four trajectories of one device, from whichever source the configuration names."""

import json
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Any, get_args

from vqtsp.devices.emulator import Emulator, fit_noise
from vqtsp.devices.patience import forecast
from vqtsp.devices.recording import Recording, read_recording
from vqtsp.devices.registry import device_at
from vqtsp.devices.session import Replay, require_fit
from vqtsp.devices.trajectory import Trajectory, noise_free, record, replay
from vqtsp.errors import InputError
from vqtsp.files import write_text
from vqtsp.nmr.experiment import make_experiment, problem_of
from vqtsp.settings.nmr import Campaign, Device, Experiment, Mitigation
from vqtsp.tasks.storage import read_instances

_say = partial(print, flush=True)


def run(instances: Path, campaign: Campaign, spend: bool, result: Path) -> None:
    """Write the trajectories as JSON. Jobs go to a device only if `spend` allows it.

    Its `noise` is for the repeats: as configured for the emulator, and fitted to a recording.
    """
    instance = read_instances(instances)[campaign.instance]
    name, device = campaign.name, campaign.device
    experiments = [
        make_experiment(instance, campaign.method, campaign.seed, mitigation)
        for mitigation in campaign.mitigations
    ]
    if device.source == "emulator":
        found = [_emulate(campaign, each, result.with_suffix("")) for each in experiments]
    elif device.source == "device":
        found = _measure(device, experiments, spend)
    else:
        found = _replay(campaign, experiments[0])
    recorded = device.source != "emulator"
    noise = fit_noise([job for each in found for job in each.jobs]) if recorded else device.noise
    assert noise
    experiment = found[0].experiment
    problem = problem_of(experiment)
    trajectories = {each.experiment.mitigation: _stored(each) for each in found}
    content = {
        "title": device.title or name,
        "figure": device.figure(name),
        "recorded": recorded,
        "noise": noise.model_dump(),
        "origin": "device" if all(each.origin == "device" for each in found) else "emulator",
        "experiment": experiment.model_dump(exclude={"mitigation"}),
        "optimum": asdict(problem.optimum),
        "penalties": [problem.loss.repetition, problem.loss.invalid],
        "trajectories": trajectories | {"noise-free": _stored(noise_free(experiment))},
    }
    write_text(result, json.dumps(content, indent=1))


def _stored(trajectory: Trajectory) -> dict[str, Any]:
    return {key: getattr(trajectory, key) for key in ("origin", "calibration", "points", "summary")}


def _emulate(campaign: Campaign, experiment: Experiment, folder: Path) -> Trajectory:
    path = folder / f"emulated-{experiment.mitigation}.jsonl"
    path.unlink(missing_ok=True)
    assert campaign.device.noise
    identity = experiment.seed, campaign.name, experiment.mitigation
    return record(experiment, path, Emulator(campaign.device.noise, *identity), durable=False)


def _measure(device: Device, experiments: list[Experiment], spend: bool) -> list[Trajectory]:
    paths = [Path(str(device.recordings), f"{each.mitigation}.jsonl") for each in experiments]
    missing = sum(map(_missing_jobs, experiments, paths))
    if missing and not spend:
        raise InputError(
            f"{forecast(missing, device.link)}. To allow it, add --config spend_device_time=true"
        )
    if missing:
        _say(forecast(missing, device.link))
    source = device_at(device.link, _say)  # one for all, so that only its first login is impatient
    return [
        record(experiment, path, source, partial(_say_progress, experiment), note=_say)
        for experiment, path in zip(experiments, paths, strict=True)
    ]


def _missing_jobs(experiment: Experiment, path: Path) -> int:
    """A misfit shows now, not after the trajectories before it have taken their days."""
    recording = read_recording(path) if path.exists() else Recording(path)
    is_checked = recording.self_check or not recording.origin
    return Replay(recording, experiment, is_checked).total - len(recording.entries)


def _say_progress(experiment: Experiment, done: int, total: int) -> None:
    _say(f"{experiment.mitigation}: job {done + 1}/{total}")


def _replay(campaign: Campaign, configured: Experiment) -> list[Trajectory]:
    """The method is the first recording's, but for what the configuration changed on purpose."""
    found: dict[str, Trajectory] = {}
    insisted = configured.method.model_dump(include=set(campaign.insisted))
    wanted = {"matrix": configured.matrix, "method": insisted}
    for path in campaign.device.replayed_files():
        trajectory = replay(path)
        recorded = trajectory.experiment.model_dump() | {"origin": trajectory.origin}
        mitigation = recorded.pop("mitigation")
        require_fit(path, recorded, wanted)
        if mitigation in found:
            raise InputError(f"{path} is a second recording of the {mitigation} run")
        found[mitigation], wanted = trajectory, recorded
    return [found[name] for name in get_args(Mitigation) if name in found]
