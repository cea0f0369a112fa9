"""Train one of the trajectories that came near the paper again, on the full pool."""

import json
from pathlib import Path

from vqtsp.audit.multiverse.plan import Survey
from vqtsp.audit.multiverse.train import survey_table
from vqtsp.settings.multiverse import TrajectoryChoices
from vqtsp.tasks.storage import write_csv


def run(survey: Survey, candidates: Path, place: int, instances: list[Path], table: Path) -> None:
    """`instances` has a table for each kind of weights. With fewer candidates there are no rows."""
    chosen = [TrajectoryChoices(**each) for each in json.loads(candidates.read_bytes())][
        place : place + 1
    ]
    kinds = survey.multiverse.weights
    path = instances[kinds.index(chosen[0].weights) if chosen else 0]
    write_csv(table, survey_table(survey, chosen, path))
