"""The notebooks, what each reads and what it publishes, from notebooks/catalogue.yaml."""

from collections.abc import Collection
from pathlib import Path

from vqtsp.files import write_text
from vqtsp.project import PROJECT
from vqtsp.settings.base import Section, read_yaml

NOTEBOOKS = PROJECT / "notebooks"
FORMATS = {"figures": ("png", "pdf"), "supplementary": ("md", "csv", "tex")}


class Item(Section):
    path: str  # without a suffix, it stands for every format of its folder
    paper: str = ""
    caption: str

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
    name: str
    target: str
    reads: list[str]  # under results/
    items: list[Item]

    @property
    def source(self) -> Path:
        return NOTEBOOKS / f"{self.name}.ipynb"


def caption_file(results: Path, item: Item) -> Path:
    return results / "captions" / f"{item.path}.rst"


def write_captions(results: Path, notebooks: list[Notebook]) -> None:
    """Snakemake's report takes each caption from a file."""
    for item in (item for notebook in notebooks for item in notebook.items):
        write_text(caption_file(results, item), item.caption + "\n")


def catalogue(sizes: Collection[int]) -> list[Notebook]:
    """An entry that mentions {n} is repeated for each size, with {table} counting from 1."""
    fields = [{"n": n, "table": index + 1} for index, n in enumerate(sorted(sizes))]
    notebooks = []
    for entry in read_yaml(NOTEBOOKS / "catalogue.yaml"):
        reads = dict.fromkeys(path.format(**one) for path in entry["reads"] for one in fields)
        items = {
            item["path"].format(**one): {key: text.format(**one) for key, text in item.items()}
            for item in entry["items"]
            for one in fields
        }
        notebooks.append(Notebook.parse(entry | {"reads": [*reads], "items": [*items.values()]}))
    return notebooks
