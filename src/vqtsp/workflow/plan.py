"""From a configuration to its folder, its instances and its sweep."""

import hashlib
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from vqtsp.errors import InputError
from vqtsp.experiments.user_instances import read_file
from vqtsp.settings.config import Config, load_config
from vqtsp.settings.instances import InstanceOrigin, InstanceSet
from vqtsp.settings.reading import InstanceFile
from vqtsp.settings.studies import Circuits, Variant
from vqtsp.settings.task import Task


class Plan:
    def __init__(
        self, values: Mapping[str, Any], files: Sequence[str | Path] = (), base: Path | None = None
    ) -> None:
        """`files` are the configuration files that the user named, from the folder `base`."""
        self.config = Config.parse(values)
        if base and base.resolve() != Path.cwd():
            self.config = _anchored(self.config, base)
        self.root = _output_folder(self.config, [Path(file) for file in files])
        self.results = self.root / "results"
        self.files: dict[int, list[InstanceFile]] = {}
        for file in self.config.instances.files:
            self.files.setdefault(read_file(file).n, []).append(file)
        self.instances = {
            n: self._instances(n) for n in sorted(self.files or self.config.instances.sizes)
        }
        sweep, largest = self.config.sweep, max(self.instances)
        if not all(sweep.depths(name, largest) for name in sweep.ansatzes):
            raise InputError(
                f"sweep.max_depth is {sweep.max_depth}, but the sweep over {largest} cities "
                f"starts at depth {largest - 1}"
            )

    def _instances(self, n: int) -> InstanceSet:
        chosen = self.config.instances
        generated = InstanceSet(
            n=n, seed=self.config.seed, weights=chosen.weights, count=chosen.count
        )
        stored = self.results / "instances" / f"n{n}.json"
        return generated.but(count=len(self.files[n]), stored=stored) if self.files else generated

    def origin(self) -> InstanceOrigin:
        return InstanceOrigin(
            seed=self.config.seed,
            weights=self.config.instances.weights,
            counts={n: chosen.count for n, chosen in self.instances.items()},
            generated=not self.config.instances.files,
            nmr_instance=self.config.nmr.instance,
        )

    def sweep(self) -> list[Task]:
        sweep, recipe = self.config.sweep, self.config.training
        return [
            Task(ansatz=name, depth=depth, instances=chosen, starts=sweep.starts, recipe=recipe)
            for name in sweep.ansatzes
            for n, chosen in self.instances.items()
            for depth in sweep.depths(name, n)
        ]

    def pool(self) -> list[Task]:
        pool = self.config.audit.pool
        return self.tasks(pool.circuits, Variant(name="default"), pool.first, pool.count)

    def sensitivity(self) -> list[Task]:
        study, count = self.config.audit.sensitivity, self.config.instances.count
        variants = [Variant(name="default"), *study.variants]
        return [task for each in variants for task in self.tasks(study.circuits, each, 0, count)]

    def tasks(
        self, circuits: list[Circuits], variant: Variant, first: int, count: int
    ) -> list[Task]:
        """The paper's protocol, but for the variant's changes, on generated instances."""
        config = self.config
        weights = config.instances.weights.but(**variant.weights)
        return [
            Task(
                variant=variant.name,
                ansatz=each.ansatz,
                depth=depth,
                instances=InstanceSet(
                    n=each.n, seed=config.seed, weights=weights, first=first, count=count
                ),
                starts=each.starts or config.sweep.starts,
                recipe=config.training.but(**variant.training),
            )
            for each in circuits
            for depth in each.depths
        ]


def _anchored(config: Config, base: Path) -> Config:
    """The user's paths mean the same when Snakemake works in another folder."""
    files = [file.but(path=base / file.path) for file in config.instances.files]
    moved = {
        name: device.but(recordings=base / device.recordings)
        for name, device in config.nmr.devices
        if device.recordings
    }
    nmr = config.nmr.but(devices=config.nmr.devices.but(**moved))
    return config.but(instances=config.instances.but(files=files), nmr=nmr)


def _science(config: Config) -> str:
    return config.model_dump_json(exclude={"output", "execution", "spend_device_time"})


def _output_folder(config: Config, files: list[Path]) -> Path:
    """Only the default configuration may write over the committed outputs."""
    is_default = _science(config) == _science(load_config())
    in_checkout = Path("Snakefile").exists()
    if config.output:
        folder = config.output
        if folder.resolve() == Path.cwd() and in_checkout and not is_default:
            raise InputError("output: the committed outputs are here. Name another folder")
    elif is_default or not in_checkout:
        folder = Path()
    elif files:
        folder = Path("runs", files[-1].stem)
    else:
        folder = Path("runs", f"custom-{hashlib.sha256(_science(config).encode()).hexdigest()[:8]}")
    if set("{}") & set(str(folder)):
        raise InputError(f"output: Snakemake cannot use a path with braces, as in {folder}")
    if folder.is_file():
        raise InputError(f"output: {folder} is a file, not a folder")
    return folder.absolute() if str(folder).startswith("-") else folder
