"""The NMR experiment without a warm start, emulated."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from vqtsp.devices.emulator import noisy_readings
from vqtsp.devices.session import job_count
from vqtsp.nmr.annealed import by_register, distance_slopes, one_start, shortest
from vqtsp.nmr.experiment import Problem, likeliest_tours
from vqtsp.nmr.loop import Estimate, divide_and_conquer, estimate_once
from vqtsp.problem.instance import Instance, Tour, blank_instance
from vqtsp.problem.rescaling import centred_distances
from vqtsp.problem.tours import all_tours, exhaustive_optimum, longest_edge
from vqtsp.publishing.intervals import mean_with_interval, percent_with_interval
from vqtsp.seeds import derive_seed, stream
from vqtsp.settings.nmr import CITIES, REGISTERS, NmrMethod, Noise, RandomStarts
from vqtsp.tasks.storage import read_instances, write_csv


def final_states(problem: Problem, seeds: list[int], shots: int) -> NDArray:
    """The exact distributions (subsystems, seeds, 4) that SPSA ends on from each seed's start."""
    streams = [stream("shots", seed) for seed in seeds]

    def estimate(steps: list[str], theta: NDArray) -> NDArray:
        exact = problem.exact(theta)
        counts = [rng.multinomial(shots, exact[:, :, run]) for run, rng in enumerate(streams)]
        return np.stack(counts, axis=2) / shots

    start = np.array([problem.random_start(seed) for seed in seeds])
    return problem.exact(divide_and_conquer(estimate, problem.energy, start, seeds, problem.method))


def try_random_starts(
    instances: Path, instance: int, method: NmrMethod, study: RandomStarts, seed: int, table: Path
) -> None:
    """Write a row for each penalty and start."""
    cities = read_instances(instances)[instance]
    seeds = [derive_seed(seed, "random start", index) for index in range(study.seeds)]
    parts = []
    for penalty in sorted(study.penalties):
        problem = Problem(cities, method.but(repetition_penalty=penalty))
        final = final_states(problem, seeds, study.shots)
        tours = likeliest_tours(problem.state, final)
        columns = {
            "data": "emulated",
            "penalty": penalty,
            "lambda": problem.loss.repetition,
            "start": range(len(seeds)),
            "feasible": [int(tour is not None) for tour in tours],
            "optimal": [int(tour in problem.optimum.tours) for tour in tours],
            "target_probability": problem.target_probability(final),
        }
        parts.append(pd.DataFrame(columns))
    write_csv(table, pd.concat(parts))


def try_cold_starts(
    instances: Path, method: NmrMethod, noise: Noise, seed: int, table: Path
) -> None:
    """Write each instance's chance of an optimal tour, by annealing and by each of its controls."""
    numbered = read_instances(instances)
    cities = list(numbered.values())
    seeds = [derive_seed(seed, "cold start", index) for index in numbered]
    plain = method.but(partition=REGISTERS, start="random", optimiser="spsa")
    annealed = plain.but(optimiser="annealed")
    circuits, rng = Problem(blank_instance(CITIES), annealed), stream("cold start noise", seed)
    theta = np.array([circuits.start(own) for own in seeds])

    def estimate(steps: list[str], probes: NDArray) -> NDArray:
        return noisy_readings(circuits.exact(probes), method.layers, noise, rng)

    starts, distances = annealed.starts, np.array([centred_distances(each) for each in cities])
    by_annealing = [
        one_start(s, distances, theta, seeds, annealed, estimate) for s in range(starts)
    ]
    first_angles = np.split(theta, starts, axis=1)
    short = plain.but(iterations=annealed.annealing_of_a_start().iterations)
    by_spsa = [spsa_tours(cities, own, seeds, short, estimate) for own in first_angles]
    in_one_start = [spsa_tours(cities, first_angles[0], seeds, plain, estimate)]
    jobs, optimal = job_count(annealed, True), [exhaustive_optimum(each).tours for each in cities]
    miss = 1 - np.array([len(tours) for tours in optimal]) / len(all_tours(CITIES))

    def found(tours: list[list[Tour | None]]) -> list[bool]:
        by_instance = zip(cities, zip(*tours, strict=True), optimal, strict=True)
        return [own[shortest(each, own)] in best for each, own, best in by_instance]

    outcomes = {
        ("annealed", starts, jobs): found(by_annealing),
        ("SPSA", 1, job_count(plain, True)): found(in_one_start),
        ("SPSA in short starts", starts, jobs): found(by_spsa),
        ("random tours", starts, 0): 1 - miss**starts,
        ("a random tour for each state measured", annealed.states, 0): 1 - miss**annealed.states,
    }
    rows = [
        {"method": name, "starts": count, "jobs": cost, "instance": index, "optimal": float(chance)}
        for (name, count, cost), chances in outcomes.items()
        for index, chance in zip(numbered, chances, strict=True)
    ]
    write_csv(table, pd.DataFrame(rows).assign(data="emulated"))


def energies(held: NDArray, matrices: NDArray, penalties: NDArray) -> NDArray:
    """Eq. 23 for many five-city instances at once, from each register's distribution `held`."""
    # The length is linear in the first and last edge and quadratic in the others.
    slopes = distance_slopes(held, matrices) + distance_slopes(np.zeros_like(held), matrices)
    repeats = (held.sum(axis=-2) ** 2 - (held**2).sum(axis=-2)).sum(axis=-1) / 2
    return (held * slopes).sum(axis=(-2, -1)) / 2 + penalties * repeats


def spsa_tours(
    cities: list[Instance],
    theta: NDArray,
    seeds: Sequence[int],
    method: NmrMethod,
    estimate: Estimate,
) -> list[Tour | None]:
    """The paper's SPSA on each instance, and the tour that it is measured to end on."""
    state = Problem(blank_instance(CITIES), method).state
    in_longest_edges = np.array([each.matrix / longest_edge(each) for each in cities])

    def energy(distributions: NDArray) -> NDArray:
        held = by_register(state, distributions)
        return energies(held, in_longest_edges, np.array(method.repetition_penalty))

    last = divide_and_conquer(estimate, energy, theta, seeds, method)
    return likeliest_tours(state, estimate_once(estimate, "final", last))


def cold_start_table(outcomes: pd.DataFrame) -> pd.DataFrame:
    """How often each method ends on an optimal tour. A guess has its exact chance."""
    rows = []
    for (method, starts, jobs), own in outcomes.groupby(["method", "starts", "jobs"], sort=False):
        optimal = own["optimal"]
        share = percent_with_interval(optimal) if jobs else mean_with_interval(100 * optimal)
        row = {"method": method, "data": "emulated" if jobs else "exact", "best of": starts}
        rows.append(row | {"device jobs": jobs, "instances": len(own), "optimal, %": share})
    return pd.DataFrame(rows)
