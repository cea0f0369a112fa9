"""What all rules share: the checked configuration, the folders, and some functions."""

import atexit
import os
import re
import sys
from contextlib import contextmanager

from snakemake.settings.types import DeploymentMethod
from snakemake.utils import update_config

from vqtsp.errors import InputError
from vqtsp.project import PROJECT
from vqtsp.settings.config import with_defaults
from vqtsp.startup import collect_garbage_rarely
from vqtsp.workflow.catalogue import caption_file
from vqtsp.workflow.job_files import JobFiles
from vqtsp.workflow.launch import job_command
from vqtsp.workflow.plan import Plan, is_default
from vqtsp.workflow.records import changed_settings, stored_settings
from vqtsp.workflow.run import WorkflowRun
from vqtsp.workflow.sources import plugin_modules, short_path
from vqtsp.workflow.warm import start_server


@contextmanager
def plain_errors():
    try:
        yield
    except InputError as error:
        raise SystemExit(f"Error: {error}") from None  # Snakemake would add a stack to any other
    except OSError as error:
        raise SystemExit(f"Error: cannot use {error.filename}: {error.strerror}") from None


collect_garbage_rarely()
CONFIG_FILES = workflow.config_settings.configfiles
IN_CONDA = DeploymentMethod.CONDA in workflow.deployment_settings.deployment_method
ENVIRONMENT = str(PROJECT / "envs/environment.yaml")
with plain_errors():
    update_config(config, with_defaults(config))  # so that a user's own devices stay in front
    PLAN = Plan(config, CONFIG_FILES, Path(os.getenv("VQTSP_STARTED_IN", ".")))
    ROOT, SETTINGS, NOTEBOOKS = PLAN.root, PLAN.config, PLAN.notebooks
    IS_DEFAULT = is_default(SETTINGS)

FOLDERS = {
    "results": str(ROOT / "results"),
    "logs": str(ROOT / "results/logs"),
    "figures": str(ROOT / "figures"),
    "supplementary": str(ROOT / "supplementary"),
    "data": str(ROOT / "supplementary/data"),
    "records": str(ROOT / "supplementary/records"),
    "executed": str(ROOT / "notebooks/executed"),
    **{name: short_path(PROJECT / name) for name in ("notebooks", "article", "config", "envs")},
}


pathvars:
    **FOLDERS,


wildcard_constraints:
    n=r"\d+",
    part=r"\d+",


JOB_FILES = JobFiles(ROOT, FOLDERS, [ENVIRONMENT] * IN_CONDA, SETTINGS.use_edited_results)
RUN = WorkflowRun(PLAN, JOB_FILES, workflow.config_settings, warn=logger.warning)
atexit.register(RUN.end)


def job_file(name):
    """The input that makes a rule's job run again when its content calls for it.

    With it, the rule's named inputs, outputs and parameters are the arguments of its `call`.
    """

    def of(wildcards):
        with plain_errors():
            path = JOB_FILES.write(name, getattr(rules, name), wildcards)
        return path if path in JOB_FILES.stale else ancient(path)

    return of


def one_of(names):
    """A constraint that lets a wildcard match these names alone."""
    return "|".join(map(re.escape, names)) or "(?!)"


def listed(*paths):
    """Each format of these figures and tables of the catalogue, marked for `--report` too."""
    files = []
    for notebook, item in map(PLAN.item_at, paths):
        files += [str(ROOT / file) for file in item.files if file != item.shown]
        caption = str(caption_file(PLAN.results, item).absolute())
        labels = {"item": item.paper or "Ours", "file": item.path}
        files.append(report(str(ROOT / item.shown), caption, notebook.target, labels=labels))
    return files


def recorded(name):
    """The settings that are stored with a notebook."""
    return stored_settings(SETTINGS, NOTEBOOKS[name].settings)


def changes(name):
    """Those of them that depart from the defaults. Its figures and its executed copy state them."""
    return [] if IS_DEFAULT else changed_settings(SETTINGS, NOTEBOOKS[name].settings)


def notebooks_of(*targets):
    """The notebooks of these targets, or of these names."""
    return [own for own in NOTEBOOKS.values() if {own.target, own.name} & {*targets}]


def rendered(*targets):
    """The targets' figures, tables and executed notebooks."""
    return [str(ROOT / file) for own in notebooks_of(*targets) for file in own.files]


def published(*targets):
    """Those, the data behind them, and the index."""
    renders = [getattr(rules, f"render_{own.name}") for own in notebooks_of(*targets)]
    data = [file for render in renders for file in render.input.data]
    return [*data, *rendered(*targets), *rules.index_supplement.output]


def tasks_of(w):
    """The training job that the wildcards name."""
    return PLAN.jobs(w.get("study", "sweep"))[w.ansatz, int(w.n)][int(w.part)]


def instance_tables(w):
    """The tables of instances that it trains on."""
    return [f"<results>/{table}" for table in tasks_of(w).tables]


def outputs_of_jobs(suffix):
    """One output of every training job of a study."""
    return lambda w: [f"<results>/{w.study}/jobs/{job}.{suffix}" for job in PLAN.job_names(w.study)]


def the_papers(item):
    """The files of a figure or table, by the paper's name for it."""

    def files(w):
        with plain_errors():
            return [str(ROOT / file) for file in PLAN.files_of(item)]

    return files


def their_report(w):
    """All that the target `original` makes."""
    if "original" not in NOTEBOOKS:
        raise SystemExit("Error: the section `original` names no data. See docs/reference/original.md")
    return [*published("original"), "<supplementary>/original.pdf"]
