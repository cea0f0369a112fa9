"""The evidence for the paper's exact statements. The pool is a study in simulation.smk."""


rule check_exact_statements:
    input:
        sources("vqtsp.experiments.exact_checks"),
    output:
        RESULTS / "exact_checks.json",
    log:
        LOGS / "check_exact_statements.log",
    message:
        "Checking the exact statements on gate-level circuits"
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    shell:
        "stage vqtsp.experiments.exact_checks --result {output:q} >{log:q} 2>&1"
