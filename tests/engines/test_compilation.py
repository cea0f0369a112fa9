"""The kernel where it is compiled otherwise: for other CPUs, by several jobs, or with no cache."""

import json
import os
import platform
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import numba
import pytest
import torch

from vqtsp import SwapAnsatz
from vqtsp.engines import compilation
from vqtsp.engines.compilation import cache_folder
from vqtsp.engines.lanes import WIDTH

SCRIPT = """
import json, sys, torch, vqtsp
matrix, angles = json.loads(sys.argv[1])
theta = torch.tensor(angles, requires_grad=True)
vqtsp.SwapAnsatz(vqtsp.Instance(matrix), 5, engine="kernel").energy(theta).sum().backward()
print(json.dumps(theta.grad.flatten().tolist()))
"""


@pytest.mark.skipif(platform.machine() != "x86_64", reason="names an x86 CPU")
@pytest.mark.slow
def test_a_cpu_without_avx_or_fused_multiplication(make_instance):
    instance = make_instance(6)
    theta = torch.linspace(-9, 9, 40, dtype=torch.float64).reshape(2, 20).requires_grad_()
    SwapAnsatz(instance, 5, engine="torch").energy(theta).sum().backward()
    command = [sys.executable, "-c", SCRIPT, json.dumps([instance.matrix.tolist(), theta.tolist()])]
    # The usual cache serves, since it has a folder for each CPU.
    environment = os.environ | {"NUMBA_CPU_NAME": "x86-64", "NUMBA_CPU_FEATURES": ""}
    found = json.loads(subprocess.check_output(command, env=environment))
    assert found == pytest.approx(theta.grad.flatten().tolist(), abs=1e-3)


def test_a_kernel_compiles_on_its_first_call_and_once_for_all_threads(monkeypatch):
    signatures = []

    def slowly(function, signature):
        signatures.append(signature)
        time.sleep(0.05)
        return function

    monkeypatch.setattr(compilation, "compile_kernel", slowly)
    square = compilation.compiled(numba.int64)(lambda x: x * x)
    assert signatures == []
    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(square, [1, 2, 3])) == [1, 4, 9]
    assert signatures == [(numba.int64,)]


# The cache treats all kernels alike, and this one compiles at once.
TINY = """
from vqtsp.engines.compilation import compile_kernel
def square(x):
    return x * x
kernel = compile_kernel(square, "i8(i8)")
print(kernel(7), "loaded" if kernel.stats.cache_hits else "compiled")
"""


@pytest.fixture
def run_jobs(tmp_path):
    """Run the tiny kernel from a folder in so many jobs at once, and give what they printed."""

    def run(jobs, folder="sources"):
        script = tmp_path / folder / "tiny.py"
        if not script.exists():
            script.parent.mkdir()
            script.write_text(TINY)
        environment = os.environ | {"VQTSP_CACHE_DIR": str(tmp_path / "cache")}
        options = {"env": environment, "stdout": subprocess.PIPE, "text": True}
        running = [subprocess.Popen([sys.executable, script], **options) for _ in range(jobs)]
        return sorted(job.communicate()[0].strip() for job in running)

    return run


@pytest.mark.slow
def test_jobs_share_one_cache_and_survive_its_damage(run_jobs, tmp_path):
    assert run_jobs(3) == ["49 compiled", "49 loaded", "49 loaded"]
    (compiled,) = tmp_path.rglob("*.nbc")
    compiled.write_bytes(b"torn")
    assert run_jobs(1) == ["49 compiled"]


@pytest.mark.slow
@pytest.mark.skipif(numba.version_info.short < (0, 62), reason="has no choice of locator")
def test_a_copy_of_the_sources_compiles_nothing_again(run_jobs):
    assert run_jobs(1) + run_jobs(1, "a copy") == ["49 compiled", "49 loaded"]


AT_A_WIDTH = """
import sys, torch
from vqtsp.engines import compilation
compilation.has_avx512 = lambda: sys.argv[1] == "16"
from vqtsp.engines import lanes
from vqtsp.engines import autograd
from vqtsp.engines.swap.paired import layout
assert lanes.WIDTH == int(sys.argv[1])
found = {}
for paired in (False, True):
    theta = torch.linspace(-9, 9, 126).reshape(2, 63).requires_grad_()
    work = layout(8, rotate_first=False, paired=paired)
    mean = autograd.expectation(theta, torch.arange(work.outcomes)[None].cos(), work)
    found[paired] = mean.detach(), *torch.autograd.grad(mean.sum(), theta)
torch.save(found, sys.argv[2])
"""


@pytest.mark.slow
def test_eight_lanes_and_sixteen_agree_on_any_cpu(tmp_path):
    def at(width):
        command = [sys.executable, "-c", AT_A_WIDTH, width, tmp_path / f"{width}.pt"]
        environment = dict(os.environ)
        if int(width) != WIDTH:  # the cache cannot tell a forced width from this CPU's own
            environment["VQTSP_CACHE_DIR"] = str(cache_folder() / f"{width}-lanes")
        subprocess.run(command, env=environment, check=True)
        return torch.load(tmp_path / f"{width}.pt")

    narrow, wide = at("8"), at("16")
    torch.testing.assert_close(narrow[False], wide[False], atol=0, rtol=0)
    for paired in (narrow[True], wide[True]):  # sums over the lanes differ in their order
        torch.testing.assert_close(paired, wide[False], atol=1e-5, rtol=0)
