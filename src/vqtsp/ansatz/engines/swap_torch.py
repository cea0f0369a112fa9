"""The swap ansatz in plain Torch: any precision and device, but a tape that grows with depth."""

from functools import lru_cache

import torch
from torch import Tensor

from vqtsp.problem.tours import all_tours, tour_indices


def probabilities(theta: Tensor, positions: int, rotate_first: bool) -> Tensor:
    partners = _partners(positions).to(theta.device)
    # Runs lie along the last axis, so that an exchange moves whole rows.
    zero = theta.new_zeros((partners.shape[1], len(theta)))
    one = torch.zeros_like(zero)
    zero[0] = 1
    for step, (cos, sin) in enumerate(zip(theta.T.cos(), theta.T.sin(), strict=True)):
        partner = partners[step % len(partners)]
        if not rotate_first:
            one = one.index_select(0, partner)
        zero, one = cos * zero - sin * one, sin * zero + cos * one
        if rotate_first:
            one = one.index_select(0, partner)
    return (zero * zero + one * one).T.contiguous()


@lru_cache(maxsize=4)
def _partners(positions: int) -> Tensor:
    """Found by exchanging cities, not by the kernel's arithmetic, so each checks the other."""
    tours = all_tours(positions + 1)
    rows = []
    for i in range(1, positions):
        exchanged = tours.copy()
        exchanged[:, [i, i + 1]] = tours[:, [i + 1, i]]
        rows.append(torch.from_numpy(tour_indices(exchanged)))
    return torch.stack(rows)
