"""The one-hot ansatz for adam_kernel.py.

City r chooses one of r + 1 places, whatever the others chose. So a tour's probability is a product
with one factor for each city, and the energy is the tensor of costs contracted with those factors.
In the kernel a "tour" is a sequence of choices, with the last city's choice as the slowest index.

The cities' rows follow one another. City r has r rows of angles, r + 1 rows of chances, and
(r + 1)! rows for the sequences of choices up to its own.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numba import types
from numpy.typing import NDArray

from vqtsp.engines.adam_kernel import BATCH, COURSE, Batch, Course, train_batch
from vqtsp.engines.compilation import compiled, helper
from vqtsp.engines.lanes import LANE_BITS, fma, new_rows, of_width, sine_and_cosine, store
from vqtsp.problem.tours import tour_indices

# A run has so little work that four vectors must take turns, or the core would mostly wait.
LANES = 1 << (LANE_BITS + 2)
load, zero = of_width(LANE_BITS + 2)


@lru_cache(maxsize=4)
def choice_of_each_tour(positions: int, transposed: bool, reversed_chain: bool) -> NDArray:
    """For each tour, the column of the joint distribution of choices that builds it."""
    tours = np.array([[0, 1, 2], [0, 2, 1]], dtype=np.int8)
    for city in range(3, positions + 1):
        grown = np.tile(np.pad(tours, ((0, 0), (0, 1)), constant_values=city), (city, 1, 1))
        for place in range(1, city):
            grown[place - 1][:, [place, city]] = grown[place - 1][:, [city, place]]
        tours = (grown[::-1] if reversed_chain else grown).reshape(-1, city + 1)
    if transposed:
        tours = tours.argsort(axis=1).astype(np.int8)  # the inverse of each permutation
    return np.argsort(tour_indices(tours))


class OneHotScratch(NamedTuple):
    cities: int  # that choose: all but the start and the first to join
    stay: NDArray  # cos² θ
    move_on: NDArray  # sin² θ
    turning: NDArray  # the slope of `move_on`, times the chance of getting as far as that angle
    chances: NDArray  # of each choice
    joint: NDArray  # the probability of each sequence of choices, short of the last city's
    expected: NDArray  # the mean cost, given such a sequence
    given: NDArray  # the mean cost, given each of one city's choices


@helper
def _prepare(own: OneHotScratch, theta: NDArray) -> None:
    angle = choice = 0
    for city in range(1, own.cities + 1):
        reached = zero() + 1
        for _ in range(city):
            sin, cos = sine_and_cosine(load(theta, angle))
            store(own.stay, angle, cos * cos)
            store(own.move_on, angle, sin * sin)
            store(own.turning, angle, reached * ((sin + sin) * cos))
            store(own.chances, choice, reached * (cos * cos))
            reached = reached * (sin * sin)
            angle, choice = angle + 1, choice + 1
        store(own.chances, choice, reached)
        choice += 1
    first, size = 0, 1
    for city in range(1, own.cities):
        _join(own, city, first, size, own.joint, first + size)
        first, size = first + size, size * (city + 1)


@helper
def _first_choice(city: int) -> int:
    return (city - 1) * (city + 2) // 2


@helper
def _join(own: OneHotScratch, city: int, first: int, size: int, out: NDArray, at: int) -> None:
    """Extend the `size` sequences from the row `first` by each of the city's choices."""
    for choice in range(city + 1):
        chance = load(own.chances, _first_choice(city) + choice)
        for earlier in range(size):
            store(out, at + choice * size + earlier, chance * load(own.joint, first + earlier))


@helper
def _measure(own: OneHotScratch, out: NDArray) -> None:
    size = len(out) // (own.cities + 1)
    _join(own, own.cities, len(own.joint) - size, size, out, 0)


@helper
def _contract(
    own: OneHotScratch, city: int, first: int, size: int, costs: NDArray, at: int
) -> None:
    """Average the costs from the row `at` over the city's choice, and over the earlier ones."""
    for choice in range(city + 1):
        chance, given = load(own.chances, _first_choice(city) + choice), zero()
        for earlier in range(size):
            cost = load(costs, at + choice * size + earlier)
            given = fma(load(own.joint, first + earlier), cost, given)
            so_far = load(own.expected, first + earlier) if choice else zero()
            store(own.expected, first + earlier, fma(chance, cost, so_far))
        store(own.given, choice, given)


@helper
def _chain_slopes(own: OneHotScratch, city: int, slopes: NDArray) -> None:
    """An angle trades its own choice for the later ones, so its slope is their difference."""
    later = load(own.given, city)
    for choice in range(city - 1, -1, -1):
        angle, here = city * (city - 1) // 2 + choice, load(own.given, choice)
        store(slopes, angle, load(own.turning, angle) * (later - here))
        later = fma(load(own.stay, angle), here, load(own.move_on, angle) * later)


@helper
def _descend(own: OneHotScratch, costs: NDArray, energies: NDArray, slopes: NDArray) -> None:
    size = len(costs) // (own.cities + 1)
    first = len(own.joint) - size
    _contract(own, own.cities, first, size, costs, 0)
    _chain_slopes(own, own.cities, slopes)
    for city in range(own.cities - 1, 0, -1):
        size //= city + 1
        first -= size
        _contract(own, city, first, size, own.expected, first + size)
        _chain_slopes(own, city, slopes)
    store(energies, 0, load(own.expected, 0))


@compiled(types.int64, COURSE, BATCH)
def train(positions: int, course: Course, batch: Batch) -> None:
    """Train a batch of LANES lanes."""
    cities, angles = positions - 1, batch.theta.shape[1]
    sequences, size = 0, 1
    for city in range(1, positions):
        sequences, size = sequences + size, size * (city + 1)
    scratch = OneHotScratch(
        cities,
        stay=new_rows(angles, LANES),
        move_on=new_rows(angles, LANES),
        turning=new_rows(angles, LANES),
        chances=new_rows(angles + cities, LANES),
        joint=new_rows(sequences, LANES),
        expected=new_rows(sequences, LANES),
        given=new_rows(positions, LANES),
    )
    scratch.joint[0] = 1  # the sequence of no choices
    train_batch(_prepare, _measure, _descend, scratch, course, batch)
