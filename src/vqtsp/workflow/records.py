"""What each notebook was run on: its parameters, its data, and the settings behind that data.

A record lies in supplementary/records/. The documents state their settings from these, and
`vqtsp audit` runs each notebook again from its own.
"""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, Literal

from vqtsp.errors import InputError
from vqtsp.publishing.checksums import Checksum
from vqtsp.settings.base import Section, with_paths
from vqtsp.settings.config import Config

Settings = dict[str, Any]  # by dotted names, such as "training.steps"


class Record(Section):
    version: Literal[1] = 1
    parameters: dict[str, Any]
    settings: Settings
    data: dict[str, Checksum]  # by their paths in supplementary/data/


def record_file(supplementary: Path, notebook: str) -> Path:
    return supplementary / "records" / f"{notebook}.json"


def read_record(path: Path) -> Record:
    try:
        return Record.model_validate_json(path.read_bytes())
    except (OSError, ValueError) as error:
        cause, *_ = str(error).splitlines()
        raise InputError(f"records/{path.name}: cannot be read ({cause})") from None


def stored_settings(config: Config, names: Iterable[str]) -> Settings:
    """The settings of these sections or dotted names. They hold no folder and no address."""
    private = {"nmr": {"devices": {"__all__": {"link", "recordings"}}}}
    without_folders = with_paths(config, lambda path: Path(path.name))
    values = without_folders.model_dump(mode="json", exclude=private)
    dotted: Settings = {}
    for section, inner in values.items():
        is_group = isinstance(inner, dict)
        dotted |= {f"{section}.{k}": v for k, v in inner.items()} if is_group else {section: inner}
    wanted = set(names)
    return {name: v for name, v in dotted.items() if {name, name.partition(".")[0]} & wanted}


def common_settings(records: dict[str, Record]) -> Settings:
    """All the settings in these records. `record_faults` says whether they agree."""
    return {name: value for each in records.values() for name, value in each.settings.items()}


def record_faults(supplementary: Path, records: dict[str, Record]) -> Iterator[str]:
    """Name each data file that is not as recorded, and each setting that the records differ in."""
    first_seen: dict[str, str] = {}
    checked = set()
    for notebook, record in records.items():
        for name, checksum in record.data.items():
            if (name, checksum) not in checked:
                checked.add((name, checksum))
                if fault := checksum.fault_in(supplementary / "data" / name):
                    yield f"data/{name}{fault}"
        for name, value in record.settings.items():
            other = first_seen.setdefault(name, notebook)
            if records[other].settings[name] != value:
                yield (
                    f"records/{notebook}.json: its data was made with another {name} than that of "
                    f"{other}. Run the workflow for both"
                )
