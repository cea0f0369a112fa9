"""What a folder's stored settings ask to be trained, to hold its data against."""

from pathlib import Path

from vqtsp.problem.generate import numbered_instance
from vqtsp.problem.instance import Instance
from vqtsp.settings.config import Config, default_values
from vqtsp.settings.tasks import Task
from vqtsp.tasks.storage import read_instances
from vqtsp.workflow.plan import all_work
from vqtsp.workflow.records import Settings


class Planned:
    """The tasks behind the data in `folder`, whose sweep has `counts` instances of each size.

    Attributes:
        tasks: Those of each study whose rates are in the data, by the name of its folder.
    """

    def __init__(self, folder: Path, settings: Settings, counts: dict[int, int]) -> None:
        values = default_values()
        for name, value in settings.items():
            section, _, key = name.partition(".")
            if name != "nmr.devices":  # they are stored without their addresses, and train nothing
                values[section] = values[section] | {key: value} if key else value
        self.config, self.data = Config.parse(values), folder / "data"
        work = all_work(self.config, counts)
        self._draws = {draw.folder: draw for draw in work.instances}
        self.tasks = {
            name: tasks for name, tasks in work.tasks.items() if self.rates_file(name).is_file()
        }

    def rates_file(self, study: str) -> Path:
        return self.data / study / "rates.csv"

    def instance(self, task: Task, number: int) -> Instance:
        """From its seed, or from the data if it is the user's own."""
        _, *folder, _ = task.table.parts
        if self.config.instances.files and not folder:
            return read_instances(self.data / task.table)[number]
        draw = self._draws["".join(folder)]
        return numbered_instance(task.n, number, draw.seed, draw.weights)
