"""Random instances by the paper's rule: complete graphs with symmetric, uniform weights."""

import numpy as np

from vqtsp.problem.instance import Instance
from vqtsp.seeds import derive_seed
from vqtsp.settings.instances import Weights


def instance_seed(seed: int, n: int, index: int) -> int:
    """The seed that the supplement lists. It has 32 bits, so a spreadsheet keeps every digit."""
    return derive_seed(seed, "instance", n, index, bits=32)


def random_instance(n: int, seed: int, weights: Weights) -> Instance:
    """Fill the upper triangle, row by row, from `numpy.random.default_rng(seed)`."""
    rng = np.random.default_rng(seed)
    edges = n * (n - 1) // 2
    upper = np.zeros((n, n))
    upper[np.triu_indices(n, 1)] = (
        rng.integers(int(weights.low), int(weights.high), edges, endpoint=True)
        if weights.integer
        else rng.uniform(weights.low, weights.high, edges)
    )
    return Instance(upper + upper.T)
