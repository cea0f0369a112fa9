"""What the rules need to know of a configuration: its folder, its instances and its devices."""

import hashlib
import os
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from vqtsp.audit import evidence as audit
from vqtsp.errors import InputError, blaming
from vqtsp.original.given import OriginalPlan
from vqtsp.paper import protocol as paper
from vqtsp.problem.generate import numbered_instance
from vqtsp.problem.instance import Instance
from vqtsp.settings.base import with_paths
from vqtsp.settings.config import Config, load_config
from vqtsp.settings.instances import Draw, InstanceFile, InstanceOrigin
from vqtsp.settings.nmr import Campaign
from vqtsp.settings.training import Task
from vqtsp.studies.shared import plan_studies
from vqtsp.tasks.work import Work, check_names, check_options
from vqtsp.workflow.catalogue import Item, Notebook, catalogue
from vqtsp.workflow.packing import TrainingJob, pack


def all_work(config: Config, counts: dict[int, int]) -> Work:
    """What the paper, the audit and the studies ask for. `counts` is as in `Plan`."""
    parts = [paper.plan(config, counts), audit.plan(config), *plan_studies(config)]
    return Work(
        [draw for part in parts for draw in part.instances],
        {name: tasks for part in parts for name, tasks in part.tasks.items()},
        {name: section for part in parts for name, section in part.settings.items()},
    )


def _by_size(files: list[InstanceFile]) -> dict[int, list[Any]]:
    if not files:
        return {}
    from vqtsp.tasks.user_instances import by_size  # the readers take a while to load

    return by_size(files)


class Plan:
    """A checked configuration, read from `files` by a command that was started in `base`.

    Attributes:
        root: The output folder, with the raw results in `results`.
        users_own: The instances in the user's files, by their number of cities.
        original: The authors' data, if the configuration names any.
        counts: How many instances Tables S1 to S3 have, by their number of cities.
        tasks: All training, under the name of its folder in results/.
        in_bulk: Those of which only the rates are kept.
        studies: Each section of `extensions`, as its study's own class.
        notebooks: What each publishes, by its name.
    """

    def __init__(
        self, values: Mapping[str, Any], files: Sequence[str | Path] = (), base: Path = Path()
    ) -> None:
        self.config = config = _anchored(Config.parse(values), base)
        check_names(config, config)
        self.root = _output_folder(config, files)
        self.results = self.root / "results"
        _require_safe_recordings(config, self.results)
        self.users_own = _by_size(config.instances.files)
        self.original = OriginalPlan(config)
        counts = {n: len(own) for n, own in self.users_own.items()}
        counts = counts or dict.fromkeys(config.instances.sizes, config.instances.count)
        self.counts = dict(sorted(counts.items()))
        work = all_work(config, self.counts)
        self._draws = {draw.folder: draw for draw in work.instances}
        self.tasks, self.studies = work.tasks, work.settings
        self.in_bulk = [name for name, own in self.tasks.items() if own and own[0].in_bulk]
        for study, tasks in self.tasks.items():
            with blaming(study):
                for task in tasks:
                    check_options(task.ansatz, task.recipe.ansatz_options)
        self.notebooks = catalogue(self.counts, config.nmr.devices, self.original)
        self._jobs: dict[str, dict[tuple[str, int], list[TrainingJob]]] = {}

    def files_with(self, n: int) -> list[InstanceFile]:
        """Those of the user's entries that hold an instance of n cities."""
        return [file for file in self.config.instances.files if n in _by_size([file])]

    def users_paths(self) -> list[Path]:
        """The instance files, recordings and original data that the configuration names."""
        recordings = (device.recordings for device in self.config.nmr.devices.values())
        instances = (file.path for file in self.config.instances.files)
        return [*instances, *filter(None, recordings), *self.config.original.paths()]

    def draw(self, folder: str = "") -> Draw:
        """What the tables in results/instances/FOLDER hold. Tables S1 to S3 have no folder."""
        if folder not in self._draws:
            raise InputError(f"no study has instances in a folder named {folder!r}")
        return self._draws[folder]

    def generated_table(self, n: int, number: int = 0) -> Path:
        """The file within results/ that has the generated instance of n cities with this number."""
        return paper.generated_instances(self.config, number).table(n)

    def jobs(self, study: str) -> dict[tuple[str, int], list[TrainingJob]]:
        """A study's training, as the jobs of each ansatz and size."""
        if study not in self._jobs:
            self._jobs[study] = pack(self.tasks[study], self.config.execution.job_seconds)
        return self._jobs[study]

    def job_names(self, study: str, of_ansatz: Callable[[str], bool] = bool) -> list[str]:
        """Those jobs as ANSATZ-nN-PART, for the ansätze that `of_ansatz` accepts."""
        return [
            f"{ansatz}-n{n}-{part}"
            for (ansatz, n), jobs in self.jobs(study).items()
            for part in range(len(jobs))
            if of_ansatz(ansatz)
        ]

    def item_at(self, path: str) -> tuple[Notebook, Item]:
        """The catalogue's figure or table with this path, and the notebook that shows it."""
        notebooks = self.notebooks.values()
        return next((own, item) for own in notebooks for item in own.items if item.path == path)

    def files_of(self, in_the_paper: str) -> list[str]:
        """Our files for the paper's figure or table of this name, such as "Fig. 2"."""
        own = (each for each in self.notebooks.values() if each.target in ("simulation", "nmr"))
        items = [item for notebook in own for item in notebook.items if item.paper == in_the_paper]
        if not items:
            raise InputError(f"this configuration has no size or device for {in_the_paper}")
        return [file for item in items for file in item.files]

    def instance(self, task: Task, number: int) -> Instance:
        """An instance of the sweep or a pool, from its seed or file, to check the workflow by."""
        if self.users_own and task.table == self.draw().table(task.n):
            return Instance(self.users_own[task.n][number].instance.matrix)
        return numbered_instance(task.n, number, self.config.seed, self.config.instances.weights)

    def origin(self) -> InstanceOrigin:
        """What `vqtsp audit` needs to draw the instances again."""
        return InstanceOrigin(
            seed=self.config.seed,
            weights=self.config.instances.weights,
            counts=self.counts,
            generated=not self.users_own,
            nmr_instance=self.config.nmr.instance,
        )

    def campaign(self, device: str) -> Campaign:
        """The NMR trajectories that the device of this name is to give."""
        nmr, usual = self.config.nmr, load_config().nmr.method
        return Campaign(
            name=device,
            seed=self.config.seed,
            instance=nmr.instance,
            method=nmr.method,
            mitigations=nmr.mitigations,
            device=nmr.devices[device],
            insisted=[name for name, value in nmr.method if value != getattr(usual, name)],
        )


