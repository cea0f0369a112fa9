"""Adam inside a kernel: one vector of runs takes all its steps while it is in cache.

Each run has a lane, and nothing passes between lanes, so no run depends on its batch. A circuit
brings three helpers, which keep what they need in its own `scratch`:

    prepare(scratch, theta)                     makes the state
    measure(scratch, out)                       fills in each tour's probability
    descend(scratch, costs, energies, slopes)   fills in the energy and its gradient
"""

import platform
from typing import Any, NamedTuple

import numba
import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numpy.typing import NDArray

from vqtsp.engines.compilation import helper
from vqtsp.engines.lanes import VECTOR, WIDTH, fma, intrinsic, load, new_rows, sqrt, store

# The amplitudes of a converged run fade into denormal numbers, on which some x86 CPUs are a hundred
# times slower. So a kernel flushes them to zero. ARM is no slower, and there this does nothing.
IS_X86 = platform.machine().lower() in ("x86_64", "amd64")
FLUSHING = 0x1F80 | 0x8040  # the MXCSR register's default, and its bits that flush to zero


@intrinsic
def exchange_float_mode(_: Any, mode: Any) -> Any:
    """Set this thread's floating-point mode, and return the one that it had."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        old, new = (cgutils.alloca_once_value(builder, *args) for _ in range(2))
        if IS_X86:
            access = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t])
            for name, slot in (("llvm.x86.sse.stmxcsr", old), ("llvm.x86.sse.ldmxcsr", new)):
                function = cgutils.get_or_insert_function(builder.module, access, name)
                builder.call(function, [builder.bitcast(slot, cgutils.voidptr_t)])
        return builder.load(old)

    return types.uint32(types.uint32), emit


class Course(NamedTuple):
    """Adam's settings, the same for every run. The first two have a value for each step t."""

    step_sizes: NDArray  # the learning rate over 1 - β₁^t
    square_scales: NDArray  # 1 / √(1 - β₂^t)
    beta1: float
    beta2: float
    epsilon: float
    tolerances: NDArray  # of the rules for stopping


class Batch(NamedTuple):
    """Runs, as arrays (vectors, rows, lanes). The kernel changes the last four in place.

    A *report* notes a run's likeliest tour after some number of steps. The first reports belong to
    the `tolerances`: such a one falls due when the run's loss changes by less than that.
    """

    costs: NDArray  # a row for each tour
    units: NDArray  # two rows: the loss is the first plus the second times the energy
    theta: NDArray  # a row for each angle
    probabilities: NDArray  # a row for each tour, after the last step
    due: NDArray  # a row for each report: after how many steps it is made
    likeliest: NDArray  # a row for each report


_NUMBERS, _INDICES = types.float32[:, :, ::1], types.int32[:, :, ::1]
COURSE = types.NamedTuple([VECTOR, VECTOR, *[types.float64] * 3, VECTOR], Course)
BATCH = types.NamedTuple([*[_NUMBERS] * 4, _INDICES, _INDICES], Batch)


@numba.njit(inline="always")  # a call that passes functions could not be cached
def train_batch(
    prepare: Any, measure: Any, descend: Any, scratch: Any, course: Course, batch: Batch
) -> None:
    """Train every vector of the batch to its end, one after the other."""
    usual_mode = exchange_float_mode(FLUSHING)
    vectors, angles, lanes = batch.theta.shape
    steps = len(course.step_sizes)
    slopes, mean, square = new_rows(angles, lanes), new_rows(angles, lanes), new_rows(angles, lanes)
    energies, last_losses = new_rows(1, lanes), new_rows(1, lanes)
    for vector in range(vectors):
        theta, costs, units = batch.theta[vector], batch.costs[vector], batch.units[vector]
        due, probabilities = batch.due[vector], batch.probabilities[vector]
        mean[:], square[:], last_losses[:] = 0, 0, np.inf
        next_report = 0
        for done in range(steps + 1):
            prepare(scratch, theta)
            if done == next_report:
                measure(scratch, probabilities)
                next_report = _report(probabilities, done, steps, due, batch.likeliest[vector])
            if done < steps:
                descend(scratch, costs, energies, slopes)
                _adam_step(theta, slopes, mean, square, course, done)
                if _any_stops(energies, units, last_losses, course.tolerances, done, due):
                    next_report = done + 1
    exchange_float_mode(usual_mode)


@helper
def _adam_step(
    theta: NDArray, slopes: NDArray, mean: NDArray, square: NDArray, course: Course, done: int
) -> None:
    """Move the angles, and the running means of their slopes and of the squares of those."""
    step_size, scale = course.step_sizes[done], course.square_scales[done]
    beta1, beta2, epsilon = course.beta1, course.beta2, course.epsilon
    for row in range(theta.size // WIDTH):
        slope = load(slopes, row)
        first = fma(beta1, load(mean, row), (1 - beta1) * slope)
        second = fma(beta2, load(square, row), (1 - beta2) * slope * slope)
        store(mean, row, first)
        store(square, row, second)
        store(theta, row, load(theta, row) - step_size * first / fma(sqrt(second), scale, epsilon))


@helper
def _any_stops(
    energies: NDArray, units: NDArray, last: NDArray, tolerances: NDArray, done: int, due: NDArray
) -> bool:
    """SpinQit's rule: a run stops after the first step whose loss is within the tolerance of the
    loss before. That loss is in the instance's own units, and in float32.
    """
    if not len(tolerances):
        return False
    stops = 0
    for lane in range(due.shape[1]):
        energies[0, lane] = units[0, lane] + units[1, lane] * energies[0, lane]
    for rule in range(len(tolerances)):
        for lane in range(due.shape[1]):
            is_settled = abs(energies[0, lane] - last[0, lane]) < tolerances[rule]
            stops_now = is_settled & (due[rule, lane] > done + 1)
            due[rule, lane] = done + 1 if stops_now else due[rule, lane]
            stops += stops_now
    for lane in range(due.shape[1]):
        last[0, lane] = energies[0, lane]
    return stops > 0


@helper
def _report(probabilities: NDArray, done: int, steps: int, due: NDArray, likeliest: NDArray) -> int:
    """Make the reports that are due after `done` steps, and say when the next one is."""
    upcoming = steps
    for report in range(len(due)):
        for lane in range(due.shape[1]):
            if due[report, lane] == done:
                likeliest[report, lane] = probabilities[:, lane].argmax()
            elif due[report, lane] > done:
                upcoming = min(upcoming, due[report, lane])
    return upcoming
