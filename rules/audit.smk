"""The evidence for the verdicts: a pool of further instances, our open choices, and identities."""


use rule depth_sweep as train_pool with:
    wildcard_constraints:
        study="pool|conventions",  # the second is the one-hot circuit in its other readings


use rule collect_sweep as collect_pool with:
    wildcard_constraints:
        study="pool|conventions",


# New instances, which test the judge and play no part in a verdict.
use rule depth_sweep as train_second_pool with:
    wildcard_constraints:
        study="second_pool",


use rule collect_sweep as collect_second_pool with:
    wildcard_constraints:
        study="second_pool",


# On the sweep's instances, or for a variant with other weights on instances/variant-K/.
use rule depth_sweep as train_sensitivity with:
    wildcard_constraints:
        study="sensitivity",


use rule collect_sweep as collect_sensitivity with:
    wildcard_constraints:
        study="sensitivity",


rule check_exact_statements:
    input:
        sources("vqtsp.audit.exact_checks"),
    output:
        RESULTS / "exact_checks.json",
    log:
        LOGS / "check_exact_statements.log",
    message:
        "Checking the exact statements on gate-level circuits"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=10,
    shell:
        "stage vqtsp.audit.exact_checks --result {output:q} >{log:q} 2>&1"
