"""A trained circuit with its instance: what it says, its versioned file, and its exports."""

import json
import sys
import warnings
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field
from qiskit import QuantumCircuit, qasm2, qasm3, transpile
from qiskit.quantum_info import SparsePauliOp

from vqtsp.ansatz.base import Ansatz, find_ansatz
from vqtsp.ansatz.lean import measured
from vqtsp.counts.keys import KeyKind, as_bit_strings
from vqtsp.counts.tally import advantage, likelier_width
from vqtsp.encoding.base import hamiltonian_of, read_tour
from vqtsp.errors import InputError
from vqtsp.files import write_text
from vqtsp.problem import held_karp
from vqtsp.problem.instance import Instance, Tour
from vqtsp.problem.rescaling import tempered
from vqtsp.settings.base import Count, Section, Whole
from vqtsp.solving.divide import RegisterProduct
from vqtsp.solving.exact import Yardstick, shortest_route
from vqtsp.solving.trip import Route, Trip

FORMAT, VERSION = "vqtsp-solution", 2
MAX_PAULI_TERMS = 600_000
YARDSTICK_SECONDS = 60
BIT_ORDER = (
    "Position i + 1 of the tour is in qubits i*w to i*w + w - 1, with w = data qubits / (n - 1): "
    "city - 1 in binary from the least significant bit, or for one-hot a 1 on its qubit."
)


class Trained(Section):
    """What training found, as it stands in a saved file."""

    method: str
    depth: Whole
    rotate_first: bool
    objective: str
    starts: Count
    seed: Whole
    angles: list[float]
    tour: tuple[int, ...] | None  # of the likeliest bit string
    probability: Annotated[float, Field(ge=0)]
    history: list[tuple[int, float]]


class _Cities(Section):
    matrix: list[list[float]]
    names: list[str]
    coordinates: list[list[float]] | None
    missing: list[list[bool]] | None


class _Ends(Section):
    start: Whole
    open: bool
    end: Whole | None


def find_method(method: str) -> type[Ansatz]:
    try:
        return find_ansatz(method)
    except InputError as error:
        raise InputError(f"{error}. There is also the method divide") from None


def make_family(
    instance: Instance, method: str, depth: int | None, rotate_first: bool
) -> Ansatz | RegisterProduct:
    """The family of circuits that a method's name stands for."""
    if method == "divide":
        return RegisterProduct(instance, depth)
    family = find_method(method)
    if family.wants_gentle_distances:
        instance = tempered(instance)
    return family(instance, depth, rotate_first=rotate_first)


