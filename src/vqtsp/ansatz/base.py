"""What the trainer, the sweep and the plots need from a family of circuits."""

import inspect
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from functools import cached_property
from math import factorial, inf
from numbers import Integral, Real
from typing import Any, ClassVar

import torch
from numpy.typing import ArrayLike, NDArray
from qiskit import QuantumCircuit
from qiskit.circuit import ParameterVector
from qiskit.quantum_info import SparsePauliOp
from torch import Tensor

from vqtsp.encoding.base import hamiltonian_of
from vqtsp.encoding.binary import BinaryEncoding
from vqtsp.engines.any_circuit.compiler import Reached, follow
from vqtsp.engines.any_circuit.gates import as_measured
from vqtsp.engines.any_circuit.simulation import Simulation, of_the_energies, of_the_tours
from vqtsp.errors import InputError, blaming
from vqtsp.limits import MAX_ENUMERATED_CITIES
from vqtsp.plugins import ANSATZES, find_class, naming_the_line, where
from vqtsp.problem.instance import Instance
from vqtsp.problem.tours import all_lengths, all_tours, longest_edge, require_enumerable

ENGINES = ("auto", "kernel", "torch")
SET_ELSEWHERE = "instance", "depth", "engine", "rotate_first"  # and not in `ansatz_options`
TAPED_ARRAYS_A_STEP = 6  # a bound on the arrays (runs, tours) that Torch keeps for one block


