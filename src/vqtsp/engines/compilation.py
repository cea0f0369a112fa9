"""Compile kernels once a machine, through a cache that concurrent jobs can share.

Numba's own cache is not safe against simultaneous writers, and misses edits to the files that a
kernel calls into. Here each CPU and version of the sources has a folder of its own, with a lock.
"""

import hashlib
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
from filelock import FileLock
from numba.core.registry import cpu_target
from platformdirs import user_cache_path

_numba: Any = numba  # its declared types omit the options and settings used below
OPTIONS = {"nogil": True, "error_model": "numpy"}
# Helpers are only called from kernels, so they need no entry from Python, which is slow to compile.
helper = _numba.njit(forceinline=True, no_cpython_wrapper=True, no_cfunc_wrapper=True, **OPTIONS)


def has_avx512() -> bool:
    """Whether the CPU that kernels are compiled for has vectors of 16 float32 numbers."""
    *_, features = cpu_target.target_context.codegen().magic_tuple()
    return "+avx512f" in features


def cache_folder() -> Path:
    """The folder for this CPU, these versions of Numba and Python, and these sources."""
    target = cpu_target.target_context.codegen().magic_tuple()
    key = hashlib.sha256(f"{target} {numba.__version__} {sys.version}".encode())
    for source in sorted(Path(__file__).parent.glob("*.py")):
        key.update(source.read_bytes())
    root = os.environ.get("VQTSP_CACHE_DIR") or user_cache_path("vqtsp")
    return Path(root) / key.hexdigest()[:16]


def compile_kernel(function: Callable[..., Any], signature: Any) -> Any:
    """Load `function` from the cache, or compile it for `signature` and store it there."""
    folder = cache_folder()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with FileLock(folder / "lock"):
            previous, _numba.config.CACHE_DIR = _numba.config.CACHE_DIR, str(folder)
            try:
                return _numba.njit(signature, cache=True, **OPTIONS)(function)
            finally:
                _numba.config.CACHE_DIR = previous
    except Exception:
        # A read-only home, no locks or a damaged entry costs seconds. A real fault raises again.
        return _numba.njit(signature, **OPTIONS)(function)
