"""The notebooks, and what each publishes, from the YAML files beside them."""

import json
from collections import Counter
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

from vqtsp.errors import InputError
from vqtsp.original.given import OriginalPlan
from vqtsp.project import PROJECT
from vqtsp.settings.base import Section, read_yaml
from vqtsp.settings.nmr import Device
from vqtsp.studies.shared import STUDIES

NOTEBOOKS = PROJECT / "notebooks"
FORMATS = {"figures": ("png", "pdf"), "supplementary": ("md", "csv", "tex")}
# The settings behind the data of each target's notebooks. An entry's `settings` adds to them.
SETTINGS_OF_TARGET = {
    "simulation": ["seed", "instances"],
    "nmr": ["seed", "instances.weights", "nmr"],
    "audit": ["seed", "instances", "training", "sweep", "audit"],
    "original": ["seed", "sweep", "original", "audit.multiverse"],
    "extensions": [
        "seed",
        "instances.weights",
        "sweep.starts",
        "extensions.first",
        "extensions.tuning_first",
        "extensions.count",
    ],
}


class Item(Section):
    """A published figure or table, and what it stands for in the paper."""

    path: str  # without a suffix, it stands for every format of its folder
    paper: str = ""
    caption: str
    verdict: str = ""  # the ledger's in brief, for the default configuration. A test holds it

    @property
    def files(self) -> list[str]:
        path = Path(self.path)
        return [self.path] if path.suffix else [f"{path}.{end}" for end in FORMATS[path.parts[0]]]

    @property
    def shown(self) -> str:
        """The file that the HTML report embeds."""
        first = Path(self.files[0])
        return f"results/html/{first.stem}.html" if first.suffix == ".md" else self.files[0]


class Notebook(Section):
    """A notebook that the rule render_NAME executes for a target."""

    name: str
    target: str
    items: list[Item]
    settings: list[str]  # the names of those that its data were made with
    place: int = 0  # among the studies

    @property
    def source(self) -> Path:
        return NOTEBOOKS / f"{self.name}.ipynb"

    @property
    def question(self) -> str:
        """Its title, which is the first line of its first cell."""
        first, *_ = json.loads(self.source.read_bytes())["cells"]
        return "".join(first["source"]).partition("\n")[0].removeprefix("# ")

    @property
    def files(self) -> list[str]:
        """Its figures and tables, its executed copy and its record."""
        own = [f"notebooks/executed/{self.name}.ipynb", f"supplementary/records/{self.name}.json"]
        return [*(file for item in self.items for file in item.files), *own]


def caption_file(results: Path, item: Item) -> Path:
    """Snakemake's report takes each caption from a file."""
    return results / "captions" / f"{item.path}.rst"


def _entry_of(study: str) -> dict[str, Any]:
    """A study's own file, in the form of an entry of catalogue.yaml."""
    entry = read_yaml(NOTEBOOKS / f"ext_{study}.yaml")
    settings = [f"extensions.{study}", *entry.get("settings", [])]
    return entry | {"name": f"ext_{study}", "target": "extensions", "settings": settings}


def _fields_of(name: str, device: Device) -> dict[str, object]:
    in_the_paper = f"Fig. {device.paper_figure}" if device.paper_figure else ""
    return {"figure": device.figure(name), "title": device.title or name, "paper": in_the_paper}


def catalogue(
    sizes: Collection[int], devices: Mapping[str, Device], original: OriginalPlan | None = None
) -> dict[str, Notebook]:
    """The notebooks by name, with their items for these sizes, devices and original data."""
    repeats: dict[str | None, list[dict[str, object]]] = {
        None: [{}],
        "size": [{"n": n, "table": number} for number, n in enumerate(sizes, start=1)],
        "device": [_fields_of(name, device) for name, device in devices.items()],
    }
    if original:
        whose: dict[str, object] = {"whose": original.given.whose}
        repeats |= {part: [whose] for part, is_given in original.parts().items() if is_given}
        repeats["their device"] = [_fields_of(n, devices[n]) | whose for n in original.devices]
    notebooks = {}
    studies = sorted(map(_entry_of, STUDIES), key=lambda entry: entry["place"])
    for entry in [*read_yaml(NOTEBOOKS / "catalogue.yaml"), *studies]:
        items = [
            {key: text.format(**fields) for key, text in item.items()}
            for item in entry["items"]
            for fields in repeats.get(item.pop("each", None), [])
        ]
        settings = [*SETTINGS_OF_TARGET[entry["target"]], *entry.get("settings", [])]
        if items:
            notebook = Notebook.parse(entry | {"items": items, "settings": settings})
            notebooks[notebook.name] = notebook
    paths = Counter(item.path for notebook in notebooks.values() for item in notebook.items)
    if twice := [path for path, count in paths.items() if count > 1]:
        raise InputError(f"nmr.devices: {', '.join(twice)} is taken, so rename that device")
    return notebooks
