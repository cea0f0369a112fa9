"""Hold a user's ansatz to its gates, as Qiskit computes them, before and after it is trained."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import product
from numbers import Integral
from random import Random

import numpy as np
import torch
from numpy.typing import NDArray
from qiskit import QuantumCircuit

from vqtsp.ansatz.base import Ansatz
from vqtsp.encoding.base import energies_of, hamiltonian_of, read_tour
from vqtsp.engines import slow
from vqtsp.engines.any_circuit.compiler import TooLargeError, follow, wide_angles
from vqtsp.engines.any_circuit.gates import elementary_gates
from vqtsp.errors import InputError
from vqtsp.limits import MIN_CITIES
from vqtsp.plugins import naming_the_line, where
from vqtsp.problem.instance import Instance
from vqtsp.problem.tours import all_tours, is_shortest, tour_indices
from vqtsp.seeds import stream

Maker = Callable[[Instance, int], Ansatz]  # the same ansatz, for other cities and another depth
State = dict[int, complex]  # amplitudes by basis state, whose bit q is qubit q
CHEAP_ROWS, CHEAP_PAIRS = 2**14, 2**19  # a fraction of a second
FEW_ROWS = 2**10  # up to which a check costs less than the training of a batch
MOST_CHECKED_CITIES = 6
FEW_LAYERS = 2  # enough for a slip between two layers
RUNS, SHOTS = 4, 32
NEGLIGIBLE = 1e-8  # an amplitude. A transpiler's rounding must not fill a sparse state
NEARLY_ALL = 0.99  # of the shots. If fewer are tours, that is said beside the result
TOLERANCE = 5e-3  # of all the probabilities' differences together, for float32 over many gates


@naming_the_line()
def check_against_gates(
    ansatz: Ansatz, make: Maker, precision: torch.dtype, start: str = "uniform"
) -> None:
    """Raise an `InputError` if the simulation or the like disagrees with `build`.

    This takes the largest circuit up to the given one whose gates are cheap to follow, and warns
    if there is none. Our own ansätze are held to their gates by the tests.
    """
    if ansatz._is_ours:
        return
    require_every_angle(ansatz, precision)
    reasons = []
    for n, depth in _ever_smaller(ansatz):
        try:
            small = make(Instance(ansatz.instance.matrix[:n, :n]), depth)
            theta = _angles(small, RUNS).to(precision)
            rows = _cheap_rows(small.circuit(theta[0]))
        except Exception as error:  # a user's class may refuse a small size in any way
            reasons.append(error)
            continue
        _check_encoding(small)
        states = [_state(small.circuit(angles), rows) for angles in theta]
        by_gates = _of_tours(small, states)
        for claim, values in _claims(small, make, theta, rows):
            _compare(small, f"at random angles, {claim}", values, by_gates)
        _warn_of_another_layout(small, states, small.circuit(theta[0]).num_qubits)
        if "ramp" in start and not ansatz._has_own_simulation:
            _warn_of_another_order(small)
        return
    if ansatz._has_own_simulation:
        warnings.warn(f"{type(ansatz).__name__}.simulate is unchecked: {reasons[0]}", stacklevel=2)


def check_trained(ansatz: Ansatz, theta: NDArray, final: NDArray, always: bool = True) -> None:
    """Hold the `final` probabilities of the runs that went furthest to the gates, at full size.

    A large circuit has one run checked, and only if `always`. An own `simulate` has none if the
    gates are dear to follow.
    """
    if faulty := (~np.isfinite(np.hstack([theta, final.sum(1)[:, None]]))).any(axis=1).sum():
        raise InputError(
            f"{faulty} of {len(final)} runs ended on numbers that are not finite. The circuit or "
            "the objective has no value or no slope at some angles, or the optimiser diverged"
        )
    if ansatz._is_ours:
        return
    runs, rows = [final.max(axis=1).argmax()], 0
    with suppress(InputError):
        if ansatz._has_own_simulation:
            rows = _cheap_rows(ansatz.circuit(theta[0]))
        else:
            rows = ansatz._simulation.program.outcome_of_row.size
    if rows <= FEW_ROWS:
        runs = sorted({*runs, theta.max(1, initial=0).argmax(), theta.min(1, initial=0).argmin()})
    if rows and (always or rows <= FEW_ROWS):
        by_gates = _of_tours(ansatz, [_state(ansatz.circuit(own), rows) for own in theta[runs]])
        _compare(ansatz, "at trained angles, the simulation", final[runs], by_gates)


def require_every_angle(ansatz: Ansatz, precision: torch.dtype) -> None:
    """Fail now, and not after the training, on angles that the circuit cannot take."""
    count = ansatz.num_parameters
    source = ansatz.simulate if ansatz._has_own_simulation else ansatz.build
    if not isinstance(count, Integral) or count < 0:
        raise InputError(f"{ansatz._description}: num_parameters is {count!r}, and no int from 0")
    theta = _angles(ansatz, 1 if ansatz.trains_alone else 16).to(precision)
    if not ansatz.probabilities(theta).isfinite().all():
        raise InputError(
            f"{ansatz._description}, {where(source)}: it has a formula with no value at some "
            "angles, as a root, a logarithm or an arcsine has. Training may take an angle anywhere"
        )
    ansatz.circuit(theta[0])  # the simulation gave it symbols, and the result will give it numbers


def _ever_smaller(ansatz: Ansatz) -> Iterator[tuple[int, int]]:
    """Sizes and depths. Three cities have one tour and its reverse, so they come last."""
    sizes = range(min(ansatz.instance.n, MOST_CHECKED_CITIES), MIN_CITIES - 1, -1)
    depths = sorted({min(ansatz.depth, most) for most in (ansatz.depth, FEW_LAYERS)}, reverse=True)
    yield from ((n, depth) for n in sizes for depth in depths)
    if ansatz.depth > 1:
        yield from ((n, 1) for n in sizes)


def _angles(ansatz: Ansatz, runs: int) -> torch.Tensor:
    units = 1 if ansatz.angle_units is None else ansatz.angle_units
    return torch.from_numpy(wide_angles(ansatz.num_parameters, runs) * units)


def _cheap_rows(circuit: QuantumCircuit) -> int:
    """How many real amplitudes the gates reach. They are refused if not unitary, or too dear."""
    return follow(circuit, (), CHEAP_ROWS, CHEAP_PAIRS).row_count


def _state(circuit: QuantumCircuit, rows: int) -> State:
    """From Qiskit's matrices alone, for a circuit that holds the angles as numbers."""
    is_dense = 2**circuit.num_qubits <= max(FEW_ROWS, 32 * rows)
    return (slow.dense_state if is_dense else slow.final_state)(circuit, NEGLIGIBLE)


