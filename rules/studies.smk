"""What the studies beyond the paper share. Each has its own rules in studies/NAME.smk."""

from vqtsp.studies.discovery import STUDIES


use rule depth_sweep as train_runs with:
    wildcard_constraints:
        study=one_of(PLAN.trained_by_studies),


use rule collect_sweep as collect_runs with:
    wildcard_constraints:
        study=one_of(PLAN.trained_by_studies),


# A pattern: a study's rule that uses it names the `tables` and the output.
rule join_tables:
    log:
        LOGS / "join_tables.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=10,
    shell:
        "stage vqtsp.tasks.join --tables {input.tables:q} --joined {output:q} >{log:q} 2>&1"


for study in STUDIES:

    include: f"studies/{study}.smk"
