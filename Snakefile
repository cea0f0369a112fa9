"""Every figure and table, from seeds. docs/workflow.md describes the targets."""

from vqtsp.settings.config import DEFAULT_FILE
from vqtsp.workflow.lock import hold_folder
from vqtsp.workflow.provenance import record_provenance


configfile: str(DEFAULT_FILE)


include: "rules/common.smk"
include: "rules/simulation.smk"
include: "rules/nmr.smk"
include: "rules/notebooks.smk"


rule all:
    default_target: True
    input:
        published("simulation", "nmr"),
    message:
        "Done: see {ROOT}/figures and {ROOT}/supplementary"


for target in ("simulation", "nmr"):

    rule:
        name:
            target
        input:
            published(target),
        message:
            "Done: see {ROOT}/figures and {ROOT}/supplementary"


onstart:
    with plain_errors():
        hold_folder(RESULTS)
    record_provenance(RESULTS, SETTINGS)
    logger.info(f"Outputs go to {ROOT.resolve()}")
