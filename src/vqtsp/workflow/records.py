"""What each notebook was run on: its parameters, its data, and the settings behind that data.

A record lies in supplementary/records/. The documents state their settings from these, and
`vqtsp audit` runs each notebook again from its own.
"""

import hashlib
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, Literal

from vqtsp.errors import InputError
from vqtsp.settings.base import Section, Whole, with_paths
from vqtsp.settings.config import Config, load_config
from vqtsp.training.objectives.base import make_objective

PRIME = 2**53 - 111  # the largest that every reader of JSON keeps exact
LONGEST_VALUE = 80  # characters, of a changed setting that is spelt out
Settings = dict[str, Any]  # by dotted names, such as "training.steps"


class Checksum(Section):
    """A checksum of a text file that can also say which line was changed, if only one was.

    With h the hash of line number k, it holds the sums of h and of k·h. Changing one line adds some
    d to the first sum and k·d to the second, so their quotient is k. It guards against slips, and
    not against a forger, who could write it anew: only training again does that.
    """

    lines: Whole
    plain: Whole
    weighted: Whole

    @classmethod
    def of(cls, path: Path) -> "Checksum":
        """Line ends do not count, since git may change them."""
        lines = path.read_bytes().splitlines()
        hashes = [int.from_bytes(hashlib.blake2b(line, digest_size=8).digest()) for line in lines]
        weighted = sum(number * each for number, each in enumerate(hashes, start=1))
        return cls(lines=len(lines), plain=sum(hashes) % PRIME, weighted=weighted % PRIME)

    def fault_in(self, path: Path) -> str | None:
        """How the file departs from this checksum, as text that continues its name."""
        if not path.is_file():
            return ": the file is missing"
        found = self.of(path)
        if found == self:
            return None
        if found.lines != self.lines:
            return f": it has {found.lines} lines, and was written with {self.lines}"
        if change := (found.plain - self.plain) % PRIME:
            line = (found.weighted - self.weighted) * pow(change, -1, PRIME) % PRIME
            if 1 <= line <= self.lines:
                place = f"line {line}" if path.suffix != ".csv" else f"row {line - 1}"
                return f", {place.replace('row 0', 'header')}: changed since it was written"
        return ": several lines were changed since it was written"


class Record(Section):
    version: Literal[1, 2] = 2  # from 2 on, the verdicts follow the present rules
    parameters: dict[str, Any]
    settings: Settings
    data: dict[str, Checksum]  # by their paths in supplementary/data/


def read_record(supplementary: Path, notebook: str) -> Record:
    path = supplementary / "records" / f"{notebook}.json"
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


def changed_settings(config: Config, names: list[str]) -> list[str]:
    """Those of the `stored_settings` that depart from the defaults, each as "name: value"."""
    own, usual = (_leaves(stored_settings(each, names)) for each in (config, load_config()))
    changes = {name: value for name, value in own.items() if value != usual.get(name)}
    if any(name.startswith("training.objective") for name in changes):
        others = {k: v for k, v in changes.items() if not k.startswith("training.objective")}
        changes = {"training.objective": make_objective(config.training)} | others
    brief = {k: "another list" if len(str(v)) > LONGEST_VALUE else v for k, v in changes.items()}
    return [f"{name}: {value}".replace("weights.kind", "kind") for name, value in brief.items()]


def _leaves(settings: Settings) -> Settings:
    """With the settings of inner groups under dotted names too."""
    found: Settings = {}
    for name, value in settings.items():
        inner = _leaves(value) if isinstance(value, dict) else None
        found |= {name: value} if inner is None else {f"{name}.{k}": v for k, v in inner.items()}
    return found


def common_settings(records: dict[str, Record]) -> Settings:
    """All the settings in these records. `record_faults` says whether they agree."""
    return {name: value for each in records.values() for name, value in each.settings.items()}


def record_faults(supplementary: Path, records: dict[str, Record]) -> Iterator[str]:
    """Name each data file that is not as recorded, and each setting that the records differ in."""
    recorded = (pair for record in records.values() for pair in record.data.items())
    for name, checksum in dict.fromkeys(recorded):  # several notebooks read the same file
        if fault := checksum.fault_in(supplementary / "data" / name):
            yield f"data/{name}{fault}"
    first_seen: dict[str, str] = {}
    for notebook, record in records.items():
        for name, value in record.settings.items():
            other = first_seen.setdefault(name, notebook)
            if records[other].settings[name] != value:
                yield (
                    f"records/{notebook}.json: its data was made with another {name} than that of "
                    f"{other}. Run the workflow for both"
                )
