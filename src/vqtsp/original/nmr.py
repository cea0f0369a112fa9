"""Their NMR trajectories: readings that our code mitigates again, or their curves as they are."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any, get_args

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from vqtsp.audit.verdicts.base import DIFFERS, NOT_CHECKABLE, REPRODUCED, ROUNDING
from vqtsp.encoding.factorised import FactorisedEnergy
from vqtsp.errors import InputError
from vqtsp.nmr.mitigation import mitigate
from vqtsp.original import nmr_files
from vqtsp.original.nmr_files import Devices, ReadingRow
from vqtsp.paper.claims import quoted
from vqtsp.problem.instance import Instance
from vqtsp.problem.tours import exhaustive_optimum
from vqtsp.settings.nmr import CITIES, Device, Mitigation
from vqtsp.settings.original import TheirNmr
from vqtsp.settings.reading import InstanceFile
from vqtsp.tasks.storage import write_csv
from vqtsp.tasks.user_instances import by_size

FROM_READINGS, AS_GIVEN = "readings, processed by us", "curve, as given"
DECIMALS = {"loss": 2, "target_probability": 3}  # of the paper's Table 2
TRAJECTORY = ["device", "source", "processing"]


def read_nmr_instance(file: InstanceFile) -> Instance:
    found = by_size([file])
    if {n: len(own) for n, own in found.items()} != {CITIES: 1}:
        raise InputError(f"{file.path}: it must hold one matrix, of {CITIES} cities")
    (only,) = found[CITIES]
    return only.instance


def trajectories(theirs: TheirNmr, devices: Devices, unfolding_iterations: int) -> pd.DataFrame:
    """A row for each device, source, processing and iteration. Every given file is checked."""
    instance = theirs.instance and read_nmr_instance(theirs.instance)
    penalties = theirs.penalties and nmr_files.read_penalties(theirs.penalties)
    matrices = (
        nmr_files.read_calibrations(theirs.calibration, devices) if theirs.calibration else {}
    )
    points: list[dict[str, Any]] = []
    if theirs.readings and instance and penalties:
        loss = FactorisedEnergy(instance, theirs.partition, penalties.repetition, penalties.invalid)
        optimal = exhaustive_optimum(instance).tours
        readings = nmr_files.read_readings(theirs.readings, devices)
        for (device, stated), rows in readings.items():
            if stated and (device, None) in readings and stated != "noise-free":
                raise rows[0].fault(f"{device} also has rows for every processing at once")
            for processing, held in _processed(rows, matrices, unfolding_iterations):
                identity = {"device": device, "source": FROM_READINGS, "processing": processing}
                points += [identity | point for point in _scored(rows, held, loss, optimal)]
    if theirs.curves:
        for own in nmr_files.read_curves(theirs.curves, devices).values():
            points += [dict(row) | {"source": AS_GIVEN} for row in own]
    return pd.DataFrame(points, columns=[*TRAJECTORY, "iteration", *DECIMALS, "tour"])


def _processed(
    rows: list[ReadingRow], matrices: dict[Any, NDArray], unfolding_iterations: int
) -> Iterator[tuple[str, NDArray]]:
    """Each processing that the rows serve, with the distributions as (subsystems, states, 4)."""
    first, raw = rows[0], np.array([row.distribution() for row in rows])
    raw = raw.reshape(-1, CITIES - 1, len(nmr_files.STATES)).swapaxes(0, 1)
    for processing in [first.processing] if first.processing else get_args(Mitigation):
        matrix = matrices.get((first.device, processing), matrices.get((first.device, None)))
        if processing in ("raw", "noise-free"):
            yield processing, raw
        elif matrix is not None:
            yield processing, mitigate(raw, matrix, processing, unfolding_iterations)  # type: ignore[arg-type]
        elif first.processing:
            raise first.fault(f"{first.trajectory()} needs a calibration, and has none")


def _scored(
    rows: list[ReadingRow], held: NDArray, loss: FactorisedEnergy, optimal: Any
) -> list[dict[str, Any]]:
    """An iteration has the mean over its probes, and the likeliest tour of the last."""
    tours = map(loss.state.likeliest, held.swapaxes(0, 1))
    states = pd.DataFrame(
        {
            "iteration": [row.iteration for row in rows if row.subsystem == 0],
            "loss": loss(held),
            "target_probability": loss.state.probability(held, optimal),
            "tour": [" ".join(map(str, tour)) if tour else "none" for tour in tours],
        }
    )
    ways = dict.fromkeys(DECIMALS, "mean") | {"tour": "last"}
    return states.groupby("iteration", as_index=False).agg(ways).round(6).to_dict("records")


def run(theirs: TheirNmr, devices: dict[str, Device], iterations: int, table: Path) -> None:
    write_csv(table, trajectories(theirs, devices, iterations))


def final_values(points: pd.DataFrame) -> pd.DataFrame:
    """Table 2 from their data. It agrees with the paper's if each value does to its last digit."""
    rows = []
    for last in points.groupby(TRAJECTORY, sort=False).tail(1).to_dict("records"):
        row, misses = {key: last[key] for key in [*TRAJECTORY, "tour"]}, []
        where = {"device": last["device"], "processing": last["processing"], "at": "final"}
        for (of, decimals), name in zip(DECIMALS.items(), ["loss", "P"], strict=True):
            paper = quoted("device_value", of=of, **where)
            row |= {name: round(last[of], decimals), f"paper {name}": paper}
            misses.append(abs(last[of] - paper) * 10**decimals)
        verdict = REPRODUCED if np.max(misses) <= 1 + ROUNDING else DIFFERS
        rows.append(row | {"verdict": NOT_CHECKABLE if np.isnan(misses).any() else verdict})
    return pd.DataFrame(rows)
