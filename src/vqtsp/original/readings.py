"""Their NMR trajectories: readings that our code mitigates again, or their curves as they are.

docs/reference/original.md has an example of each form of file.
"""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Annotated, Any, Literal, Self, TypeVar, get_args

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pydantic import BeforeValidator, Field, model_validator

from vqtsp.audit.verdicts.base import ROUNDING, Verdict
from vqtsp.encoding.factorised import FactorisedEnergy
from vqtsp.errors import DeviceError, InputError
from vqtsp.nmr.mitigation import check_calibration, mitigate
from vqtsp.original.rows import CsvRow, read_csv_rows, require_each, require_once
from vqtsp.paper.claims import quoted
from vqtsp.problem.instance import Instance
from vqtsp.problem.tours import exhaustive_optimum
from vqtsp.settings.base import Fraction, Whole
from vqtsp.settings.instances import InstanceFile
from vqtsp.settings.nmr import CITIES, REGISTERS, Device, Mitigation
from vqtsp.settings.original import TheirNmr
from vqtsp.tasks.storage import write_csv
from vqtsp.tasks.user_instances import by_size

STATES = ["00", "01", "10", "11"]
SUM_TOLERANCE = 0.02  # of four probabilities that were rounded to two decimals
FROM_READINGS, AS_GIVEN = "readings, processed by us", "curve, as given"
DECIMALS = {"loss": 2, "target_probability": 3}  # of the paper's Table 2
TRAJECTORY = ["device", "source", "processing"]
Processing = Annotated[
    Literal["raw", "ibu", "inversion", "noise-free"], BeforeValidator(str.casefold)
]
Share = Annotated[float, Field(ge=0)]


class PenaltyRow(CsvRow):
    """λ and μ of Eq. 11, in the unit of the distances."""

    repetition: Share
    invalid: Share


class DeviceRow(CsvRow):
    """Without a `processing`, a row serves the raw trajectory and both mitigations."""

    device: str
    processing: Processing | None = None

    def trajectory(self) -> str:
        return ", ".join(filter(None, [self.device, self.processing]))


class OutcomeRow(DeviceRow):
    """Counts or probabilities. The subsystem's first qubit is the left bit."""

    p00: Share
    p01: Share
    p10: Share
    p11: Share

    @model_validator(mode="after")
    def _are_counts_or_probabilities(self) -> Self:
        values = np.array([self.p00, self.p01, self.p10, self.p11])
        are_counts = values.sum() and not np.any(values % 1)
        if not are_counts and abs(values.sum() - 1) > SUM_TOLERANCE:
            raise ValueError(f"these are no counts, and as probabilities sum to {values.sum():g}")
        return self

    def distribution(self) -> NDArray:
        values = np.array([self.p00, self.p01, self.p10, self.p11])
        return values / values.sum()


class CalibrationRow(OutcomeRow):
    prepared: Annotated[
        Literal["00", "01", "10", "11"], BeforeValidator(lambda state: state.strip("|>⟩").zfill(2))
    ]

    def name(self) -> str:
        return f"{self.trajectory()}, prepared {self.prepared}"


class ReadingRow(OutcomeRow):
    iteration: Whole
    probe: str = ""  # such as + and -, if an iteration has both of SPSA's
    subsystem: Annotated[int, Field(ge=0, lt=len(REGISTERS))]

    def name(self) -> str:
        step = f"iteration {self.iteration}{self.probe}"
        return f"{self.trajectory()}, {step}, subsystem {self.subsystem}"


class CurveRow(DeviceRow):
    processing: Processing
    iteration: Whole
    loss: float
    target_probability: Fraction

    def name(self) -> str:
        return f"{self.trajectory()}, iteration {self.iteration}"


Kind = TypeVar("Kind", bound=DeviceRow)
Devices = Mapping[str, Device]
Trajectories = dict[tuple[str, str | None], list[Kind]]  # by device and processing


def read_penalties(path: Path) -> PenaltyRow:
    only, *further = read_csv_rows(path, PenaltyRow)
    if further:
        raise further[0].fault("the penalties are one row")
    return only


def read_calibrations(path: Path, devices: Devices) -> dict[tuple[str, str | None], NDArray]:
    """Each matrix as [prepared, read]."""
    matrices = {}
    for key, rows in _by_trajectory(path, CalibrationRow, devices).items():
        require_each(path, rows, "prepared", STATES)
        rows.sort(key=lambda row: row.prepared)
        matrices[key] = np.array([row.distribution() for row in rows])
        try:
            check_calibration(matrices[key])
        except DeviceError as error:
            raise InputError(f"{path}, {rows[0].trajectory()}: {error}") from None
    return matrices


