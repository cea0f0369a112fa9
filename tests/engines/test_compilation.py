"""The kernel where it is compiled otherwise: for other CPUs, by several jobs, or with no cache."""

import json
import os
import platform
import subprocess
import sys

import pytest
import torch

from vqtsp import SwapAnsatz

SCRIPT = """
import json, sys, torch, vqtsp
matrix, angles = json.loads(sys.argv[1])
theta = torch.tensor(angles, requires_grad=True)
vqtsp.SwapAnsatz(vqtsp.Instance(matrix), 5, engine="kernel").energy(theta).sum().backward()
print(json.dumps(theta.grad.flatten().tolist()))
"""


@pytest.fixture
def gradients_agree(make_instance):
    instance = make_instance(6)
    theta = torch.linspace(-9, 9, 40, dtype=torch.float64).reshape(2, 20).requires_grad_()
    SwapAnsatz(instance, 5, engine="torch").energy(theta).sum().backward()
    command = [sys.executable, "-c", SCRIPT, json.dumps([instance.matrix.tolist(), theta.tolist()])]

    def check(jobs, **settings):
        environment = os.environ | {name: str(value) for name, value in settings.items()}
        running = [
            subprocess.Popen(command, env=environment, stdout=subprocess.PIPE) for _ in range(jobs)
        ]
        found = [json.loads(job.communicate()[0]) for job in running]
        return found == [pytest.approx(theta.grad.flatten().tolist(), abs=1e-3)] * jobs

    return check


@pytest.mark.skipif(platform.machine() != "x86_64", reason="names an x86 CPU")
def test_a_cpu_without_avx_or_fused_multiplication(gradients_agree, tmp_path):
    assert gradients_agree(
        1, NUMBA_CPU_NAME="x86-64", NUMBA_CPU_FEATURES="", VQTSP_CACHE_DIR=tmp_path
    )


def test_jobs_share_one_cache_and_survive_its_damage(gradients_agree, tmp_path):
    assert gradients_agree(3, VQTSP_CACHE_DIR=tmp_path)
    (compiled,) = tmp_path.rglob("*.nbc")
    compiled.write_bytes(b"torn")
    assert gradients_agree(1, VQTSP_CACHE_DIR=tmp_path)


AT_A_WIDTH = """
import sys, torch
from vqtsp.engines import compilation
compilation.has_avx512 = lambda: sys.argv[1] == "16"
from vqtsp.engines import lanes
from vqtsp.engines import swap_autograd
assert lanes.WIDTH == int(sys.argv[1])
found = {}
for paired in (False, True):
    theta = torch.linspace(-9, 9, 126).reshape(2, 63).requires_grad_()
    work = swap_autograd.layout(8, rotate_first=False, paired=paired)
    mean = swap_autograd.expectation(theta, torch.arange(work.tours)[None].cos(), work)
    found[paired] = mean.detach(), *torch.autograd.grad(mean.sum(), theta)
torch.save(found, sys.argv[2])
"""


def test_eight_lanes_and_sixteen_agree_on_any_cpu(tmp_path):
    def at(width):
        command = [sys.executable, "-c", AT_A_WIDTH, width, tmp_path / f"{width}.pt"]
        environment = os.environ | {"VQTSP_CACHE_DIR": str(tmp_path / width)}
        subprocess.run(command, env=environment, check=True)
        return torch.load(tmp_path / f"{width}.pt")

    narrow, wide = at("8"), at("16")
    torch.testing.assert_close(narrow[False], wide[False], atol=0, rtol=0)
    for paired in (narrow[True], wide[True]):  # sums over the lanes differ in their order
        torch.testing.assert_close(paired, wide[False], atol=1e-5, rtol=0)
