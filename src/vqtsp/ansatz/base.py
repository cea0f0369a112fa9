"""What the trainer, the sweep and the plots need from a family of circuits."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property
from numbers import Integral
from typing import Any, ClassVar

import torch
from numpy.typing import ArrayLike, NDArray
from qiskit import QuantumCircuit
from qiskit.circuit import ParameterVector
from torch import Tensor

from vqtsp.encoding.base import Encoding
from vqtsp.encoding.binary import BinaryEncoding
from vqtsp.errors import InputError
from vqtsp.plugins import find_class
from vqtsp.problem.instance import Instance
from vqtsp.problem.tours import all_tours, require_enumerable

ENGINES = ("auto", "kernel", "torch")


class Ansatz(ABC):
    """A circuit whose outcomes are all tours, with a simulation over those tours alone.

    A family defines `num_parameters`, `build` and `simulate`. It may ignore `engine` and
    `rotate_first` if it has only one simulation and one order of gates.
    """

    layered: ClassVar[bool] = True  # False: the circuit has no depth to choose, and `depth` is 0
    reads_distances: ClassVar[bool] = True  # False lets runs on several instances share a batch
    encoding_type: ClassVar[type[Encoding]] = BinaryEncoding

    def __init__(
        self,
        instance: Instance,
        depth: int | None = None,
        *,
        engine: str = "auto",
        rotate_first: bool = False,
    ) -> None:
        if not isinstance(instance, Instance):
            raise InputError("the first argument must be an Instance: pass Instance(matrix)")
        require_enumerable(instance.n)
        if depth is None:
            depth = instance.n - 1 if self.layered else 0
        if self.layered and (not isinstance(depth, Integral) or depth < 1):
            raise InputError(f"depth must be a whole number of at least 1, not {depth!r}")
        if depth and not self.layered:
            raise InputError(f"{type(self).__name__} has no layers, so it takes no depth")
        if engine not in ENGINES:
            raise InputError(f"unknown engine {engine!r}: use {', '.join(ENGINES)}")
        self.instance = instance
        self.depth = int(depth)
        self.engine = engine
        self.rotate_first = bool(rotate_first)
        self.encoding: Any = self.encoding_type(instance.n)

    @property
    @abstractmethod
    def num_parameters(self) -> int: ...

    @abstractmethod
    def build(self, theta: Sequence[Any]) -> QuantumCircuit:
        """The gates, for numbers or symbols. The encoding's qubits come first, ancillas last."""

    @abstractmethod
    def simulate(self, theta: Tensor) -> Tensor:
        """`probabilities`, for angles that have been checked."""

    @property
    def tours(self) -> NDArray:
        """The (n-1)! tours, one a row from city 0, in lexicographic order."""
        return all_tours(self.instance.n)

    @cached_property
    def lengths(self) -> NDArray:
        return self.instance.lengths(self.tours)

    def circuit(self, theta: ArrayLike | None = None) -> QuantumCircuit:
        """The gate-level circuit at one run's angles, or with symbolic ones."""
        if theta is None:
            return self.build(ParameterVector("θ", self.num_parameters))
        angles = torch.as_tensor(theta, dtype=torch.float64)
        return self.build(self._checked(angles[None])[0].tolist())

    def probabilities(self, theta: Tensor) -> Tensor:
        """Angles (runs, num_parameters) to each tour's probability (runs, tours)."""
        return self.simulate(self._checked(theta))

    def expectation(self, theta: Tensor, values: Tensor) -> Tensor:
        """Each run's mean of `values`, which is (1, tours) or (runs, tours)."""
        return (self.probabilities(theta) * values).sum(dim=1)

    def energy(self, theta: Tensor) -> Tensor:
        """Each run's mean tour length (Eq. 18), differentiable in the angles."""
        theta = self._checked(theta)
        return self.expectation(theta, torch.from_numpy(self.lengths)[None].to(theta))

    def bytes_needed(self, runs: int, precision: torch.dtype) -> int:
        """A generous estimate of the memory for one gradient of so many runs."""
        return 6 * runs * len(self.tours) * precision.itemsize * (1 + self.depth * self.instance.n)

    def _checked(self, theta: Tensor) -> Tensor:
        theta = torch.as_tensor(theta)
        if theta.ndim != 2 or theta.shape[1] != self.num_parameters:
            raise InputError(
                f"theta must have shape (runs, {self.num_parameters}), not {tuple(theta.shape)}"
            )
        if not theta.is_floating_point():
            raise InputError(f"theta must hold floating-point numbers, not {theta.dtype}")
        return theta


def find_ansatz(name: str) -> type[Ansatz]:
    return find_class(name, Ansatz, "vqtsp.ansatz")
