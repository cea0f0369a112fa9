"""The forms of their NMR files. docs/original.md has an example of each."""

import re
from collections.abc import Mapping
from itertools import product
from pathlib import Path
from typing import Annotated, Literal, Self, TypeVar

import numpy as np
from numpy.typing import NDArray
from pydantic import BeforeValidator, Field, model_validator

from vqtsp.errors import DeviceError, InputError
from vqtsp.nmr.mitigation import check_calibration
from vqtsp.original.rows import CsvRow, read_csv_rows, require_once
from vqtsp.settings.base import Fraction, Whole
from vqtsp.settings.nmr import REGISTERS, Device

STATES = ["00", "01", "10", "11"]
SUM_TOLERANCE = 0.02  # of four probabilities that were rounded to two decimals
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
        name, by_state = rows[0].trajectory(), {str(row.prepared): row for row in rows}
        require_once(rows, lambda row: f"{row.trajectory()}, prepared {row.prepared}")
        if missing := [state for state in STATES if state not in by_state]:
            raise InputError(f"{path}: the row for {name}, prepared {missing[0]} is missing")
        matrices[key] = np.array([by_state[state].distribution() for state in STATES])
        try:
            check_calibration(matrices[key])
        except DeviceError as error:
            raise InputError(f"{path}, {name}: {error}") from None
    return matrices


def read_readings(path: Path, devices: Devices) -> Trajectories[ReadingRow]:
    """Each trajectory's rows in order, so that every four are the subsystems of one state."""
    found = _by_trajectory(path, ReadingRow, devices)
    for rows in found.values():
        require_once(rows, ReadingRow.name)
        _require_every_iteration(path, rows[0].trajectory(), {row.iteration for row in rows})
        present, states = {row.name() for row in rows}, {(r.iteration, r.probe): r for r in rows}
        for row, subsystem in product(states.values(), range(len(REGISTERS))):
            if (name := row.model_copy(update={"subsystem": subsystem}).name()) not in present:
                raise InputError(f"{path}: the row for {name} is missing")
        rows.sort(key=lambda row: (row.iteration, row.probe, row.subsystem))
    return found


def read_curves(path: Path, devices: Devices) -> Trajectories[CurveRow]:
    found = _by_trajectory(path, CurveRow, devices)
    for rows in found.values():
        require_once(rows, lambda row: f"{row.trajectory()}, iteration {row.iteration}")
        _require_every_iteration(path, rows[0].trajectory(), {row.iteration for row in rows})
        rows.sort(key=lambda row: row.iteration)
    return found


def _require_every_iteration(path: Path, trajectory: str, present: set[int]) -> None:
    for iteration in range(min(*present, 1), max(present)):
        if iteration not in present:
            raise InputError(f"{path}: {trajectory} lacks iteration {iteration}")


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
    return found
