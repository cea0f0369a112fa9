"""Compile kernels once a machine, through a cache that concurrent jobs can share.

Numba's own cache is not safe against simultaneous writers, and misses edits to the files that a
kernel calls into. Here each CPU and version of the sources has a folder of its own, with a lock.
"""

import hashlib
import os
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, wraps
from pathlib import Path
from typing import Any, Self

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
    for source in sorted(Path(__file__).parent.rglob("*.py")):
        key.update(source.read_bytes())
    root = os.environ.get("VQTSP_CACHE_DIR") or user_cache_path("vqtsp")
    return Path(root) / key.hexdigest()[:16]


class Locator:
    """Tells Numba where a kernel is cached.

    Its own locators go by the path of the sources, so each clone and install would compile again.
    """

    def __init__(self, function: Callable[..., Any], file: str) -> None:
        self._py_file, self._line = file, function.__code__.co_firstlineno
        self._folder = _numba.config.CACHE_DIR

    @classmethod
    def from_function(cls, function: Callable[..., Any], file: str) -> Self:
        return cls(function, file)

    def get_cache_path(self) -> str:
        return self._folder

    def ensure_cache_path(self) -> None:
        """`compile_kernel` has made the folder."""

    def get_source_stamp(self) -> bytes:
        return hashlib.sha256(Path(self._py_file).read_bytes()).digest()

    def get_disambiguator(self) -> str:
        return str(self._line)


@contextmanager
def _caching_in(folder: Path) -> Iterator[None]:
    """Change Numba's settings only for a moment, since the user's own code shares them."""
    config = _numba.config
    # Numba 0.61 has no choice of locator, and keeps a subfolder for each path of the sources.
    previous = config.CACHE_DIR, getattr(config, "CACHE_LOCATOR_CLASSES", "")
    config.CACHE_DIR, config.CACHE_LOCATOR_CLASSES = str(folder), f"{__name__}.Locator"
    try:
        yield
    finally:
        config.CACHE_DIR, config.CACHE_LOCATOR_CLASSES = previous


def compile_kernel(function: Callable[..., Any], signature: Any) -> Any:
    """Load `function` from the cache, or compile it for `signature` and store it there."""
    try:
        folder = cache_folder()
        folder.mkdir(parents=True, exist_ok=True)
        with FileLock(folder / "lock"), _caching_in(folder):
            return _numba.njit(signature, cache=True, **OPTIONS)(function)
    except Exception:
        # No usable home, no locks or a damaged entry costs seconds. A real fault raises again.
        return _numba.njit(signature, **OPTIONS)(function)


def compiled(*argument_types: Any) -> Callable[..., Any]:
    """Mark a kernel. It goes through `compile_kernel` on its first call, in one thread only."""

    def decorate(function: Callable[..., Any]) -> Callable[..., Any]:
        compile_once = cache(lambda: compile_kernel(function, argument_types))
        lock = threading.Lock()

        @wraps(function)
        def call(*arguments: Any) -> Any:
            with lock:
                kernel = compile_once()
            return kernel(*arguments)

        return call

    return decorate
