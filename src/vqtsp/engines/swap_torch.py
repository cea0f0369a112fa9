"""The swap ansatz in plain Torch: any precision and device, but a tape that grows with depth.

The state is two real arrays (runs, tours): `zero` has the ancilla at 0, and `one` has it at 1.
"""

from functools import lru_cache

import torch
from torch import Tensor

from vqtsp.problem.tours import all_tours, tour_indices


def probabilities(theta: Tensor, positions: int, rotate_first: bool) -> Tensor:
    partners = tour_partners(positions).to(theta.device)
    # A run is a row, because Torch sums a column in an order that depends on the batch.
    zero = theta.new_zeros((len(theta), partners.shape[1]))
    one = torch.zeros_like(zero)
    zero[:, 0] = 1
    angles = theta.T[:, :, None]
    for step, (cos, sin) in enumerate(zip(angles.cos(), angles.sin(), strict=True)):
        partner = partners[step % len(partners)].expand_as(one)
        if not rotate_first:
            one = one.gather(1, partner)
        zero, one = cos * zero - sin * one, sin * zero + cos * one
        if rotate_first:
            one = one.gather(1, partner)
    return zero * zero + one * one


@lru_cache(maxsize=4)
def tour_partners(positions: int) -> Tensor:
    """For each block and tour, the index of the tour that the block exchanges it with.

    This exchanges cities, where the kernel uses arithmetic, so each checks the other.
    """
    tours = all_tours(positions + 1)
    rows = []
    for i in range(1, positions):
        exchanged = tours.copy()
        exchanged[:, [i, i + 1]] = tours[:, [i + 1, i]]
        rows.append(torch.from_numpy(tour_indices(exchanged)))
    return torch.stack(rows)
