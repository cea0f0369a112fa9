"""Circuits that were trained without noise, routed and emulated on a device's snapshot."""

from collections.abc import Iterator
from math import ceil
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import torch
from numpy.typing import NDArray
from qiskit import QuantumCircuit
from qiskit.transpiler import Target

from vqtsp.ansatz.base import Ansatz
from vqtsp.ansatz.lean import measured
from vqtsp.ansatz.swap import SwapAnsatz
from vqtsp.devices.gate_device import Snapshot
from vqtsp.encoding.base import read_tour
from vqtsp.problem.instance import blank_instance
from vqtsp.problem.tours import is_shortest
from vqtsp.seeds import stream
from vqtsp.settings.training import Task
from vqtsp.studies.noise.pauli_faults import fault_chances, in_cx_and_u, noisy_shots, route
from vqtsp.studies.noise.plan import NoiseStudy
from vqtsp.tasks.compare import build_ansatz
from vqtsp.tasks.storage import angles_key, read_csv, read_instances, write_csv

FORMS = {"stock": False, "lean": True}
NAMING = ["ansatz", "n", "depth", "instance"]
Trained = tuple[pd.DataFrame, Ansatz, NDArray]  # on one instance: the starts, circuit and angles


def emulate_runs(
    snapshot: str,
    tasks: list[Task],
    study: NoiseStudy,
    instances: Path,
    runs: Path,
    angles: Path,
    table: Path,
    ordinary: bool = False,
) -> None:
    """Write what each circuit's best start gives on each instance, or else an `ordinary` run."""
    source, cities, results = Snapshot(snapshot), read_instances(instances), read_csv(runs)
    emulated = _ordinary_runs if ordinary else _best_runs
    head = {"data": "emulated", "snapshot": source.name}
    if not ordinary:
        head["date"] = source.date
    device, rows = in_cx_and_u(source.target), []
    for task in tasks:
        own = results.query("ansatz == @task.ansatz and n == @task.n and depth == @task.depth")
        with np.load(angles) as archive:
            trained = [
                (starts, build_ansatz(task, cities[index]), archive[angles_key(task, index)])
                for index, starts in own.groupby("instance")
            ]
        rows += [head | row for row in emulated(trained, device, study, (task.seed, snapshot))]
    write_csv(table, pd.DataFrame(rows))


def _routed(ansatz: Ansatz, device: Target, lean: bool = True) -> QuantumCircuit:
    return route(measured(ansatz.circuit(lean=lean), ansatz.encoding), device)


def _best_start(starts: pd.DataFrame, ansatz: Ansatz, angles: NDArray) -> tuple[Any, NDArray]:
    """Its row and angles. A circuit that leaves the tours is judged with its penalties."""
    energies = starts["energy"].to_numpy()
    if ansatz.leaves_the_tours:
        energies = ansatz.energy(torch.from_numpy(angles[starts["start"]])).numpy()
    row = starts.to_dict("records")[energies.argmin()]
    return row, angles[row["start"]]


def _best_runs(
    trained: list[Trained], device: Target, study: NoiseStudy, identity: tuple
) -> Iterator[dict[str, Any]]:
    """Each instance's start of lowest energy. A circuit with one form only is listed as lean."""
    _, sample, _ = trained[0]
    for form, lean in FORMS.items():
        if not lean and type(sample).build_lean is Ansatz.build_lean:
            continue
        routed = None
        for starts, ansatz, thetas in trained:
            if routed is None or ansatz.reads_distances:
                routed = _routed(ansatz, device, lean)
            result, theta = _best_start(starts, ansatz, thetas)
            name = {key: result[key] for key in NAMING}
            rng = stream("noise study", *identity, form, *name.values())
            shots = pooled_shots(routed, theta[None], device, study, rng)
            yield name | {
                "form": form,
                "cx": routed.count_ops().get("cx", 0),
                "faults": fault_chances(routed, device).sum(),
                **shares(ansatz, shots),
                "noise_free": result["p_optimal"],
                "guess": is_shortest(ansatz.lengths).mean(),
            }


def shares(ansatz: Ansatz, shots: NDArray) -> dict[str, float]:
    """The shares of the shots (shots, bits) that are a tour, and an optimal one."""
    strings, string_of_shot = np.unique(shots, axis=0, return_inverse=True)
    optimal = set(map(tuple, ansatz.tours[is_shortest(ansatz.lengths)].tolist()))
    tours = [read_tour(ansatz.encoding, bits) for bits in strings.tolist()]
    marks = np.array([(tour is not None, tour in optimal) for tour in tours])[string_of_shot]
    return {"valid": marks[:, 0].mean(), "optimal": marks[:, 1].mean()}


def _ordinary_runs(
    trained: list[Trained], device: Target, study: NoiseStudy, identity: tuple
) -> Iterator[dict[str, Any]]:
    """The control for the best start: what one ordinary run of the lean circuit gives.

    A run begins at any of the starts with the same chance, so every start is emulated and their
    shots are pooled. That has the mean of a single run, and far less scatter.

    A circuit whose gates hold the distances gets only its value without noise. It would need a
    routing for each instance, which costs more than all the other circuits together.
    """
    _, sample, _ = trained[0]
    routed = None if sample.reads_distances else _routed(sample, device)
    for starts, ansatz, thetas in trained:
        name, outcome = dict(starts[NAMING].iloc[0]), {"valid": np.nan, "optimal": np.nan}
        if routed is not None:
            rng = stream("ordinary runs", *identity, *name.values())
            outcome = shares(ansatz, pooled_shots(routed, thetas, device, study, rng))
        yield name | {"starts": len(starts), **outcome, "noise_free": starts["p_optimal"].mean()}


def pooled_shots(
    routed: QuantumCircuit,
    thetas: NDArray,
    device: Target,
    study: NoiseStudy,
    rng: np.random.Generator,
) -> NDArray:
    """Shots (shots, bits) from each row of angles. They share the histories of faults equally."""
    histories, shots = ceil(study.histories / len(thetas)), []
    for theta in thetas:
        bound = routed.assign_parameters({p: theta[p.index].item() for p in routed.parameters})
        shots.append(noisy_shots(bound, device, histories, study.shots_each, rng))
    return np.concatenate(shots)


def route_deep_circuits(study: NoiseStudy, table: Path) -> None:
    """Write each deep lean circuit's CX gates, and the mean faults in a shot. None is simulated."""
    rows = []
    for snapshot in map(Snapshot, study.snapshots):
        device = in_cx_and_u(snapshot.target)
        for n, depth in study.deepest:
            routed = _routed(SwapAnsatz(blank_instance(n), depth), device)
            cost = {"cx": routed.count_ops()["cx"], "faults": np.sum(fault_chances(routed, device))}
            rows.append({"snapshot": snapshot.name, "n": n, "depth": depth} | cost)
    write_csv(table, pd.DataFrame(rows))
