import numpy as np
import pytest
from hypothesis import settings

from vqtsp.problem.instance import Instance

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.fixture
def make_instance():
    def make(n, seed=0, symmetric=True):
        matrix = np.random.default_rng([n, seed]).integers(10, 51, (n, n))
        return Instance(np.triu(matrix) + np.triu(matrix).T if symmetric else matrix)

    return make
