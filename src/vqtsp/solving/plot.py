"""A solution's tour, and how its training converged."""

from itertools import pairwise

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

from vqtsp.problem.instance import Instance
from vqtsp.publishing.style import colour, panels, series
from vqtsp.solving.solution import Solution

LONGEST_NAME = 30  # characters


def _places(instance: Instance) -> NDArray:
    """Give each city's point: its coordinates, or else one from multidimensional scaling."""
    if instance.coordinates is not None:
        return instance.coordinates
    # A missing road counts as the longest one.
    known = np.minimum(instance.matrix, instance.matrix[~instance.missing].max())
    squares = ((known + known.T) / (known.max() or 1)) ** 2
    centring = np.eye(instance.n) - 1 / instance.n
    values, vectors = np.linalg.eigh(-centring @ squares @ centring)
    # The two largest eigenvalues come last, and give the plane that fits best.
    return vectors[:, -2:] * np.sqrt(np.abs(values[-2:]))


def plot_solution(solution: Solution) -> Figure:
    """Draw the tour on a map of the cities, beside the energy at each step of training."""
    figure, (tour, training) = panels(1, 2, (8, 3.8))
    places = _places(solution.instance)
    order = solution.tour or ()
    for here, there in pairwise(order if solution.open else order + order[:1]):
        arrow = {"arrowstyle": "->", "color": colour(0)}
        tour.annotate("", places[there], places[here], arrowprops=arrow)
    tour.scatter(*places.T, s=12, color=colour(1), zorder=3)
    for name, place in zip(solution.instance.names, places, strict=True):
        label = name[:LONGEST_NAME]
        tour.annotate(label, place, (4, 4), textcoords="offset points", parse_math=False, size=7)
    title = f"Length {solution.length:.6g}" if order else "The trained state holds no tour"
    if solution.instance.coordinates is None:
        title += ", on a map fitted to the distances"
    tour.set(title=title, xticks=[], yticks=[])
    tour.set_aspect("equal", adjustable="datalim")
    tour.margins(0.12)
    training.plot(*np.transpose(solution.history), label="the reported start", **series(0))
    if solution.optimal_length is not None:
        training.axhline(solution.optimal_length, color="0.4", linestyle=":", label="exact optimum")
    training.set(title=f"Training ({solution.method})", xlabel="Step", ylabel="Energy")
    training.legend()
    return figure
