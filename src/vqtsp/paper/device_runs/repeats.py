"""A device's trajectories, emulated for many seeds side by side.

This is the fast twin of devices/trajectory.py, which sends one job at a time and records it.
"""

import json
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from vqtsp.devices.emulator import noisy_readings
from vqtsp.files import write_text
from vqtsp.nmr.experiment import Problem
from vqtsp.nmr.mitigation import is_usable, mitigate
from vqtsp.nmr.progress import scored_runs
from vqtsp.paper.device_runs.bands import NO_TOUR, Curves, Tables, point_bands, seed_statistics
from vqtsp.problem.instance import Instance
from vqtsp.seeds import derive_seed, stream
from vqtsp.settings.nmr import QUBITS, Mitigation, NmrMethod, Noise
from vqtsp.tasks.storage import write_arrays

CALIBRATION_ATTEMPTS = 100
SEED_DIGITS = "%.8g"  # so that rounding makes no tie in a ranking
Readings = Callable[[NDArray, int], NDArray]  # from ideal distributions and the number of CZs
Estimator = Callable[[NDArray], NDArray]  # from ideal distributions (subsystems, probes, seeds, 4)


def run(trajectories: Path, repeats: int, result: Path, bands: Path, seeds: Path) -> None:
    """Repeat the device whose results are in the file `trajectories`.

    `result` gets every curve. All that is published follows from the tables `bands` and `seeds`.
    """
    curves = repeat(json.loads(trajectories.read_bytes()), repeats, trajectories.stem)
    arrays = {f"{name}/{of}": values for name in curves for of, values in curves[name].items()}
    write_arrays(result, arrays.items())
    write_text(bands, _as_csv(point_bands(curves), "point"))
    write_text(seeds, _as_csv(seed_statistics(curves), "seed", SEED_DIGITS))


def _as_csv(tables: Tables, row: str, digits: str | None = None) -> str:
    stacked = pd.concat(tables, names=["processing", row])
    return stacked.to_csv(float_format=digits, lineterminator="\n")


def repeat(found: dict[str, Any], repeats: int, name: str) -> Curves:
    """Emulate each trajectory in a device's results for so many seeds, with the noise given there.

    The mitigations share each seed's start and signs, as on a device. The device's `name` keeps
    its noise apart from that of the others.
    """
    experiment, noise = found["experiment"], Noise.parse(found["noise"])
    problem = Problem(Instance(experiment["matrix"]), NmrMethod.parse(experiment["method"]))
    seeds = [derive_seed(experiment["seed"], "nmr repeat", index) for index in range(repeats)]
    starts = np.array([problem.start(seed) for seed in seeds])
    curves = {}
    for processing, trajectory in found["trajectories"].items():
        estimate: Estimator = np.asarray  # without noise, the estimate is the ideal distribution
        if processing != "noise-free":
            rng = stream("nmr repeats", experiment["seed"], name, processing)
            read = partial(noisy_readings, noise=noise, rng=rng)
            calibrations = calibrate(read, repeats, np.array(trajectory["calibration"]))
            estimate = estimator(read, calibrations, processing, problem.method)
        curves[processing] = optimise(problem, starts, seeds, estimate)
    return curves


def calibrate(read: Readings, count: int, fallback: NDArray) -> NDArray:
    """Measure so many calibrations. As on a device, one that is refused is measured again.

    One that is refused at every attempt is replaced by `fallback`.
    """
    basis_states = np.tile(np.eye(2**QUBITS), (count, 1, 1))
    calibrations, refused = np.empty_like(basis_states), np.ones(count, dtype=bool)
    for _ in range(CALIBRATION_ATTEMPTS):
        calibrations[refused] = read(basis_states[refused], 0)
        refused = ~is_usable(calibrations)
        if not refused.any():
            break
    calibrations[refused] = fallback
    return calibrations


def estimator(
    read: Readings, calibrations: NDArray, mitigation: Mitigation, method: NmrMethod
) -> Estimator:
    """Make the function that reads each seed's circuits and corrects them by its calibration."""

    def estimate(ideal: NDArray) -> NDArray:
        by_seed = np.moveaxis(read(ideal, method.layers), -2, 0)
        jobs = by_seed.reshape(len(calibrations), -1, 2**QUBITS)
        corrected = mitigate(jobs, calibrations, mitigation, method.unfolding_iterations)
        return np.moveaxis(corrected.reshape(by_seed.shape), 0, -2)

    return estimate


def optimise(
    problem: Problem, starts: NDArray, seeds: list[int], estimate: Estimator
) -> dict[str, NDArray]:
    """Optimise from each start, and give each quantity (seeds, points) and each final tour."""
    runs = scored_runs(problem, starts, seeds, lambda steps, theta: estimate(problem.exact(theta)))
    curves = {of: np.transpose([point[of] for point in runs.points]) for of in runs.points[0]}
    return curves | {"tour": np.array([tour or NO_TOUR for tour in runs.tours])}
