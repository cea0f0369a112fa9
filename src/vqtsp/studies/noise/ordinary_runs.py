"""The control for the best start: what one ordinary run gives, on a device's snapshot.

A run begins at any of the starts with the same chance, so every start is emulated and their shots
are pooled. That has the mean of a single run, and far less scatter.
"""

from math import ceil
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from qiskit import QuantumCircuit
from qiskit.transpiler import Target

from vqtsp.ansatz.measured import measured
from vqtsp.devices.gate.backends import Snapshot
from vqtsp.seeds import stream
from vqtsp.settings.tasks import Task
from vqtsp.studies.noise.emulate import shares
from vqtsp.studies.noise.pauli_faults import NoisyCircuit, in_cx_and_u, route
from vqtsp.studies.noise.plan import NoiseStudy
from vqtsp.tasks.storage import angles_key, read_csv, read_instances, write_csv
from vqtsp.tasks.with_torch import build_ansatz

NOT_EMULATED = {"valid": np.nan, "optimal": np.nan}


def run(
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
    source, cities, trained = Snapshot(snapshot), read_instances(instances), read_csv(runs)
    device, rows = in_cx_and_u(source.target), []
    with np.load(angles) as archive:
        for task in tasks:
            own = trained.query("ansatz == @task.ansatz and n == @task.n and depth == @task.depth")
            circuit, routed = {"ansatz": task.ansatz, "n": task.n, "depth": task.depth}, None
            for instance, starts in own.groupby("instance"):
                ansatz, outcome = build_ansatz(task, cities[instance]), NOT_EMULATED
                name = circuit | {"instance": instance}
                if not ansatz.reads_distances:
                    if routed is None:
                        routed = route(measured(ansatz.circuit(lean=True), ansatz.encoding), device)
                    rng = stream("ordinary runs", task.seed, snapshot, *map(str, name.values()))
                    thetas = archive[angles_key(task, instance)]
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
