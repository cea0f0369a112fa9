"""The swap ansatz for adam_kernel.py. kernel.py explains the state and the rows of the angles."""

from typing import NamedTuple

from numpy.typing import NDArray

from vqtsp.engines.adam_kernel import BATCH, COURSE, Batch, Course, train_batch
from vqtsp.engines.compilation import compiled, helper
from vqtsp.engines.lanes import fma, half_tangent_of_lanes, load, new_rows, store, zero
from vqtsp.engines.swap.kernel import SCHEDULE, backward, forward
from vqtsp.engines.swap.schedule import Schedule


class SwapScratch(NamedTuple):
    work: Schedule
    state: NDArray
    adjoint: NDArray
    shears: NDArray
    sines: NDArray
    half_slopes: NDArray


@helper
def _prepare(own: SwapScratch, theta: NDArray) -> None:
    for j in range(len(theta)):
        top, bottom = half_tangent_of_lanes(load(theta, j))
        tangent = top / bottom
        store(own.shears, own.work.lead + j, zero() - tangent)
        store(own.sines, own.work.lead + j, (tangent + tangent) / (1 + tangent * tangent))
    forward(own.state, own.shears, own.sines, own.work)


@helper
def _measure(own: SwapScratch, out: NDArray) -> None:
    for tour in range(len(out)):
        at_zero, at_one = load(own.state, 2 * tour), load(own.state, 2 * tour + 1)
        store(out, tour, fma(at_zero, at_zero, at_one * at_one))


@helper
def _descend(own: SwapScratch, costs: NDArray, energies: NDArray, slopes: NDArray) -> None:
    energy = zero()
    for tour in range(len(costs)):
        at_zero, at_one = load(own.state, 2 * tour), load(own.state, 2 * tour + 1)
        cost = load(costs, tour)
        store(own.adjoint, 2 * tour, cost * at_zero)
        store(own.adjoint, 2 * tour + 1, cost * at_one)
        energy = fma(cost, fma(at_zero, at_zero, at_one * at_one), energy)
    store(energies, 0, energy)
    backward(own.state, own.adjoint, own.shears, own.sines, own.half_slopes, own.work)
    for j in range(len(slopes)):
        store(slopes, j, 2 * load(own.half_slopes, own.work.lead + j))


@compiled(SCHEDULE, COURSE, BATCH)
def train(work: Schedule, course: Course, batch: Batch) -> None:
    """Train a batch of WIDTH lanes."""
    amplitudes, turns = 2 * batch.costs.shape[1], batch.theta.shape[1] + 1
    shears, sines, half_slopes = new_rows(turns), new_rows(turns), new_rows(turns)
    shears[:], sines[:] = 0, 0  # the row without an angle stays the identity
    state, adjoint = new_rows(amplitudes), new_rows(amplitudes)
    scratch = SwapScratch(work, state, adjoint, shears, sines, half_slopes)
    train_batch(_prepare, _measure, _descend, scratch, course, batch)
