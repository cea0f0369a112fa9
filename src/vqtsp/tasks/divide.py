"""The paper's divide and conquer for `compare`: any size, any partition, with shots or without."""

import json
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from vqtsp.ansatz.local import local_probabilities, num_angles
from vqtsp.encoding.binary import BinaryEncoding
from vqtsp.encoding.factorised import FactorisedEnergy
from vqtsp.errors import InputError
from vqtsp.limits import MAX_HELD_KARP_CITIES
from vqtsp.nmr.loop import divide_and_conquer
from vqtsp.problem.instance import Instance
from vqtsp.problem.subtour_cuts import shortest_tour
from vqtsp.problem.tours import Optimum, is_shortest, longest_edge
from vqtsp.seeds import derive_seed, stream
from vqtsp.settings.config import load_config
from vqtsp.tasks.instances import optimum_of
from vqtsp.tasks.variants import SetUp
from vqtsp.training.preparation import starting_angles

WIDEST_SUBSYSTEM = 16  # qubits


def train_divided(
    variant: SetUp, instance: Instance, identities: list[tuple], iterations: int
) -> tuple[pd.DataFrame, NDArray]:
    """Scores and final angles. The penalties and SPSA's other gains are those of the experiment."""
    method, unit = load_config().nmr.method, longest_edge(instance)
    parts = _subsystems(variant.partition, BinaryEncoding(instance.n))
    penalties = unit * method.repetition_penalty, unit * method.invalid_penalty
    energy = FactorisedEnergy(instance, parts, *penalties)
    *ends, size = np.cumsum([num_angles(len(part), variant.depth) for part in parts])
    streams = [stream("shots", *identity) for identity in identities]

    def exact(theta: NDArray) -> list[NDArray]:
        dealt = zip(np.split(theta, ends, axis=-1), parts, strict=True)
        return [local_probabilities(angles, len(part)) for angles, part in dealt]

    def estimate(_: list[str], probes: NDArray) -> Any:
        shots = variant.shots
        return [_sampled(own, shots, streams) if shots else own for own in exact(probes)]

    start = starting_angles(variant.recipe.start, size, identities)
    gains = method.gains.but(a=variant.recipe.learning_rate)
    seeds = [derive_seed(*identity) for identity in identities]
    method = method.but(gains=gains, iterations=iterations)
    final = divide_and_conquer(estimate, lambda held: energy(held) / unit, start, seeds, method)
    return _scores(instance, energy, exact(final)), final


def _subsystems(partition: Any, encoding: BinaryEncoding) -> list[list[int]]:
    if not isinstance(partition, list):
        qubits, width = list(range(encoding.num_qubits)), partition or encoding.width
        partition = [qubits[first : first + width] for first in qubits[::width]]
    if max(map(len, partition)) > WIDEST_SUBSYSTEM:
        raise InputError(f"partition: a subsystem may have up to {WIDEST_SUBSYSTEM} qubits")
    return partition


def _sampled(exact: NDArray, shots: int, streams: list[np.random.Generator]) -> NDArray:
    """Frequencies for probabilities (probes, runs, outcomes). Each run has its own stream."""
    counts = [rng.multinomial(shots, exact[:, run]) for run, rng in enumerate(streams)]
    return np.stack(counts, axis=1) / shots


def _scores(instance: Instance, energy: FactorisedEnergy, final: list[NDArray]) -> pd.DataFrame:
    """As in scoring.py. The likeliest string may be no tour, and `energy` has the penalties."""
    best = _optimum(instance)
    tours = [energy.state.likeliest(run) for run in zip(*final, strict=True)]
    lengths = [instance.length(tour) if tour else np.inf for tour in tours]
    return pd.DataFrame(
        {
            "energy": energy(final),
            "tour": [json.dumps(tour) if tour else None for tour in tours],
            "length": np.where(np.isfinite(lengths), lengths, np.nan),
            "optimal_length": best.length,
            "p_optimal": energy.state.probability(final, best.tours),
            "success": is_shortest(np.array([best.length, *lengths]))[1:].astype(int),
        }
    )


def _optimum(instance: Instance) -> Optimum:
    """Past twenty cities, P(optimal) counts one optimal tour, and its reverse if that ties."""
    if instance.n <= MAX_HELD_KARP_CITIES:
        return optimum_of(instance)
    tour = shortest_tour(instance).tour
    both = np.array([tour, (0, *tour[:0:-1])])
    optimal = both[is_shortest(instance.lengths(both))]
    return Optimum(instance.length(tour), tuple(map(tuple, optimal.tolist())))
