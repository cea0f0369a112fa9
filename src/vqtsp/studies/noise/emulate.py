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
from vqtsp.studies.noise.pauli_faults import NoisyCircuit, fault_chances, in_cx_and_u, route
from vqtsp.studies.noise.plan import NoiseStudy
from vqtsp.tasks.compare import build_ansatz
from vqtsp.tasks.storage import angles_key, read_csv, read_instances, write_csv

FORMS = {"stock": False, "lean": True}
NOT_EMULATED = {"valid": np.nan, "optimal": np.nan}
Chosen = tuple[Any, Ansatz, NDArray]  # a run's row of results, its ansatz and its angles


def emulate_best_starts(
    snapshot: str,
    tasks: list[Task],
    study: NoiseStudy,
    instances: Path,
    runs: Path,
    angles: Path,
    table: Path,
) -> None:
    """Write a row for each circuit, form and instance. Each takes its start of lowest energy."""
    source = Snapshot(snapshot)
    device, rows = in_cx_and_u(source.target), []
    head = {"data": "emulated", "snapshot": source.name, "date": source.date}
    for task in tasks:
        chosen = [_best_start(*each) for each in _trained(task, instances, runs, angles)]
        rows += [head | row for row in _emulated(chosen, device, study, (task.seed, snapshot))]
    write_csv(table, pd.DataFrame(rows))


def _trained(
    task: Task, instances: Path, runs: Path, angles: Path
) -> Iterator[tuple[pd.DataFrame, Ansatz, NDArray]]:
    """For each instance: the rows of the task's starts, its circuit, and their final angles."""
    cities = read_instances(instances)
    own = read_csv(runs).query("ansatz == @task.ansatz and n == @task.n and depth == @task.depth")
    with np.load(angles) as archive:
        for instance, starts in own.groupby("instance"):
            yield starts, build_ansatz(task, cities[instance]), archive[angles_key(task, instance)]


def _routed(ansatz: Ansatz, device: Target, lean: bool = True) -> QuantumCircuit:
    return route(measured(ansatz.circuit(lean=lean), ansatz.encoding), device)


def _best_start(starts: pd.DataFrame, ansatz: Ansatz, angles: NDArray) -> Chosen:
    """A circuit that leaves the tours is judged with its penalties, as it was trained."""
    energies = starts["energy"].to_numpy()
    if ansatz.leaves_the_tours:
        energies = ansatz.energy(torch.from_numpy(angles[starts["start"]])).numpy()
    row = starts.to_dict("records")[energies.argmin()]
    return row, ansatz, angles[row["start"]]


def _emulated(
    chosen: list[Chosen], device: Target, study: NoiseStudy, identity: tuple
) -> Iterator[dict[str, Any]]:
    """`chosen` has each instance's best run. A circuit with one form only is listed as lean."""
    _, sample, _ = chosen[0]
    for form, lean in FORMS.items():
        if not lean and type(sample).build_lean is Ansatz.build_lean:
            continue
        routed = None
        for result, ansatz, theta in chosen:
            if routed is None or ansatz.reads_distances:
                routed = _routed(ansatz, device, lean)
            name = {key: result[key] for key in ("ansatz", "n", "depth", "instance")}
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


# The control for the best start: what one ordinary run gives, on a device's snapshot.
#
# A run begins at any of the starts with the same chance, so every start is emulated and their shots
# are pooled. That has the mean of a single run, and far less scatter.


def emulate_ordinary_runs(
    snapshot: str,
    tasks: list[Task],
    study: NoiseStudy,
    instances: Path,
    runs: Path,
    angles: Path,
    table: Path,
) -> None:
    """Write a row for each lean circuit and instance.

    A circuit whose gates hold the distances gets only its value without noise. It would need a
    routing for each instance, which costs more than all the other circuits together.
    """
    source = Snapshot(snapshot)
    device, rows = in_cx_and_u(source.target), []
    for task in tasks:
        circuit, routed = {"ansatz": task.ansatz, "n": task.n, "depth": task.depth}, None
        for starts, ansatz, thetas in _trained(task, instances, runs, angles):
            name, outcome = circuit | {"instance": starts["instance"].iloc[0]}, NOT_EMULATED
            if not ansatz.reads_distances:
                if routed is None:
                    routed = _routed(ansatz, device)
                rng = stream("ordinary runs", task.seed, snapshot, *map(str, name.values()))
                outcome = shares(ansatz, pooled_shots(routed, thetas, device, study, rng))
            rows.append(
                {"data": "emulated", "snapshot": source.name, **name, "starts": len(starts)}
                | outcome
                | {"noise_free": starts["p_optimal"].mean()}
            )
    write_csv(table, pd.DataFrame(rows))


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
        shots.append(NoisyCircuit.of(bound, device).shots(histories, study.shots_each, rng))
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
