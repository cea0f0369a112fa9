"""Find an ansatz or an objective by name: a module of ours, or the user's own module.

The names in `RESERVED` always mean ours. Under any other name, a user's module that defines such a
class comes first, so that no module that we add can take over a name that is in use. A full name,
such as "vqtsp.ansatz.classical_swap", also always means ours.
"""

import inspect
import pkgutil
import sysconfig
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from typing import Any

from vqtsp.errors import InputError

ANSATZES, OBJECTIVES = "vqtsp.ansatz", "vqtsp.training.objectives"
BASES = {ANSATZES: "Ansatz", OBJECTIVES: "Objective"}  # each is in its package's module `base`
# What release 0.2 had. A name that is added here would shadow a user's module.
RESERVED = {
    ANSATZES: {"swap", "onehot", "bubble", "insertion", "grover", "qaoa_onehot", "qaoa_binary"},
    OBJECTIVES: {"energy", "cvar", "gibbs"},
}
NOT_THE_USERS = str(Path(__file__).parent), sysconfig.get_path("stdlib"), "<frozen", "<lambdify"


def module_of(name: str, package: str) -> str:
    """The module that a name stands for. Only a clash with a user's module imports any plugin."""
    if name in RESERVED[package] or (name in _modules(package) and not _plugins(name, package)):
        return f"{package}.{name}"
    return name


def builtin_name(name: str, package: str) -> str:
    """The short name of our module that `name` stands for, or "" if it stands for none."""
    folder, _, short = module_of(name, package).rpartition(".")
    return short if folder == package else ""


def usual_name(name: str, package: str) -> str:
    """The name itself, or for the full name of a module in `RESERVED` its short one."""
    short = name.removeprefix(f"{package}.")
    return short if short in RESERVED[package] else name


def find_class(name: str, package: str) -> Any:
    """The one subclass of the package's base class that the module of this name defines."""
    if not all(part.isidentifier() for part in name.split(".")):
        raise InputError(f"{name!r} is not the name of a module")
    classes = _plugins(module_of(name, package), package)
    if len(classes) != 1:
        known = [other for other in _modules(package) if _plugins(f"{package}.{other}", package)]
        known.sort(key=lambda other: other not in RESERVED[package])
        raise InputError(
            f"unknown {BASES[package].lower()} {name!r}: use {', '.join(known)}, "
            f"or a module of yours that defines one subclass of {BASES[package]}"
        )
    (found,) = classes
    if missing := sorted(found.__abstractmethods__):
        raise InputError(f"{found.__name__} must define {' and '.join(missing)}")
    return found


@contextmanager
def naming_the_line() -> Iterator[None]:
    """Turn an exception in a user's code into an `InputError` with their file and line."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        for frame in reversed(traceback.extract_tb(error.__traceback__)):
            if not (frame.filename.startswith(NOT_THE_USERS) or "-packages" in frame.filename):
                place = f"{frame.filename}, line {frame.lineno}, `{frame.line}`"
                raise InputError(f"{place}: {type(error).__name__}: {error}") from error
        raise


def where(function: Any) -> str:
    """For a fault in what a user's function returns, which has no line of its own."""
    code = inspect.unwrap(function).__code__
    return f"`{code.co_name}` in {code.co_filename}, line {code.co_firstlineno}"


def _modules(package: str) -> list[str]:
    return [found.name for found in pkgutil.iter_modules(import_module(package).__path__)]


def _plugins(name: str, package: str) -> list[Any]:
    """The subclasses of the package's base class that the module defines, if it exists."""
    try:
        module = import_module(name)
    except ModuleNotFoundError as error:
        if f"{name}.".startswith(f"{error.name}."):  # the module itself, or a package above it
            return []
        raise  # the module is there, and one of its own imports is missing
    base = getattr(import_module(f"{package}.base"), BASES[package])
    return [
        found
        for _, found in inspect.getmembers(module, inspect.isclass)
        if issubclass(found, base) and found is not base and found.__module__ == name
        if not (name.startswith("vqtsp.") and inspect.isabstract(found))  # what ours share
    ]
