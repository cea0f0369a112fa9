"""Circuits that were trained without noise, routed and emulated on a device's snapshot."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import torch
from numpy.typing import NDArray
from qiskit.transpiler import Target

from vqtsp.ansatz.base import Ansatz
from vqtsp.ansatz.measured import measured
from vqtsp.devices.gate.backends import Snapshot
from vqtsp.problem.tours import is_shortest
from vqtsp.seeds import stream
from vqtsp.settings.tasks import Task
from vqtsp.studies.noise.pauli_faults import NoisyCircuit, fault_chances, in_cx_and_u, route
from vqtsp.studies.noise.plan import NoiseStudy
from vqtsp.tasks.storage import angles_key, read_csv, read_instances, write_csv
from vqtsp.tasks.with_torch import build_ansatz

FORMS = {"stock": False, "lean": True}
Chosen = tuple[Any, Ansatz, NDArray]  # a run's row of results, its ansatz and its angles


def run(
    snapshot: str,
    tasks: list[Task],
    study: NoiseStudy,
    instances: Path,
    runs: Path,
    angles: Path,
    table: Path,
) -> None:
    """Write a row for each circuit, form and instance. Each takes its start of lowest energy."""
    source, cities, trained = Snapshot(snapshot), read_instances(instances), read_csv(runs)
    device, rows = in_cx_and_u(source.target), []
    head = {"data": "emulated", "snapshot": source.name, "date": source.date}
    with np.load(angles) as archive:
        for task in tasks:
            own = trained.query("ansatz == @task.ansatz and n == @task.n and depth == @task.depth")
            chosen = []
            for instance, starts in own.groupby("instance"):
                ansatz = build_ansatz(task, cities[instance])
                chosen.append(_best_start(starts, ansatz, archive[angles_key(task, instance)]))
            rows += [head | row for row in _emulated(chosen, device, study, (task.seed, snapshot))]
    write_csv(table, pd.DataFrame(rows))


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
                routed = route(measured(ansatz.circuit(lean=lean), ansatz.encoding), device)
            name = {key: result[key] for key in ("ansatz", "n", "depth", "instance")}
            rng = stream("noise study", *identity, form, *name.values())
            bound = routed.assign_parameters({p: theta[p.index].item() for p in routed.parameters})
            shots = NoisyCircuit.of(bound, device).shots(study.histories, study.shots_each, rng)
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
    places = 1 << np.arange(shots.shape[1])
    tours = np.array([ansatz.encoding.encode(tour) for tour in ansatz.tours]) @ places
    seen, optimal = shots @ places, tours[is_shortest(ansatz.lengths)]
    return {"valid": np.isin(seen, tours).mean(), "optimal": np.isin(seen, optimal).mean()}
