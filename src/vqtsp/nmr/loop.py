"""The paper's divide and conquer (section 2.4). Every trajectory, real or emulated, runs this.

The qubits are divided into subsystems, each with a small circuit of its own. At every iteration:

1. SPSA picks two probes, one on each side of the present angles.
2. Each subsystem's circuit is measured at both, and its readout error is mitigated.
3. The energy of the whole follows from those local distributions, by Eq. 23.
4. SPSA steps down the slope between the two energies.

Independent runs go side by side. A device has one.
"""

from collections.abc import Callable, Sequence

from numpy.typing import NDArray

from vqtsp.settings.nmr import NmrMethod
from vqtsp.training.spsa import spsa

# Step 2. From the names of some steps and their angles (steps, runs, size), it gives the
# subsystems' distributions (subsystems, steps, runs, 4).
Estimate = Callable[[list[str], NDArray], NDArray]
# Step 3. From those distributions, it gives the energies (steps, runs) in longest edges.
Energy = Callable[[NDArray], NDArray]


def divide_and_conquer(
    estimate: Estimate, energy: Energy, start: NDArray, seeds: Sequence[int], method: NmrMethod
) -> NDArray:
    """Minimise the energy from the angles `start` (runs, size), and give the final angles."""

    def measured_energies(iteration: int, probes: NDArray) -> NDArray:
        distributions = estimate([f"iteration {iteration}+", f"iteration {iteration}-"], probes)
        return energy(distributions)

    *_, final = spsa(measured_energies, start, seeds, method.gains, method.iterations)
    return final


def estimate_once(estimate: Estimate, step: str, theta: NDArray) -> NDArray:
    """The distributions (subsystems, runs, 4) at one set of angles (runs, size)."""
    return estimate([step], theta[None]).squeeze(axis=1)