def _anchored(config: Config, base: Path) -> Config:
    """Keep the meaning of the user's paths, when Snakemake works in another folder than `base`."""
    if base.resolve() == Path.cwd():
        return config
    outside = {name: getattr(config, name) for name in ("instances", "nmr", "original")}
    return config.but(**with_paths(outside, lambda path: base / path))


def is_default(config: Config) -> bool:
    """Whether it gives the committed results, for which the article is written."""
    return _science(config) == _science(load_config())


def _output_folder(config: Config, files: Sequence[str | Path]) -> Path:
    """Only the default configuration may write over the committed outputs."""
    in_checkout = Path("Snakefile").exists()
    if config.output:
        folder = config.output
        if folder.resolve() == Path.cwd() and in_checkout and not is_default(config):
            raise InputError("output: the committed outputs are here. Name another folder")
    elif is_default(config) or not in_checkout:
        folder = Path()
    elif files:
        folder = Path("runs", Path(files[-1]).stem)
    else:
        folder = Path("runs", f"custom-{hashlib.sha256(_science(config).encode()).hexdigest()[:8]}")
    if set("{}<>") & set(str(folder)):
        raise InputError(f"output: Snakemake cannot use braces or angle brackets, as in {folder}")
    if os.path.isfile(folder):  # noqa: PTH113 (pathlib raises where it may not look)
        raise InputError(f"output: {folder} is a file, not a folder")
    # A command would take a path that starts with a dash for an option.
    return folder.absolute() if str(folder).startswith("-") else folder


def _require_safe_recordings(config: Config, results: Path) -> None:
    """Refuse a place where Snakemake or another device could destroy days of measurements."""
    taken = set()
    for name, device in config.nmr.devices.items():
        if not device.recordings:
            continue
        folder = device.recordings.resolve()
        if folder.is_relative_to(results.resolve()):
            raise InputError(f"nmr.devices.{name}.recordings: {results} is not safe for them")
        if device.source == "device" and folder in taken:
            raise InputError(f"nmr.devices.{name}.recordings: each device needs its own folder")
        taken.add(folder)


def _science(config: Config) -> str:
    """The settings that can change a result."""
    return config.model_dump_json(
        exclude={"output", "execution", "spend_device_time", "use_edited_results"}
    )
