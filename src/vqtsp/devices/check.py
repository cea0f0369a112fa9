"""The self-check by itself, for `vqtsp nmr check`. Nothing is recorded."""

from collections.abc import Mapping
from contextlib import closing
from itertools import count
from typing import Any

import numpy as np
from numpy.typing import NDArray

from vqtsp.devices import self_check
from vqtsp.devices.answers import distribution
from vqtsp.devices.source import BatchSource, Job, Note, Source
from vqtsp.errors import BadReading, DeviceError

JOBS = len(self_check.CALIBRATION) + len(self_check.CHECKS)


def check_device(source: Source, note: Note) -> dict[str, Any]:
    """Calibrate and check the device, and give what was found. A fault is a DeviceError."""
    numbers = count()

    def measure(circuits: Mapping[str, NDArray]) -> NDArray:
        jobs = [Job(next(numbers), step, angles.tolist()) for step, angles in circuits.items()]
        batches = [jobs] if isinstance(source, BatchSource) else [[job] for job in jobs]
        return np.vstack([_readings(source, batch) for batch in batches])

    with closing(source):
        origin = source.open(None)
        calibrated = self_check.calibrate(measure, with_self_check=True)
    note(calibrated.verdict)
    return {
        "origin": origin.origin,
        "emulated": origin.origin != "device",
        "bit_order": calibrated.bit_order,
        "calibration": calibrated.matrix.tolist(),
        "fidelities": self_check.fidelities(calibrated.matrix).tolist(),
    }


def _readings(source: Source, jobs: list[Job]) -> list[NDArray]:
    for attempt in range(source.attempts):
        try:
            if isinstance(source, BatchSource):
                return list(map(distribution, source.fetch(source.submit(jobs, attempt))))
            return [distribution(source.measure(job, attempt)) for job in jobs]
        except BadReading as error:
            fault = error
    steps = ", ".join(job.step for job in jobs)
    raise DeviceError(f"the {steps} failed {source.attempts} times, lastly because {fault}")
