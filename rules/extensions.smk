"""Studies beyond the paper. Those that only train are studies in simulation.smk."""

PARTS = other_studies(PLAN)


wildcard_constraints:
    topic="|".join(PARTS),
    part=r"\d+",


rule study_extension:
    input:
        lambda w: part_of(w).inputs(),
    output:
        RESULTS / "extensions" / "{topic}" / "{part}.csv",
    log:
        LOGS / "study_extension" / "{topic}-{part}.log",
    params:
        module=lambda w: part_of(w).module,
        job=lambda w: part_of(w).settings.model_dump_json(),
    message:
        "Studying {wildcards.topic}, part {wildcards.part}"
    conda:
        ENVIRONMENT
    priority: 1
    threads: 1
    resources:
        mem_mb=1000,
        runtime=120,
    shell:
        "stage vqtsp.experiments.extensions.{params.module} --job {params.job:q}"
        " --table {output:q} >{log:q} 2>&1"


rule join_extension:
    input:
        sources("vqtsp.experiments.join"),
        tables=lambda w: [
            RESULTS / "extensions" / w.topic / f"{part}.csv" for part in range(len(PARTS[w.topic]))
        ],
    output:
        RESULTS / "extensions" / "{topic}.csv",
    log:
        LOGS / "join_extension" / "{topic}.log",
    message:
        "Joining the parts of {wildcards.topic}"
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=500,
        runtime=10,
    shell:
        "stage vqtsp.experiments.join --tables {input.tables:q} --joined {output:q} >{log:q} 2>&1"
