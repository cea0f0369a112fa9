"""What all rules share."""

import json
import os
import shlex
import sys
from contextlib import contextmanager
from functools import partial

from snakemake.exceptions import WorkflowError

from vqtsp.errors import InputError
from vqtsp.project import CONFIG, PROJECT
from vqtsp.workflow.catalogue import caption_file, catalogue
from vqtsp.workflow.extension_plan import other_studies, training_studies
from vqtsp.workflow.packing import pack
from vqtsp.workflow.plan import Plan
from vqtsp.workflow.sources import notebook_sources, short_path, sources


@contextmanager
def plain_errors():
    try:
        yield
    except InputError as error:
        raise WorkflowError(str(error)) from None


with plain_errors():
    PLAN = Plan(config, workflow.overwrite_configfiles, Path(os.getenv("VQTSP_STARTED_IN", ".")))

ROOT, RESULTS, SETTINGS = PLAN.root, PLAN.results, PLAN.config
LOGS = RESULTS / "logs"
ENVIRONMENT = str(PROJECT / "envs" / "environment.yaml")
# Rules call the shell function `stage`, since `script:` and `run:` fail where the environment's
# path has a space. As a parameter, that path would rerun everything when spelled differently.
PYTHON = shlex.quote(sys.executable)
shell.prefix('set -euo pipefail; stage() ( {PYTHON} -m vqtsp.workflow.job "$@" ); ')
NOTEBOOKS = catalogue(PLAN.instances)
STUDIES = {"sweep": PLAN.sweep(), "pool": PLAN.pool(), "sensitivity": PLAN.sensitivity()}
with plain_errors():
    STUDIES |= training_studies(PLAN)
JOBS = {name: pack(tasks, SETTINGS.execution.job_seconds) for name, tasks in STUDIES.items()}


def job_of(wildcards):
    return JOBS[wildcards.study][wildcards.job]


def part_of(wildcards):
    return PARTS[wildcards.topic][int(wildcards.part)]


def devices_with(*kinds):
    names = [name for name, campaign in CAMPAIGNS.items() if campaign.device.source in kinds]
    return "|".join(names) or "none"


def job_files(suffix):
    return lambda w: [RESULTS / w.study / "jobs" / f"{job}.{suffix}" for job in JOBS[w.study]]


def notebook_parameters(wildcards, notebook):
    sizes = {"sizes": list(PLAN.instances)} if notebook.name == "instances" else {}
    return json.dumps({"root": str(ROOT)} | sizes)


def rendered(notebook):
    return RESULTS / "rendered" / notebook.name


def outputs_of(notebook):
    return [str(ROOT / file) for item in notebook.items for file in item.files]


def reported_outputs(notebook):
    """The outputs, with one format of each marked for `snakemake --report`."""
    outputs = {path: path for path in outputs_of(notebook)}
    for item in notebook.items:
        outputs[str(ROOT / item.shown)] = report(
            str(ROOT / item.shown),
            caption=str(caption_file(RESULTS, item).absolute()),
            category=notebook.target,
            labels={"item": item.paper or "Ours", "file": item.path},
        )
    return list(outputs.values())


def published(*targets):
    """Raw results and marks of rendering too, so that committed files never satisfy a target."""
    return [
        path
        for notebook in NOTEBOOKS
        if notebook.target in targets
        for path in (
            *(RESULTS / result for result in notebook.reads),
            *outputs_of(notebook),
            ROOT / "notebooks" / "executed" / notebook.source.name,
            rendered(notebook),
        )
    ] + [*rules.index_supplement.output]
