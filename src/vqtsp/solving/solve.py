"""Train a circuit on one instance, and read a tour from the trained state."""

import warnings
from functools import partial
from typing import Any

import torch

from vqtsp.ansatz.base import Ansatz
from vqtsp.ansatz.check import NEARLY_ALL, check_against_gates, check_trained
from vqtsp.errors import InputError
from vqtsp.limits import choose_method
from vqtsp.plugins import OBJECTIVES, usual_name
from vqtsp.readers.read import read_instance
from vqtsp.settings.base import Count, Section, Whole
from vqtsp.settings.config import load_config
from vqtsp.solving import methods
from vqtsp.solving.solution import Solution, Trained, find_method, make_family
from vqtsp.solving.trip import City, Trip
from vqtsp.training.objectives.base import Objective, make_objective


class _Request(Section):
    method: str
    depth: Count | None
    starts: Count | None
    seed: Whole
    objective: str


def solve(
    problem: Any,
    method: str | None = None,
    *,
    depth: int | None = None,
    starts: int | None = None,
    seed: int = 0,
    objective: str | Objective | None = None,
    progress: methods.Progress | None = None,
    start: City | None = None,
    open: bool = False,
    end: City | None = None,
    forecast: methods.Forecast | None = None,
    learning_rate: float | None = None,
) -> Solution:
    """Train a simulated circuit from several random starts, and read a tour from the best.

    Args:
        problem: An `Instance`, or anything that `read_instance` reads.
        method: "swap" for up to 12 cities, "onehot", "bubble", "insertion" or "grover" for up to
            11 if the memory allows, "divide" for up to 65, or the name of a module that defines an
            `Ansatz`. The default is "swap" up to 10 cities, and then "divide".
        depth: The number of layers. The default is n - 1 for "swap" and "grover", and depends on
            the registers' width for "divide". "onehot", "bubble" and "insertion" take none.
        starts: The number of random starts. The default is 32, or 64 to 8,192 for "divide".
        seed: The seed for the random starting angles.
        objective: "gibbs" (the default), "cvar", the paper's "energy" (Eq. 18), an `Objective`,
            or the name of a module that defines one. By name, ours have their tuned options, and
            the share of "cvar" grows to 1. "divide" always trains on its annealed energy, and an
            ansatz that leaves the tours on its "energy".
        progress: A function that is called with the steps done and their total.
        start: The city where the tour begins: a name as a string, or an index from 0. The default
            is the first city.
        open: Whether to find a path that does not return to its start.
        end: The city where an open path ends. The default is wherever that is shortest.
        forecast: A function that is called with the expected seconds of training, before it starts.
            The swap ansatz does so from ten cities on.
        learning_rate: That of Adam. The default was tuned for the method and the objective.

    Returns:
        The start whose likeliest tour is shortest, or for "divide" the one with the lowest energy.

    Raises:
        InputError: The problem cannot be read, an argument does not suit it, the training would
            not fit the free memory, a run ends on numbers that are not finite, or the
            simulation of a user's ansatz disagrees with its gates.
    """
    instance = read_instance(problem)
    trip = Trip(instance, start, open, end)
    settings = load_config().solve
    method = choose_method(instance.n, method)
    own = objective if isinstance(objective, Objective) else None
    objective = str(own).partition(" ")[0] if own else objective
    if isinstance(objective, str):
        objective = usual_name(objective, OBJECTIVES)
    if method == "divide" and objective not in (None, "energy"):
        raise InputError("the method 'divide' trains on its annealed energy, not on an objective")
    if not objective:  # only the energy has penalties for the states that are no tours
        leaves_the_tours = method == "divide" or find_method(method).leaves_the_tours
        objective = "energy" if leaves_the_tours else settings.objective
    asked = _Request.parse(
        {"method": method, "depth": depth, "starts": starts, "seed": seed, "objective": objective}
    )
    rate = {} if learning_rate is None else {"learning_rate": learning_rate}
    recipe = settings.recipe(asked.method, asked.objective).but(**rate)
    if own:
        asked = asked.but(objective=str(own))
    else:
        make_objective(recipe)  # refuses an unknown objective before any work is done
    family = make_family(trip.closed, method, asked.depth, recipe.rotate_first)
    if isinstance(family, Ansatz):
        resized = partial(type(family), rotate_first=recipe.rotate_first)
        check_against_gates(family, resized, getattr(torch, recipe.precision), recipe.start)
        trainer: methods.Trainer = methods.SubspaceTrainer(family, recipe, own)
    else:
        trainer = methods.DivideTrainer(family, settings.divide.but(**rate))
    starts = asked.starts or trainer.default_starts
    results = methods.train_all(trainer, starts, (asked.seed, method), progress, forecast=forecast)
    best = min(results, key=lambda outcome: outcome.rank)
    if isinstance(family, Ansatz) and not family._is_ours:
        final = family.probabilities(torch.from_numpy(best.angles[None])).numpy()
        check_trained(family, best.angles[None], final)
        if final.sum() < NEARLY_ALL:
            message = f"Only {final.sum():.1%} of this circuit's shots are tours."
            warnings.warn(message, stacklevel=2)
    found = {
        "depth": family.depth,
        "starts": starts,
        "rotate_first": recipe.rotate_first,
        "angles": best.angles.tolist(),
        "tour": best.tour,
        "probability": best.probability,
        "history": best.history,
    }
    return Solution(instance, Trained.parse(dict(asked) | found), trip)