def _of_tours(ansatz: Ansatz, states: list[State]) -> NDArray:
    """The probabilities (states, tours)."""
    table, n = np.zeros((len(states), ansatz._num_tours)), ansatz.instance.n
    for row, state in zip(table, states, strict=True):
        found = slow.tours_in(state, ansatz.encoding, n)
        found.pop(None, None)
        row[tour_indices(np.reshape(list(found), (-1, n)))] = list(found.values())
    return table


def _claims(
    ansatz: Ansatz, make: Maker, theta: torch.Tensor, rows: int
) -> Iterator[tuple[str, NDArray]]:
    """Each other way to the same probabilities, with its name."""
    family = type(ansatz)
    if ansatz._has_own_simulation:
        owner, _, _ = family.simulate.__qualname__.rpartition(".")
        simulated = ansatz.probabilities(theta.clone().requires_grad_())
        yield f"{owner}.simulate", simulated.detach().numpy()
        if not simulated.requires_grad:
            raise InputError(f"{owner}.simulate has no gradient: compute it from theta, in Torch")
    else:  # in float64, since float32 loses the digits of an angle such as exp(12)
        compiled = ansatz._simulation.probabilities(theta.double(), in_kernel=False)
        yield "the build on Qiskit parameters, which must not depend on chance,", compiled.numpy()
    if family.expectation is not Ansatz.expectation:
        one_tour_each = torch.eye(len(ansatz.tours), dtype=theta.dtype)
        means = [ansatz.expectation(theta, values[None]) for values in one_tour_each]
        yield "expectation", torch.column_stack(means).detach().numpy()
    if not ansatz.reads_distances:
        others = stream("checked distances").uniform(1, 2, ansatz.instance.matrix.shape)
        np.fill_diagonal(others, 0)
        elsewhere = make(Instance(others + others.T), ansatz.depth)
        claim = "the circuit of other distances, for all that reads_distances is False,"
        yield claim, _of_tours(elsewhere, [_state(elsewhere.circuit(own), rows) for own in theta])
    if family.build_lean is not Ansatz.build_lean:
        with suppress(TooLargeError):  # cheaper gates may pass through more states
            circuits = [ansatz.circuit(angles, lean=True) for angles in theta]
            rows = _cheap_rows(circuits[0])
            yield "build_lean", _of_tours(ansatz, [_state(lean, rows) for lean in circuits])