class Solution:
    """A trained circuit with its instance. `solve` and `load_solution` make it.

    Attributes:
        tour: The tour of the likeliest bit string, as city indices from its start. It is None if
            that string is no tour or needs a missing road, and then so are the next three.
        names: The names of the cities, in the tour's order.
        length: The tour's length, with the way back unless the path is open.
        start: The index of the city where the tour begins.
        open: Whether it is a path that does not return.
        end: The index of the city where the path had to end, or None.
        probability: The chance that one measurement gives the tour. Its reversal is not counted.
        instance: The `Instance` that was solved.
        method: The name of the method.
        depth: The number of layers, or 0 if the circuit has none.
        angles: The trained angles, as a flat list.
        history: Pairs of a training step and the energy there, for the reported start.
    """

    def __init__(self, instance: Instance, trained: Trained, trip: Trip | None = None) -> None:
        self.instance, self._trained = instance, trained
        self._trip = trip = trip or Trip(instance)
        self.start, self.open, self.end = trip.start, trip.open, trip.end
        self.method, self.depth, self.angles = trained.method, trained.depth, trained.angles
        self.history = trained.history
        self._family = make_family(trip.closed, self.method, self.depth, trained.rotate_first)
        if len(self.angles) != (needed := self._family.num_parameters):
            raise InputError(f"{needed} angles are needed, not {len(self.angles)}")
        route = self.route(trained.tour)
        self.tour = route.tour if route else None
        self.names = route.names if route else None
        self.length = route.length if route else None
        self.probability = trained.probability if self.tour else None

    def route(self, tour: Sequence[int] | None) -> Route | None:
        """Turn a tour in the circuit's own numbering into what it means for the instance.

        Args:
            tour: The circuit's cities from city 0, as its bits give them, or None.

        Returns:
            A named tuple of `tour`, `names` and `length`, which are like the attributes. It is None
            for None, and for a tour that needs a missing road.

        Raises:
            InputError: The tour omits or repeats a city.
        """
        return self._trip.route(tour) if tour else None

    @property
    def optimal_length(self) -> float | None:
        """The exact optimum, which is computed on first use and never used to train.

        It is None if there is no tour, or if a minute was not enough for a proof.
        """
        route, is_proved, _ = self._yardstick
        return route.length if route and is_proved else None

    @property
    def shorter(self) -> Route | None:
        """A shorter tour from the classical solver, in the form that `route` gives, or None."""
        route, rounding = self._yardstick.route, self.instance.n * sys.float_info.epsilon
        is_shorter = route and (self.length is None or route.length < self.length * (1 - rounding))
        return route if is_shorter else None

    @cached_property
    def _yardstick(self) -> Yardstick:
        return shortest_route(self._trip, YARDSTICK_SECONDS)

    @property
    def gap(self) -> float | None:
        """The excess over the optimum, `length / optimal_length - 1`.

        It is None if either length is unknown, or if only the optimum is zero.
        """
        if self.length is None or self.optimal_length is None:
            return None
        if self.length <= self.optimal_length * (1 + held_karp.TIE_TOLERANCE):
            return 0.0
        return self.length / self.optimal_length - 1 if self.optimal_length else None

    def circuit(self, lean: bool = False) -> QuantumCircuit:
        """The trained Qiskit circuit. It measures data qubit j into bit j, and no ancilla.

        Args:
            lean: Whether to take the cheapest known circuit with the same probabilities.
        """
        options = {"lean": True} if lean else {}  # a user's own `circuit` may not know the word
        return measured(self._family.circuit(self.angles, **options), self._family.encoding)

    def hamiltonian(self) -> SparsePauliOp:
        """The Hamiltonian on the data qubits: Eq. 11, or for "onehot" Eq. 4 with city 0 fixed.

        Returns:
            A sum of Pauli-Z strings, whose penalties make its ground states the optimal tours.

        Raises:
            InputError: It would have over 600,000 terms.
        """
        encoding = self._family.encoding
        if self.method == "divide":
            # Without invalid codes, the penalty of a pair of registers has few terms.
            size, pairs = 2**encoding.width, encoding.positions**2 // 2
            terms = size**2 * (encoding.positions if size == encoding.positions else pairs)
            if terms > MAX_PAULI_TERMS:
                raise InputError(
                    f"this Hamiltonian has about {terms:,} Pauli terms, past the limit of "
                    f"{MAX_PAULI_TERMS:,}: export the circuit, and decode its counts instead"
                )
        return hamiltonian_of(encoding, self._trip.closed)

    def decode(
        self,
        counts: Mapping[Any, float],
        first_qubit: Literal["right", "left"] = "right",
        *,
        keys: KeyKind | None = None,
        width: int | None = None,
    ) -> Counter[Tour | None]:
        """Turn the counts from running `circuit` elsewhere into counts of tours.

        It warns if the other bit order would fit far better, or if a count is below zero.

        Args:
            counts: The count or probability of each outcome. A key is a bit string, which may hold
                spaces and the ancilla, a tuple of bits, an integer, or hexadecimal with "0x".
            first_qubit: The side on which a key has qubit 0. Qiskit writes it on the right.
                PennyLane, Cirq, pytket, Braket and SpinQ write it on the left.
            keys: "bits", "integers" or "hex", for keys that could be read in two ways.
            width: The number of measured bits, for keys that are numbers and have qubit 0 on the
                left. Without it, a width that fits far better is taken, with a warning.

        Returns:
            The count of each tour. Strings that are no tour, or that need a missing road, are
            counted under None.

        Raises:
            InputError: A key is in doubt or has the wrong width, or the side is unknown.
        """
        if first_qubit not in ("right", "left"):
            raise InputError(f"first_qubit must be 'right' or 'left', not {first_qubit!r}")
        data, qubits = self._family.encoding.num_qubits, self.circuit().num_qubits
        spellings = as_bit_strings(counts, data, qubits, keys, width)
        by_width = {own: self._tours(strings, first_qubit) for own, strings in spellings.items()}
        tours = likelier_width(by_width, self.tour)
        for strings in spellings.values():
            other = self._tours(strings, "left" if first_qubit == "right" else "right")
            if reason := advantage(tours, other, self.tour):
                advice = "Check --first-qubit (in Python, first_qubit=)."
                warnings.warn(
                    f"With the first qubit on the other side, {reason}. {advice}", stacklevel=2
                )
                break
        return tours

    def _tours(self, strings: Counter[str], first_qubit: str) -> Counter[Tour | None]:
        tours = Counter[Tour | None]()
        for text, count in strings.items():
            bits = text if first_qubit == "left" else text[::-1]
            route = self.route(read_tour(self._family.encoding, list(map(int, bits))))
            tours[route.tour if route else None] += count
        return tours

    def summary(self) -> dict[str, Any]:
        """The result as plain data, which is what `vqtsp solve --json` prints.

        Returns:
            A dictionary with `tour`, `names`, `length`, `probability`, `optimal_length`, `gap`,
            `open`, `lower_bound`, `shorter`, `method`, `depth`, `objective`, `starts`, `seed`,
            `circuits`, `qubits` and `gates`. The last two are for one circuit. No tour is below
            `lower_bound`, which is the optimum if that was proved.
        """
        circuit = self._family.circuit(self.angles)
        circuits = self._family.encoding.positions if self.method == "divide" else 1
        attributes = "names", "length", "probability", "optimal_length", "gap", "open"
        return {
            "tour": list(self.tour) if self.tour else None,
            **{name: getattr(self, name) for name in attributes},
            "lower_bound": self._yardstick.bound if self._yardstick.route else None,
            "shorter": self.shorter and self.shorter._asdict() | {"tour": list(self.shorter.tour)},
            **self._trained.model_dump(include={"method", "depth", "objective", "starts", "seed"}),
            "circuits": circuits,
            "qubits": circuit.num_qubits // circuits,
            "gates": {name: count // circuits for name, count in circuit.count_ops().items()},
        }

    def save(self, path: str | PathLike) -> None:
        """Write the instance and the trained angles as JSON, for `load_solution`.

        Args:
            path: The file to write. An existing file is replaced.
        """
        instance = self.instance
        cities = {
            "matrix": instance.matrix.tolist(),
            "names": instance.names,
            "coordinates": None if instance.coordinates is None else instance.coordinates.tolist(),
            "missing": instance.missing.tolist() if instance.missing.any() else None,
        }
        head = {"format": FORMAT, "version": VERSION, "instance": cities}
        head["trip"] = {"start": self.start, "open": self.open, "end": self.end}
        write_text(Path(path), json.dumps(head | {"trained": self._trained.model_dump()}) + "\n")

    def __repr__(self) -> str:
        return f"<Solution by {self.method}: tour {self.tour}, length {self.length}>"


def load_solution(path: str | PathLike) -> Solution:
    """Read a solution back, without training again.

    Args:
        path: A file from `Solution.save` or `vqtsp solve --save`.

    Raises:
        InputError: The file cannot be read, is damaged, or has an unknown format version.
    """
    try:
        saved = json.loads(Path(path).read_bytes())
    except (OSError, ValueError, RecursionError) as error:
        raise InputError(f"cannot read the solution {path}: {error}") from None
    if not isinstance(saved, dict) or saved.get("format") != FORMAT:
        raise InputError(f"{path} is not a saved solution: make one with `vqtsp solve --save`")
    try:
        if (version := saved.get("version")) not in range(1, VERSION + 1):
            raise InputError(
                f"format version {version!r} is unknown: this vqtsp reads 1 to {VERSION}"
            )
        instance = Instance(**dict(_Cities.parse(saved.get("instance"))))
        # Version 1 knew only round trips from the first city.
        ends = {} if version == 1 else dict(_Ends.parse(saved.get("trip")))
        return Solution(instance, Trained.parse(saved.get("trained")), Trip(instance, **ends))
    except ValueError as error:
        raise InputError(f"{path}: {error}") from None


def export(solution: Solution, kind: str, lean: bool = False) -> str:
    """The text of the kind "qasm2", "qasm3", "qasm3-bare" or "hamiltonian", which is JSON."""
    own = type(solution._family.encoding)
    is_ours = own.__module__.startswith("vqtsp.")
    order = BIT_ORDER if is_ours else f"Qubit j is bit j of what {own.__name__}.decode reads."
    if kind == "hamiltonian":
        operator = solution.hamiltonian()
        terms = [[paulis, qubits, w.real] for paulis, qubits, w in operator.to_sparse_list()]
        head = {"format": "vqtsp-hamiltonian", "version": 1, "bit_order": order}
        return json.dumps(head | {"num_qubits": operator.num_qubits, "terms": terms}) + "\n"
    writers = {"qasm2": _qasm2, "qasm3": qasm3.dumps, "qasm3-bare": _bare_qasm3}
    text = writers[kind](solution.circuit(lean))
    version, _, rest = text.rstrip().partition("\n")
    return f"{version}\n// {order}\n{rest}\n"


def _qasm2(circuit: QuantumCircuit) -> str:
    """Qiskit would write gates such as `swap` and `p`, which the standard library lacks."""
    basis = ["x", "y", "z", "h", "s", "sdg", "t", "tdg", "rx", "ry", "rz", "u3", "cx", "cz", "ccx"]
    return qasm2.dumps(transpile(circuit, basis_gates=basis, optimization_level=0))


def _bare_qasm3(circuit: QuantumCircuit) -> str:
    """For Braket and PennyLane: no include, single qubits, and gates that both have built in."""
    basis = ["x", "h", "rx", "ry", "rz", "cz"]
    plain = transpile(circuit, basis_gates=basis, optimization_level=1, seed_transpiler=0)
    lines = ["OPENQASM 3.0;", f"bit[{plain.num_clbits}] c;"]
    lines += [f"qubit q{qubit};" for qubit in range(plain.num_qubits)]
    measurements = {}
    for gate in plain.data:
        qubits = ", ".join(f"q{plain.find_bit(qubit).index}" for qubit in gate.qubits)
        if gate.clbits:
            (bit,) = (plain.find_bit(bit).index for bit in gate.clbits)
            measurements[bit] = f"c[{bit}] = measure {qubits};"
        else:
            angle = "".join(f"({float(angle)!r})" for angle in gate.params)
            lines.append(f"{gate.name}{angle} {qubits};")
    return "\n".join(lines + [measurements[bit] for bit in sorted(measurements)])
