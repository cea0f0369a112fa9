"""The source files that a stage or notebook imports, so that an edit reruns just its users."""

import ast
import json
import os
import re
import sysconfig
from collections.abc import Iterable
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import vqtsp
from vqtsp.plugins import module_of
from vqtsp.project import CONFIG
from vqtsp.settings.config import DEFAULT_FILES

PACKAGE = Path(__file__).resolve().parents[1]
# The files that are read by whoever imports this name.
DATA_FILES = {
    "vqtsp.paper.claims": [CONFIG / "claims.yaml"],
    "vqtsp.publishing.style": [PACKAGE / "publishing" / "matplotlibrc"],
    "vqtsp.settings.config.load_config": DEFAULT_FILES,
}
OUR_IMPORTS = re.compile(rb"^ *(from vqtsp\S* import (?:\([^)]*\)|.*))", re.MULTILINE)


@cache
def sources(*modules: str, unused: tuple[str, ...] = ()) -> list[str]:
    """The files of these modules, and of all that they import from anywhere but a library.

    `unused` names modules that are imported only inside functions which the job will not call.
    """
    packages = set(map(_top, modules))  # a plug-in may be installed like a library
    names = list(modules)
    for module in names:  # which grows meanwhile
        if module not in unused:
            new = set(_imports_of(module)).difference(names)
            names += [name for name in new if _top(name) in packages or not _is_library(_top(name))]
    code = {path for path in map(_file_of, {*names} - {*unused}) if path}
    data = {path for name in names for path in DATA_FILES.get(name, [])}
    return sorted(map(str, code | data))


def notebook_sources(notebook: Path) -> list[str]:
    """The `sources` of all that a notebook imports from anywhere but a library."""
    cells = json.loads(notebook.read_bytes())["cells"]
    texts = ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]
    lines = [line for text in texts for line in text.splitlines()]
    code = "\n".join(line for line in lines if not line.startswith(("%", "!")))
    names = _imports(code.encode(), package="")
    return sources(*(name for name in names if not _is_library(_top(name))))


def plugin_modules(package: str, names: Iterable[str]) -> list[str]:
    """Plugins are imported by name at run time, so no import statement shows them."""
    return [module_of(name, package) for name in names]


def short_path(path: Path) -> str:
    """A relative path where possible, which is shorter in a log."""
    return os.path.relpath(path) if path.is_relative_to(Path.cwd()) else str(path)


def _top(module: str) -> str:
    return module.partition(".")[0]


@cache
def _places(top: str) -> list[Path]:
    """The file of a top-level module, or the folders of a package. Nothing is imported."""
    if top == "vqtsp":
        return [PACKAGE]
    try:
        spec = find_spec(top)
    except ValueError:  # as for __main__
        return []
    if spec is None:
        return []
    file = [spec.origin] if spec.has_location and spec.origin else []
    return [Path(place).absolute() for place in spec.submodule_search_locations or file]


@cache
def _is_library(top: str) -> bool:
    """Whether it is not ours, and comes with Python, was installed, or is not to be found."""
    standard = Path(sysconfig.get_path("stdlib"))
    return top != "vqtsp" and all(
        place.is_relative_to(standard) or {"site-packages", "dist-packages"} & {*place.parts}
        for place in _places(top)
    )


@cache
def _file_of(module: str) -> Path | None:
    top, *rest = module.split(".")
    for place in _places(top):
        path = place.joinpath(*rest)
        files = [path.with_suffix(".py") if rest else path]
        if top != "vqtsp":  # our own hold no code that a result depends on
            files.insert(0, path / "__init__.py")
        if file := next((file for file in files if file.is_file()), None):
            return file
    return None


@cache
def _imports_of(module: str) -> list[str]:
    """All that importing the module may import, with the package that holds it."""
    parent, path = module.rpartition(".")[0], _file_of(module)
    names = [parent] if parent else []
    if path and path.suffix == ".py":
        code = path.read_bytes()
        if _top(module) == "vqtsp":  # parsing these whole would take a quarter of a dry run
            code = b"\n".join(OUR_IMPORTS.findall(code))
        names += _imports(code, module if path.stem == "__init__" else parent)
    return names


def _imports(code: bytes, package: str) -> list[str]:
    names = []
    nodes = list(ast.walk(ast.parse(code)))
    for node in nodes:
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            above = package.rsplit(".", node.level - 1)[0] if node.level else ""
            if module := ".".join(filter(None, [above, node.module])):
                names += [module, *(f"{module}.{alias.name}" for alias in node.names)]
    if "vqtsp" in names:  # whose public names are imported on first use
        used = {node.attr for node in nodes if isinstance(node, ast.Attribute)}
        used |= {name.removeprefix("vqtsp.") for name in names}
        names += [f"vqtsp.{home}" for name, home in vqtsp._MODULES.items() if name in used]
    return names