def _compare(ansatz: Ansatz, claim: str, values: NDArray, by_gates: NDArray) -> None:
    n, place = ansatz.instance.n, ansatz._description
    if values.shape != by_gates.shape:
        raise InputError(f"{place}: {claim} gives the shape {values.shape}, not {by_gates.shape}")
    errors = np.nan_to_num(abs(values - by_gates), nan=np.inf)
    if errors.sum(axis=1).max() > TOLERANCE:
        advice = ". Mend one of them. A direct subclass of Ansatz needs no `simulate`"
        worst = _, tour = np.unravel_index(errors.argmax(), errors.shape)
        raise InputError(
            f"{place}: {claim} gives the tour {all_tours(n)[tour].tolist()} "
            f"the probability {values[worst]:.4f}, and the gates of `build` give it "
            f"{by_gates[worst]:.4f}" + (advice if ansatz._has_own_simulation else "")
        )


def _check_encoding(ansatz: Ansatz) -> None:
    """`encode`, if there is one, must agree with `decode` and with the Hamiltonian."""
    encoding, name = ansatz.encoding, type(ansatz.encoding).__name__
    if not hasattr(encoding, "encode"):
        return
    tours = list(map(tuple, ansatz.tours.tolist()))
    strings = [list(map(int, encoding.encode(tour))) for tour in tours]
    for tour, bits in zip(tours, strings, strict=True):
        if len(bits) != encoding.num_qubits or read_tour(encoding, bits, len(tour)) != tour:
            raise InputError(f"{name}.encode writes {tour} as {bits}, which is not that tour")
    if ansatz.leaves_the_tours and not ansatz._has_own_simulation:
        energies = energies_of(np.array(strings), hamiltonian_of(encoding, ansatz.instance))
        if not is_shortest(ansatz.lengths)[energies.argmin()]:
            lowest = tours[energies.argmin()]
            raise InputError(f"{name}.hamiltonian is lowest on {lowest}, which is no shortest tour")


def _warn_of_another_layout(ansatz: Ansatz, states: list[State], qubits: int) -> None:
    """Read some shots in the usual layouts, whose registers hold each of some codes once."""
    n, data = ansatz.instance.n, ansatz.encoding.num_qubits
    rng, shots = Random(0), []
    for state in states:
        shots += rng.choices(list(state), [abs(each) ** 2 for each in state.values()], k=SHOTS)
    strings = np.array([[shot >> qubit & 1 for qubit in range(qubits)] for shot in shots])
    feasible = np.mean([bool(read_tour(ansatz.encoding, bits)) for bits in strings.tolist()])
    layouts = {
        "our binary registers, which are the default": np.arange(n - 1),
        "our one-hot grid, OneHotAnsatz.encoding_type": 2 ** np.arange(n - 1),
        "the full n by n one-hot grid": 2 ** np.arange(n),
        "n binary registers, with one for the start": np.arange(n),
        "binary registers that hold the city, and not city - 1": np.arange(1, n),
    }
    fits = {"": max(0.6, feasible + 0.1)}  # what another layout must beat
    for (name, codes), step in product(layouts.items(), (1, -1)):
        width = int(codes[-1]).bit_length()
        size = len(codes) * width
        for first in range(qubits - size + 1):
            registers = strings[:, first : first + size].reshape(len(shots), -1, width)
            held = np.sort(registers @ 2 ** np.arange(width)[::step])
            how = ", highest bit first" * (step < 0) + f", from qubit {first} on" * (first > 0)
            fits[name + how] = (held == codes).all(axis=1).mean()
        # A circuit such as QAOA gives few tours in any layout, so only its width can tell.
        if "one-hot" in name and feasible < 0.6 and size == qubits > data + 1:
            fits[f"{name}, to judge by its number of qubits"] = fits[""] + 0.01
    if best := max(fits, key=fits.__getitem__):
        warnings.warn(
            f"{type(ansatz).__name__} is read as {type(ansatz.encoding).__name__}, but seems to "
            f"fit another layout better: {best}. Say which it has in `encoding_type`.",
            stacklevel=1,
        )


def _warn_of_another_order(ansatz: Ansatz) -> None:
    used = [
        parameter.index
        for gate in elementary_gates(ansatz.circuit())
        for parameter in getattr(getattr(gate, "angle", None), "parameters", ())
    ]
    if list(dict.fromkeys(used)) != sorted(set(used)):
        warnings.warn(
            "A ramp starts the angles in the order γ₁, β₁, γ₂, β₂, ..., and the gates of "
            f"{type(ansatz).__name__} use them in another order. Qiskit's QAOA lists every β "
            "first: give it [*theta[1::2], *theta[::2]].",
            stacklevel=1,
        )
