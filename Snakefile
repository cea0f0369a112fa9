"""Every figure and table, from seeds. docs/workflow.md describes the targets."""

from vqtsp.settings.config import DEFAULT_FILE
from vqtsp.workflow.catalogue import write_captions
from vqtsp.workflow.lock import hold_folder
from vqtsp.workflow.provenance import record_provenance


configfile: str(DEFAULT_FILE)
report: "rules/report.rst"


include: "rules/common.smk"
include: "rules/simulation.smk"
include: "rules/nmr.smk"
include: "rules/audit.smk"
include: "rules/extensions.smk"
include: "rules/notebooks.smk"


rule all:
    default_target: True
    input:
        # The paper's claims and its NMR experiment are about generated instances.
        published("simulation") if PLAN.files else published("simulation", "nmr", "audit"),
    message:
        "Done: see {ROOT}/figures and {ROOT}/supplementary"


for target in ("simulation", "nmr", "audit", "extensions"):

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
    write_captions(RESULTS, NOTEBOOKS)
    logger.info(f"Outputs go to {ROOT.resolve()}")
