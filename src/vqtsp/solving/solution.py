"""A trained circuit with its instance: what it says, and its versioned file."""

import json
from collections import Counter
from collections.abc import Mapping
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field
from qiskit import QuantumCircuit
from qiskit.quantum_info import SparsePauliOp

from vqtsp.ansatz.base import Ansatz, find_ansatz
from vqtsp.ansatz.product import RegisterProduct
from vqtsp.errors import InputError
from vqtsp.files import write_text
from vqtsp.problem import held_karp
from vqtsp.problem.instance import Instance, Tour
from vqtsp.settings.base import Count, Section, Whole

FORMAT, VERSION = "vqtsp-solution", 1
MAX_PAULI_TERMS = 600_000


class Trained(Section):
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


def make_family(
    instance: Instance, method: str, depth: int | None, rotate_first: bool
) -> Ansatz | RegisterProduct:
    if method == "divide":
        return RegisterProduct(instance, depth)
    try:
        family = find_ansatz(method)
    except InputError as error:
        raise InputError(f"{error}. There is also the method divide") from None
    return family(instance, depth, rotate_first=rotate_first)


class Solution:
    """From `solve` or `load_solution`. If the trained state holds no tour, `tour` is None."""

    def __init__(self, instance: Instance, trained: Trained) -> None:
        self.instance, self._trained = instance, trained
        self.method, self.depth, self.angles = trained.method, trained.depth, trained.angles
        self.history = trained.history  # pairs of a step and the energy there
        self._family = make_family(instance, self.method, self.depth, trained.rotate_first)
        if len(self.angles) != self._family.num_parameters:
            raise InputError(
                f"{self._family.num_parameters} angles are needed, not {len(self.angles)}"
            )
        length = instance.length(trained.tour) if trained.tour else None
        self.tour = trained.tour if trained.tour and instance.is_open(trained.tour) else None
        self.length = length if self.tour else None
        self.probability = trained.probability if self.tour else None
        self.names = [instance.names[city] for city in self.tour] if self.tour else None

    @cached_property
    def optimal_length(self) -> float | None:
        """By Held-Karp, for comparison only. None past 20 cities, or if there is no tour."""
        if self.instance.n > held_karp.MAX_CITIES:
            return None
        exact = held_karp.HeldKarp(self.instance)
        return exact.length if self.instance.is_open(next(exact.tours())) else None

    @property
    def gap(self) -> float | None:
        """The length's excess over the optimum, as a fraction of it."""
        if self.length is None or self.optimal_length is None:
            return None
        if self.length <= self.optimal_length * (1 + held_karp.TIE_TOLERANCE):
            return 0.0
        return self.length / self.optimal_length - 1 if self.optimal_length else None

    def circuit(self) -> QuantumCircuit:
        """The trained circuit. It measures data qubit j into bit j, and no ancilla."""
        gates, data = self._family.circuit(self.angles), self._family.encoding.num_qubits
        circuit = QuantumCircuit(gates.num_qubits, data)
        circuit.compose(gates, inplace=True)
        circuit.measure(range(data), range(data))
        return circuit

    def hamiltonian(self) -> SparsePauliOp:
        """On the data qubits, with penalties that make its ground states the optimal tours."""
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
        return encoding.hamiltonian(self.instance)

    def decode(
        self, counts: Mapping[str, float], first_qubit: Literal["right", "left"] = "right"
    ) -> Counter[Tour | None]:
        """Counts by bit string to counts by tour, with None for every string that is no tour.

        Qiskit writes qubit 0 on the right. PennyLane, Cirq and SpinQ write it on the left.
        """
        if first_qubit not in ("right", "left"):
            raise InputError(f"first_qubit must be 'right' or 'left', not {first_qubit!r}")
        encoding, tours = self._family.encoding, Counter[Tour | None]()
        widths = {encoding.num_qubits, self.circuit().num_qubits}
        for key, count in counts.items():
            text = str(key).replace(" ", "")
            if len(text) not in widths or set(text) - {"0", "1"}:
                raise InputError(f"{key!r} is not a string of {encoding.num_qubits} bits")
            tour = encoding.decode(
                [int(bit) for bit in text[:: -1 if first_qubit == "right" else 1]]
            )
            tours[tour if tour and self.instance.is_open(tour) else None] += count  # type: ignore[assignment]
        return tours

    def summary(self) -> dict[str, Any]:
        """What `vqtsp solve --json` prints."""
        circuit, encoding = self._family.circuit(self.angles), self._family.encoding
        circuits = encoding.positions if self.method == "divide" else 1
        return {
            "tour": list(self.tour) if self.tour else None,
            **{
                key: getattr(self, key)
                for key in ("names", "length", "probability", "optimal_length", "gap")
            },
            **self._trained.model_dump(include={"method", "depth", "objective", "starts", "seed"}),
            "circuits": circuits,
            "qubits": circuit.num_qubits // circuits,
            "gates": {name: count // circuits for name, count in circuit.count_ops().items()},
        }

    def save(self, path: str | PathLike) -> None:
        instance = self.instance
        cities = {
            "matrix": instance.matrix.tolist(),
            "names": instance.names,
            "coordinates": None if instance.coordinates is None else instance.coordinates.tolist(),
            "missing": instance.missing.tolist() if instance.missing.any() else None,
        }
        head = {"format": FORMAT, "version": VERSION, "instance": cities}
        write_text(Path(path), json.dumps(head | {"trained": self._trained.model_dump()}) + "\n")

    def __repr__(self) -> str:
        return f"<Solution by {self.method}: tour {self.tour}, length {self.length}>"


def load_solution(path: str | PathLike) -> Solution:
    try:
        saved = json.loads(Path(path).read_bytes())
    except (OSError, ValueError, RecursionError) as error:
        raise InputError(f"cannot read the solution {path}: {error}") from None
    if not isinstance(saved, dict) or saved.get("format") != FORMAT:
        raise InputError(f"{path} is no saved solution: make one with `vqtsp solve --save`")
    try:
        if saved.get("version") != VERSION:
            raise InputError(
                f"format version {saved.get('version')!r} is unknown: this vqtsp reads {VERSION}"
            )
        instance = Instance(**dict(_Cities.parse(saved.get("instance"))))
        return Solution(instance, Trained.parse(saved.get("trained")))
    except ValueError as error:
        raise InputError(f"{path}: {error}") from None