class Ansatz(ABC):
    """A family of circuits, with the simulation that trains them.

    A subclass defines `num_parameters` and `build`. Its gates are then simulated on the basis
    states that they reach, unless it defines `simulate` too. It may ignore `engine` and
    `rotate_first`. A *run* is one set of angles, and the simulation takes many runs side by side.

    Args:
        instance: The cities, at most 11. The swap ansatz's kernel takes 12.
        depth: The number of layers L. The default is n - 1, or 0 if the circuit has no layers.
        engine: "kernel" is compiled, and takes float32 on the CPU. "torch" takes any precision and
            device. "auto" uses the kernel where it can.
        rotate_first: Whether a block rotates before it swaps, unlike Eq. 13.
        penalty: For a circuit that `leaves_the_tours`, the weight of the penalties in its
            `hamiltonian`, in longest edges. The default is the encoding's, which for ours is 2.1.

    Attributes:
        instance: The instance that was given.
        depth: The number of layers, with the default filled in.
        engine: The engine that was asked for.
        rotate_first: The order in a block that was asked for.
        encoding: How tours are written on qubits. It has `num_qubits` and `decode(bits)`, which
            gives a tour from any start, or None. Ours also have `encode(tour)` and
            `hamiltonian(instance, penalty=None)`.
        encoding_type: The class of `encoding`, which is called with the number of cities. A
            subclass may set it to a class of its own. The default is the binary registers of
            Eqs. 5 and 6.
        layered: Whether there is a depth to choose. A subclass may set it to False.
        reads_distances: Whether the gates depend on the distances. A subclass that sets it to False
            lets runs on several instances share a batch.
        wants_gentle_distances: Whether `solve` should narrow huge distances before it builds the
            circuit. A subclass sets it if one such distance would drown the others in its gates.
        leaves_the_tours: Whether training minimises `energy` in place of an objective over the
            tours. That is then the mean of the encoding's `hamiltonian`, with its penalties. A
            subclass with its own `simulate` defines `energy` to be so.
        trains_alone: Whether one run is so much work that it gets a batch to itself.

    Raises:
        InputError: The instance is too large, or the depth or the engine cannot be used.
    """

    layered: ClassVar[bool] = True
    reads_distances: ClassVar[bool] = True
    wants_gentle_distances: ClassVar[bool] = False
    leaves_the_tours: ClassVar[bool] = False
    trains_alone: bool = False
    encoding_type: ClassVar[type[Any]] = BinaryEncoding
    _most_cities: ClassVar[int] = MAX_ENUMERATED_CITIES

    def __init__(
        self,
        instance: Instance,
        depth: int | None = None,
        *,
        engine: str = "auto",
        rotate_first: bool = False,
        penalty: float | None = None,
    ) -> None:
        if not isinstance(instance, Instance):
            raise InputError("the first argument must be an Instance: pass Instance(matrix)")
        require_enumerable(instance.n, self._most_cities)
        if depth is None:
            depth = instance.n - 1 if self.layered else 0
        if self.layered and (not isinstance(depth, Integral) or depth < 1):
            raise InputError(f"depth must be a whole number of at least 1, not {depth!r}")
        if depth and not self.layered:
            raise InputError(f"{type(self).__name__} has no layers, so it takes no depth")
        if engine not in ENGINES:
            raise InputError(f"the engine {engine!r} is unknown: use {', '.join(ENGINES)}")
        if penalty is not None and not (isinstance(penalty, Real) and 0 < penalty < inf):
            raise InputError(f"the penalty must be above 0, not {penalty!r}")
        self.__weight = penalty and penalty * longest_edge(instance)  # no subclass overwrites it
        self.instance = instance
        self.depth = int(depth)
        self.engine = engine
        self.rotate_first = bool(rotate_first)
        self.encoding: Any = self.encoding_type(instance.n)
        qubits = getattr(self.encoding, "num_qubits", None)
        if not (isinstance(qubits, Integral) and hasattr(self.encoding, "decode")):
            raise InputError("an encoding needs `decode(bits)`, and an int `num_qubits`")

    def __init_subclass__(cls, **options: Any) -> None:
        """A subclass with gates of its own must not inherit the lean form of its parent's."""
        super().__init_subclass__(**options)
        if "build" in vars(cls) and "build_lean" not in vars(cls):
            cls.build_lean = Ansatz.build_lean  # type: ignore[method-assign]

    @property
    @abstractmethod
    def num_parameters(self) -> int:
        """The number of angles of one run."""

    @abstractmethod
    def build(self, theta: Sequence[Any]) -> QuantumCircuit:
        """Make the gates. A subclass defines this, and users call `circuit`.

        Args:
            theta: `num_parameters` angles, as numbers or Qiskit parameters.

        Returns:
            A circuit with the encoding's qubits first and any ancillas last. If it ends in
            measurements, the measured bits have that order, and the qubits any. Without them, a
            transpiled circuit is read through its layout.
        """

    def build_lean(self, theta: Sequence[Any]) -> QuantumCircuit:
        """Make cheaper gates with the same probabilities. By default they are those of `build`.

        Args:
            theta: `num_parameters` angles, as numbers or Qiskit parameters.
        """
        return self.build(theta)

    def simulate(self, theta: Tensor) -> Tensor:
        """Compute what `probabilities` returns, in operations that Torch can differentiate.

        By default the gates are compiled. A subclass defines this if they reach too many states,
        and it is then checked against them before any training. Users call `probabilities`.

        Args:
            theta: Angles of shape (runs, num_parameters), which have been checked.

        Returns:
            The probabilities, of shape (runs, tours).

        Raises:
            InputError: The gates are not unitary, or reach too many states.
        """
        return self._simulation.probabilities(theta, self._uses_kernel(theta))

    def first_tour_circuit(self, ancillas: int = 0) -> QuantumCircuit:
        """A new circuit that writes the tour 0, 1, ..., n - 1, for `build` to go on from.

        Args:
            ancillas: How many qubits follow those of the encoding.
        """
        circuit = QuantumCircuit(self.encoding.num_qubits + ancillas)
        for qubit, bit in enumerate(self.encoding.encode(range(self.instance.n))):
            if bit:
                circuit.x(qubit)
        return circuit

    @property
    def tours(self) -> NDArray:
        """The (n - 1)! tours from city 0, in lexicographic order, as an array (tours, n).

        Twelve cities have too many to list, and raise an `InputError`.
        """
        return all_tours(self.instance.n)

    @property
    def angle_units(self) -> NDArray | None:
        """The unit in which each angle is started and trained, or None for radians."""
        return None

    @cached_property
    def lengths(self) -> NDArray:
        """The length of each of `tours`, as an array (tours,)."""
        return all_lengths(self.instance)

    @cached_property
    def hamiltonian(self) -> SparsePauliOp:
        """The encoding's Hamiltonian for this instance and `penalty`, for `build` to use."""
        return hamiltonian_of(self.encoding, self.instance, self.__weight)

    def circuit(self, theta: ArrayLike | None = None, lean: bool = False) -> QuantumCircuit:
        """The Qiskit circuit of one run, without measurements. Qubit j holds the encoding's bit j.

        Args:
            theta: Angles of shape (num_parameters,). Without them, the circuit has the symbols
                θ[j].
            lean: Whether to take the cheapest known circuit with the same probabilities. Its
                amplitudes may have other phases.

        Raises:
            InputError: The number of angles is wrong.
        """
        if theta is None:
            return self._built(ParameterVector("θ", self.num_parameters), lean)
        (angles,) = self._checked(torch.as_tensor(theta, dtype=torch.float64)[None])
        return self._built(angles.tolist(), lean)

    def probabilities(self, theta: Tensor) -> Tensor:
        """The probability p(t) of measuring each tour t, whatever the ancillas hold (Eq. 17).

        Args:
            theta: Floating-point angles of shape (runs, num_parameters).

        Returns:
            A differentiable tensor (runs, tours), with its columns in the order of `tours`.

        Raises:
            InputError: The angles have the wrong shape, or a type that the engine does not take.
        """
        return self.simulate(self._checked(theta))

    def expectation(self, theta: Tensor, values: Tensor | ArrayLike) -> Tensor:
        """The mean of any function of the tour, Σ p(t) values(t).

        Args:
            theta: Floating-point angles of shape (runs, num_parameters).
            values: A number for each tour, as a tensor or an array of shape (tours,), (1, tours) or
                (runs, tours).

        Returns:
            A differentiable tensor (runs,).

        Raises:
            InputError: The angles have the wrong shape, or a type that the engine does not take.
        """
        theta = self._checked(theta)
        values = values if isinstance(values, Tensor) else as_rows(values).to(theta)
        if self._has_own_simulation:
            return (self.probabilities(theta) * values).sum(dim=1)
        return self._simulation.expectation(theta, values, self._uses_kernel(theta))

    def energy(self, theta: Tensor) -> Tensor:
        """The mean tour length, E(θ) = Σ p(t) length(t) (Eq. 18).

        For a circuit that `leaves_the_tours`, it is the mean of the whole Hamiltonian.

        Args:
            theta: Floating-point angles of shape (runs, num_parameters).

        Returns:
            A differentiable tensor (runs,), in the unit of the distances.

        Raises:
            InputError: The angles have the wrong shape, or a type that the engine does not take.
        """
        theta = self._checked(theta)
        if self.leaves_the_tours and not self._has_own_simulation:
            simulation, energies = self._simulation_with_penalties
            return simulation.expectation(theta, energies.to(theta), self._uses_kernel(theta))
        return self.expectation(theta, torch.from_numpy(self.lengths)[None].to(theta))

    def bytes_needed(self, runs: int, precision: torch.dtype) -> int:
        """A generous estimate of the bytes of memory that one gradient takes.

        Args:
            runs: The number of runs side by side.
            precision: The type of the angles, such as `torch.float32`.
        """
        if not self._has_own_simulation:
            in_kernel = self.engine != "torch" and precision == torch.float32
            return self._simulation.bytes_needed(runs, precision, in_kernel)
        arrays = TAPED_ARRAYS_A_STEP * (1 + self.depth * self.instance.n)
        return arrays * runs * self._num_tours * precision.itemsize

    @property
    def _num_tours(self) -> int:
        return factorial(self.instance.n - 1)

    @property
    def _is_ours(self) -> bool:
        return type(self).__module__.startswith("vqtsp.")

    @property
    def _has_own_simulation(self) -> bool:
        return type(self).simulate is not Ansatz.simulate

    @cached_property
    def _simulation(self) -> Simulation:
        return of_the_tours(self._follow_the_gates(), self.encoding, self.instance.n)

    @cached_property
    def _simulation_with_penalties(self) -> tuple[Simulation, Tensor]:
        # Not `self.hamiltonian`, since a user's class may keep a scaled one under that name.
        operator = hamiltonian_of(self.encoding, self.instance, self.__weight)
        return of_the_energies(self._follow_the_gates(), operator)

    @property
    def _description(self) -> str:
        layers = f" at depth {self.depth}" if self.layered else ""
        return f"{type(self).__name__} on {self.instance.n} cities{layers}"

    def _follow_the_gates(self) -> Reached:
        symbols = ParameterVector("θ", self.num_parameters)
        try:
            circuit = self._built(symbols)
        except InputError as error:
            self._built([0.5] * len(symbols))  # if numbers fail too, the parameters are innocent
            raise InputError(
                f"{error}. `build` failed on Qiskit parameters: `theta` is a list of those, and no "
                "array. Each takes + - * / ** and NumPy's sin, cos, tan, exp and log"
            ) from error
        with blaming(f"{self._description}, {where(self.build)}"):
            return follow(circuit, symbols)

    def _built(self, theta: Sequence[Any], lean: bool = False) -> QuantumCircuit:
        data = self.encoding.num_qubits
        with blaming(self._description), naming_the_line():
            circuit = self.build_lean(theta) if lean else self.build(theta)
            if not isinstance(circuit, QuantumCircuit) or circuit.num_qubits < data:
                raise InputError(
                    f"`build` must return a QuantumCircuit that begins with the {data} qubits of "
                    f"{type(self.encoding).__name__}. For another layout, set `encoding_type`"
                )
            return as_measured(circuit, data)

    def _uses_kernel(self, theta: Tensor) -> bool:
        suits = theta.dtype == torch.float32 and theta.device.type == "cpu"
        if self.engine == "kernel" and not suits:
            raise InputError(
                f"the kernel takes float32 on the CPU, not {theta.dtype} on {theta.device}: "
                "use the engine 'torch'"
            )
        return suits and self.engine != "torch"

    def _checked(self, theta: Tensor) -> Tensor:
        theta = torch.as_tensor(theta)
        if theta.ndim != 2 or theta.shape[1] != self.num_parameters:
            raise InputError(
                f"theta must have shape (runs, {self.num_parameters}), not {tuple(theta.shape)}"
            )
        if not theta.is_floating_point():
            raise InputError(f"theta must hold floating-point numbers, not {theta.dtype}")
        return theta


