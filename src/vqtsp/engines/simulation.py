"""Run a compiled circuit on a batch of angles, in its kernel or in Torch."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import torch
from numpy.typing import NDArray
from qiskit.quantum_info import SparsePauliOp
from torch import Tensor

from vqtsp.encoding.base import Encoding
from vqtsp.engines import autograd, program_kernel
from vqtsp.engines.lanes import WIDTH
from vqtsp.engines.program import NO_OUTCOME, Program, make_program, probabilities_in_torch
from vqtsp.engines.reached_states import Reached
from vqtsp.problem.tours import all_tours, tour_indices

TAPED_NUMBERS_A_PAIR = 8  # a bound on what Torch keeps of each pair of rows that it rotates


@dataclass(frozen=True)
class Simulation:
    """A program with so many outcomes. `columns` extends θ to what its angles refer to."""

    program: Program
    outcomes: int
    columns: Callable[[Tensor], Tensor] = lambda theta: theta

    def probabilities(self, theta: Tensor, in_kernel: bool) -> Tensor:
        """Of shape (runs, outcomes)."""
        if in_kernel:
            return autograd.probabilities(self.columns(theta), self._layout())
        return probabilities_in_torch(self.columns(theta), self.program, self.outcomes)

    def expectation(self, theta: Tensor, values: Tensor, in_kernel: bool) -> Tensor:
        """Each run's mean of `values`, which has one row for all runs or one for each."""
        fits_kernel = values.shape in ((1, self.outcomes), (len(theta), self.outcomes))
        if in_kernel and fits_kernel and not values.requires_grad:
            return autograd.expectation(self.columns(theta), values.to(theta), self._layout())
        return (self.probabilities(theta, in_kernel) * values).sum(dim=1)

    def bytes_needed(self, runs: int, precision: torch.dtype, in_kernel: bool) -> int:
        """For the state and its adjoint, or else the tape, and three copies of the outcomes."""
        rows, pairs = len(self.program.outcome_of_row), int(np.diff(self.program.spans).sum())
        state = 2 * rows * WIDTH if in_kernel else (2 * rows + TAPED_NUMBERS_A_PAIR * pairs) * runs
        return (state + 3 * runs * self.outcomes) * precision.itemsize

    def _layout(self) -> autograd.Layout:
        amplitudes = len(self.program.outcome_of_row) * WIDTH
        return autograd.Layout(program_kernel, self.program, self.outcomes, amplitudes)


def of_the_tours(reached: Reached, encoding: Encoding) -> Simulation:
    """The simulation whose outcomes are `all_tours`, whatever the ancillas hold."""
    bits, string_of_row = _strings(reached, encoding.num_qubits)
    decoded = [encoding.decode(string) for string in bits.tolist()]
    tours = np.array([tour for tour in decoded if tour is not None]).reshape(-1, encoding.n)
    tour_of_string = np.full(len(bits), NO_OUTCOME)
    tour_of_string[[tour is not None for tour in decoded]] = tour_indices(tours)
    return _simulation(reached, tour_of_string[string_of_row], len(all_tours(encoding.n)))


def of_the_energies(reached: Reached, hamiltonian: SparsePauliOp) -> tuple[Simulation, Tensor]:
    """The simulation whose outcomes are all the strings reached, and the energy of each."""
    bits, string_of_row = _strings(reached, hamiltonian.num_qubits)
    energies = np.zeros(len(bits))
    for _, qubits, weight in hamiltonian.to_sparse_list():  # each term is a product of Z
        energies += weight.real * (-1.0) ** bits[:, qubits].sum(axis=1)
    return _simulation(reached, string_of_row, len(bits)), torch.from_numpy(energies)[None]


def _strings(reached: Reached, qubits: int) -> tuple[NDArray, NDArray]:
    """The distinct strings on the first qubits, as rows of bits, and which each state holds."""
    strings, string_of_row = np.unique(reached.states % 2**qubits, return_inverse=True)
    bits = np.column_stack([(strings >> qubit & 1).astype(np.int8) for qubit in range(qubits)])
    return bits, string_of_row


def _simulation(reached: Reached, outcomes_of_rows: NDArray, outcomes: int) -> Simulation:
    outcome_of_row = np.full(reached.row_count, NO_OUTCOME)
    outcome_of_row[reached.rows] = outcomes_of_rows
    program = make_program(reached.rotations, outcome_of_row)
    return Simulation(program, outcomes, reached.angles.columns)
