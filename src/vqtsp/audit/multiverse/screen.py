"""Try every setting with one kind of start and of weights, on the small pool."""

from pathlib import Path

from vqtsp.audit.multiverse.plan import Survey
from vqtsp.audit.multiverse.train import survey_table
from vqtsp.settings.multiverse import TrajectoryChoices
from vqtsp.tasks.storage import write_csv


def run(
    survey: Survey, trajectories: list[TrajectoryChoices], instances: Path, table: Path
) -> None:
    starts = min(survey.starts, survey.multiverse.screen.starts)
    write_csv(table, survey_table(survey.but(starts=starts), trajectories, instances))