def as_rows(values: Tensor | ArrayLike) -> Tensor:
    """A number for each tour, as a tensor with one row or with one for each run."""
    return torch.atleast_2d(values if isinstance(values, Tensor) else torch.tensor(values))


def find_ansatz(name: str) -> type[Ansatz]:
    """The class of an ansatz, which is built and called as `Ansatz` describes.

    Args:
        name: "swap", "onehot", "bubble", "insertion", "grover", "qaoa_onehot", "qaoa_binary",
            "classical_swap", or a module of yours that defines one subclass of `Ansatz`. The first
            seven always mean ours. Under any other name, your module comes first.

    Raises:
        InputError: There is no such ansatz, or it is incomplete.
    """
    return find_class(name, ANSATZES)


def own_options(family: type[Ansatz], names: Iterable[str]) -> list[str]:
    """Those of the names that are arguments which the family adds to those of `Ansatz`."""
    arguments, common = inspect.signature(family).parameters, set(SET_ELSEWHERE)
    if not family.leaves_the_tours and family.__init__ is Ansatz.__init__:
        common.add("penalty")  # which it would take, and never use
    takes_any = any(each.kind is each.VAR_KEYWORD for each in arguments.values())
    return [name for name in names if name not in common and (takes_any or name in arguments)]


def require_options(family: type[Ansatz], names: Iterable[str]) -> None:
    """Refuse any name that is not among the family's `own_options`."""
    for name in names:
        if name in SET_ELSEWHERE:
            raise InputError(f"ansatz_options: {name!r} is set elsewhere, so it cannot be set here")
        if not own_options(family, [name]):
            own = own_options(family, inspect.signature(family).parameters)
            raise InputError(
                f"ansatz_options: {family.__name__} has no option {name!r}. "
                f"It takes {', '.join(own) or 'none'}"
            )
