"""Train a circuit on one instance, and read a tour from the trained state."""

from typing import Any

from vqtsp.ansatz.base import Ansatz
from vqtsp.errors import InputError
from vqtsp.problem.readers.read import read_instance
from vqtsp.settings.base import Count, Section, Whole
from vqtsp.settings.config import load_config
from vqtsp.solving.choice import choose_method
from vqtsp.solving.methods import Divide, Method, Subspace
from vqtsp.solving.multistart import Progress, train_all
from vqtsp.solving.solution import Solution, Trained, make_family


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
    objective: str | None = None,
    progress: Progress | None = None,
) -> Solution:
    """Solve an `Instance`, or anything that `read_instance` reads.

    `method` is "swap", "onehot", "divide" or the name of a module with an ansatz. By default it
    depends on the size. `progress` is called with the steps done and their total.
    """
    instance, settings = read_instance(problem), load_config().solve
    method = choose_method(instance.n, method)
    if method == "divide" and objective not in (None, "energy"):
        raise InputError("the method 'divide' trains on its annealed energy, not on an objective")
    objective = "energy" if method == "divide" else objective or settings.objective
    asked = _Request.parse(
        {"method": method, "depth": depth, "starts": starts, "seed": seed, "objective": objective}
    )
    recipe = settings.recipe(asked.method, asked.objective)
    family = make_family(instance, method, asked.depth, recipe.rotate_first)
    way: Method = (
        Subspace(family, recipe) if isinstance(family, Ansatz) else Divide(family, settings.divide)
    )
    results = train_all(way, asked.starts or way.default_starts, (asked.seed, method), progress)
    best, history = min(results, key=lambda result: result[0].rank)
    found = {
        "depth": family.depth,
        "starts": len(results),
        "rotate_first": recipe.rotate_first,
        "angles": best.angles.tolist(),
        "tour": best.tour,
        "probability": best.probability,
        "history": history,
    }
    return Solution(instance, Trained.parse(dict(asked) | found))
