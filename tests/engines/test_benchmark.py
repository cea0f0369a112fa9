"""The benchmark counts operations from the kernels' schedules, so it must follow their layout."""

import subprocess
import sys
from math import factorial

from vqtsp.project import PROJECT

# In a process of its own, since the benchmark pins the threads.
SCRIPT = """
from engines import DEPTH, FLOPS_A_PAIR, executed_flops
print(FLOPS_A_PAIR, DEPTH, executed_flops(5), executed_flops(10))
"""


def test_it_counts_the_operations_of_both_layouts():
    printed = subprocess.check_output([sys.executable, "-c", SCRIPT], cwd=PROJECT / "benchmarks")
    a_pair, depth, small, large = map(float, printed.split())

    def of_all_tours(n):
        return a_pair * depth * (n - 2) * factorial(n - 1) / 2

    assert small == of_all_tours(5)
    assert 0.8 * of_all_tours(10) < large < of_all_tours(10)  # the first layers skip most tours
