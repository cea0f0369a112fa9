"""The source files that a stage or notebook imports, so that an edit reruns just its users."""

import ast
import json
import os
from collections.abc import Iterable
from functools import cache
from importlib.machinery import PathFinder
from pathlib import Path

from vqtsp.plugins import module_of
from vqtsp.project import CONFIG

PACKAGE = Path(__file__).resolve().parents[1]
DATA_FILES = {
    "vqtsp.paper.claims": CONFIG / "claims.yaml",
    "vqtsp.publishing.style": PACKAGE / "publishing" / "matplotlibrc",
}
# These import every module of a package by name, so no import statement shows them.
WHOLE_PACKAGES = {"vqtsp.readers.choose": "vqtsp.readers.layouts"}


def sources(*modules: str) -> list[str]:
    """The files of these modules, and of those that they import from this package or their own."""
    packages = {"vqtsp", *(module.partition(".")[0] for module in modules)}
    found: set[Path] = set()
    waiting = list(modules)
    while waiting:
        module = waiting.pop()
        path = _file_of(module) if module.partition(".")[0] in packages else None
        if path and path not in found:
            found.add(path)
            waiting += _imports_of(path)
            if package := WHOLE_PACKAGES.get(module):
                folder = PACKAGE.parent.joinpath(*package.split("."))
                waiting += [f"{package}.{file.stem}" for file in folder.glob("[!_]*.py")]
    found |= {data for module, data in DATA_FILES.items() if _file_of(module) in found}
    return sorted(map(short_path, found))


def notebook_sources(notebook: Path) -> list[str]:
    """The `sources` of all that a notebook imports from this package."""
    cells = json.loads(notebook.read_bytes())["cells"]
    code = ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]
    ours = [name for text in code for name in _imports(text) if name.startswith("vqtsp")]
    return sources(*ours)


def plugin_modules(package: str, names: Iterable[str]) -> list[str]:
    """Plugins are imported by name at run time, so no import statement shows them."""
    return [module_of(name, package) for name in names]


def short_path(path: Path) -> str:
    """A relative path where possible, so that a moved checkout reruns nothing."""
    return os.path.relpath(path) if path.is_relative_to(Path.cwd()) else str(path)


@cache
def _file_of(module: str) -> Path | None:
    """A module's file, found without importing anything."""
    top, *rest = module.split(".")
    spec = PathFinder.find_spec(top, [str(PACKAGE.parent)] if top == "vqtsp" else None)
    if spec is None:
        return None
    if not rest:
        return None if spec.submodule_search_locations else Path(str(spec.origin))
    folders = spec.submodule_search_locations or []
    files = (Path(folder, *rest).with_suffix(".py") for folder in folders)
    return next((path for path in files if path.is_file()), None)


@cache
def _imports_of(path: Path) -> list[str]:
    return _imports(path.read_text(encoding="utf-8"))


def _imports(code: str) -> list[str]:
    plain = "\n".join(line for line in code.splitlines() if not line.startswith(("%", "!")))
    names = []
    waiting: list[ast.AST] = [ast.parse(plain)]
    for node in waiting:
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and node.module:
            names += [node.module, *(f"{node.module}.{alias.name}" for alias in node.names)]
        # An expression holds no import, and most of a file is expressions.
        waiting += (each for each in ast.iter_child_nodes(node) if not isinstance(each, ast.expr))
    return names
