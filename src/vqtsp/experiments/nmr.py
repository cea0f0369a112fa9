"""The four trajectories of one device, from whichever source the configuration names."""

import json
from dataclasses import asdict
from pathlib import Path
from typing import Any

from vqtsp.errors import InputError
from vqtsp.experiments.nmr_setup import Problem, make_experiment
from vqtsp.experiments.trajectory import Trajectory, forecast, job_count, noise_free, record, replay
from vqtsp.files import write_text
from vqtsp.hardware.device import DeviceClient
from vqtsp.hardware.emulator import Emulator
from vqtsp.hardware.recording import Recording, read_recording
from vqtsp.hardware.session import require_fit
from vqtsp.problem.instance import Instance
from vqtsp.settings.nmr import Campaign, Device, Experiment, recording_files


def run(campaign: Campaign, spend: bool, result: Path) -> None:
    experiments = [make_experiment(campaign.setup, each) for each in campaign.mitigations]
    if campaign.device.source == "emulator":
        found = [_emulate(campaign, each, result.with_suffix("")) for each in experiments]
    elif campaign.device.source == "device":
        found = _measure(campaign.device, experiments, spend)
    else:
        found = _replay(campaign, experiments[0])
    write_text(result, json.dumps(_describe(found), indent=1))


def _emulate(campaign: Campaign, experiment: Experiment, folder: Path) -> Trajectory:
    path = folder / f"emulated-{experiment.mitigation}.jsonl"
    path.unlink(missing_ok=True)
    identity = experiment.seed, campaign.name, experiment.mitigation
    return record(experiment, path, Emulator(campaign.device.noise, *identity))


def _measure(device: Device, experiments: list[Experiment], spend: bool) -> list[Trajectory]:
    paths = [Path(str(device.recordings), f"{each.mitigation}.jsonl") for each in experiments]
    missing = sum(map(_missing_jobs, experiments, paths))
    if missing and not spend:
        raise InputError(f"{forecast(missing)}. To allow it, add --config spend_device_time=true")
    if missing:
        print(forecast(missing), flush=True)
    return [
        record(experiment, path, DeviceClient(device.link), _progress(experiment))
        for experiment, path in zip(experiments, paths, strict=True)
    ]


def _missing_jobs(experiment: Experiment, path: Path) -> int:
    """A misfit shows now, not after the trajectories before it have taken their days."""
    recording = read_recording(path) if path.exists() else Recording(path)
    if recording.experiment:
        require_fit(recording, recording.experiment.model_dump(), experiment.model_dump())
    return max(0, job_count(experiment) - len(recording.entries))


def _progress(experiment: Experiment) -> Any:
    return lambda done, total: print(f"{experiment.mitigation}: job {done + 1}/{total}", flush=True)


def _replay(campaign: Campaign, configured: Experiment) -> list[Trajectory]:
    """The method is the first recording's, but for what the configuration changed on purpose."""
    found: dict[str, Trajectory] = {}
    wanted = configured.model_dump(include={"matrix": True, "method": set(campaign.insisted)})
    if not campaign.insisted:
        del wanted["method"]
    for path in recording_files(campaign.device):
        trajectory = replay(path)
        recorded = trajectory.experiment.model_dump(exclude={"mitigation"})
        recorded["origin"] = trajectory.origin
        require_fit(Recording(path), recorded, wanted)
        if trajectory.processing in found:
            raise InputError(f"{path} is a second recording of the {trajectory.processing} run")
        found[trajectory.processing], wanted = trajectory, recorded
    return [found[name] for name in ("raw", "ibu", "inversion") if name in found]


def _describe(measured: list[Trajectory]) -> dict[str, Any]:
    experiment = measured[0].experiment
    problem = Problem(Instance(experiment.matrix), experiment.method)
    return {
        "origin": "device" if all(each.origin == "device" for each in measured) else "emulator",
        "experiment": experiment.model_dump(exclude={"mitigation"}),
        "optimum": asdict(problem.optimum),
        "penalties": [problem.loss.repetition, problem.loss.invalid],
        "trajectories": {
            each.processing: {
                "origin": each.origin,
                "calibration": each.calibration,
                "points": each.points,
                "summary": each.summary,
            }
            for each in [*measured, noise_free(experiment)]
        },
    }