def read_readings(path: Path, devices: Devices) -> Trajectories[ReadingRow]:
    """Each trajectory's rows in order, so that every four are the subsystems of one state."""
    found = _by_trajectory(path, ReadingRow, devices)
    for rows in found.values():
        _require_every_iteration(path, rows)
        require_each(path, rows, "subsystem", range(len(REGISTERS)))
        rows.sort(key=lambda row: (row.iteration, row.probe, row.subsystem))
    return found


def read_curves(path: Path, devices: Devices) -> Iterator[CurveRow]:
    """One trajectory's rows after another's, in order."""
    for rows in _by_trajectory(path, CurveRow, devices).values():
        _require_every_iteration(path, rows)
        yield from sorted(rows, key=lambda row: row.iteration)


def _require_every_iteration(path: Path, rows: list[ReadingRow] | list[CurveRow]) -> None:
    present = {row.iteration for row in rows}
    for iteration in range(min(*present, 1), max(present)):
        if iteration not in present:
            raise InputError(f"{path}: {rows[0].trajectory()} lacks iteration {iteration}")


def _by_trajectory(path: Path, kind: type[Kind], devices: Devices) -> Trajectories[Kind]:
    """A device may go by its name in `nmr.devices`, or by its title."""

    def plain(text: str) -> str:
        return re.sub(r"spinq|[\W_]", "", text.casefold())

    names = {
        plain(each): name for name, own in devices.items() for each in (own.title or name, name)
    }
    found: Trajectories[Kind] = {}
    for row in read_csv_rows(path, kind):
        if plain(row.device) not in names:
            raise row.fault(f"there is no device {row.device!r}: use {', '.join(devices)}")
        row = row.model_copy(update={"device": names[plain(row.device)]})
        found.setdefault((row.device, row.processing), []).append(row)
    for rows in found.values():
        require_once(rows)
    return found


def read_nmr_instance(file: InstanceFile) -> Instance:
    found = by_size([file])
    if {n: len(own) for n, own in found.items()} != {CITIES: 1}:
        raise InputError(f"{file.path}: it must hold one matrix, of {CITIES} cities")
    (only,) = found[CITIES]
    return only.instance


def trajectories(theirs: TheirNmr, devices: Devices, unfolding_iterations: int) -> pd.DataFrame:
    """A row for each device, source, processing and iteration. Every given file is checked."""
    instance = theirs.instance and read_nmr_instance(theirs.instance)
    penalties = theirs.penalties and read_penalties(theirs.penalties)
    matrices = read_calibrations(theirs.calibration, devices) if theirs.calibration else {}
    points: list[dict[str, Any]] = []
    if theirs.readings and instance and penalties:
        loss = FactorisedEnergy(instance, theirs.partition, penalties.repetition, penalties.invalid)
        optimal = exhaustive_optimum(instance).tours
        readings = read_readings(theirs.readings, devices)
        for (device, stated), rows in readings.items():
            if stated and (device, None) in readings and stated != "noise-free":
                raise rows[0].fault(f"{device} also has rows for every processing at once")
            for processing, held in _processed(rows, matrices, unfolding_iterations):
                identity = {"device": device, "source": FROM_READINGS, "processing": processing}
                points += [identity | point for point in _scored(rows, held, loss, optimal)]
    if theirs.curves:
        points += [dict(row) | {"source": AS_GIVEN} for row in read_curves(theirs.curves, devices)]
    return pd.DataFrame(points, columns=[*TRAJECTORY, "iteration", *DECIMALS, "tour"])


def _processed(
    rows: list[ReadingRow], matrices: dict[Any, NDArray], unfolding_iterations: int
) -> Iterator[tuple[str, NDArray]]:
    """Each processing that the rows serve, with the distributions as (subsystems, states, 4)."""
    first, raw = rows[0], np.array([row.distribution() for row in rows])
    raw = raw.reshape(-1, CITIES - 1, len(STATES)).swapaxes(0, 1)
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
        verdict = Verdict.REPRODUCED if np.max(misses) <= 1 + ROUNDING else Verdict.DIFFERS
        rows.append(row | {"verdict": Verdict.NOT_CHECKABLE if np.isnan(misses).any() else verdict})
    return pd.DataFrame(rows)
