"""Instances, training runs and gate counts."""


wildcard_constraints:
    n=r"\d+",
    study="|".join(STUDIES),


rule read_instance_files:
    input:
        sources("vqtsp.experiments.user_instances"),
        lambda w: [file.path for file in PLAN.files[int(w.n)]],
    output:
        RESULTS / "instances" / "n{n}.json",
    log:
        LOGS / "read_instance_files" / "n{n}.log",
    params:
        files=lambda w: json.dumps([file.model_dump(mode="json") for file in PLAN.files[int(w.n)]]),
    message:
        "Reading your instances of {wildcards.n} cities"
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    shell:
        "stage vqtsp.experiments.user_instances --files {params.files:q}"
        " --stored {output:q} >{log:q} 2>&1"


rule solve_instances:
    input:
        sources("vqtsp.experiments.instances"),
        lambda w: PLAN.instances[int(w.n)].stored or [],
    output:
        RESULTS / "instances" / "n{n}.csv",
    log:
        LOGS / "solve_instances" / "n{n}.log",
    params:
        instances=lambda w: PLAN.instances[int(w.n)].model_dump_json(),
    message:
        "Solving the instances of {wildcards.n} cities by enumeration"
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=30,
    shell:
        "stage vqtsp.experiments.instances --instances {params.instances:q}"
        " --table {output:q} >{log:q} 2>&1"


rule train_runs:
    input:
        lambda w: job_of(w).inputs(),
    output:
        table=RESULTS / "{study}" / "jobs" / "{job}.csv",
        angles=RESULTS / "{study}" / "jobs" / "{job}.npz",
    log:
        LOGS / "train_runs" / "{study}-{job}.log",
    params:
        tasks=lambda w: job_of(w).json(),
        summary=lambda w: job_of(w).describe(),
    message:
        "Training {params.summary} ({wildcards.study})"
    conda:
        ENVIRONMENT
    priority: 1
    threads: 1
    resources:
        mem_mb=lambda w: job_of(w).megabytes,
        runtime=lambda w: job_of(w).minutes,
    shell:
        "stage vqtsp.experiments.runs --tasks {params.tasks:q}"
        " --table {output.table:q} --angles {output.angles:q} >{log:q} 2>&1"


rule collect_runs:
    input:
        sources("vqtsp.experiments.collect"),
        tables=job_files("csv"),
        archives=job_files("npz"),
    output:
        runs=RESULTS / "{study}" / "runs.csv",
        angles=RESULTS / "{study}" / "angles.npz",
        rates=RESULTS / "{study}" / "rates.csv",
    log:
        LOGS / "collect_runs" / "{study}.log",
    message:
        "Collecting the runs of {wildcards.study}"
    conda:
        ENVIRONMENT
    priority: 2
    threads: 1
    resources:
        mem_mb=1000,
        runtime=30,
    shell:
        "stage vqtsp.experiments.collect --tables {input.tables:q} --archives {input.archives:q}"
        " --runs {output.runs:q} --angles {output.angles:q} --rates {output.rates:q} >{log:q} 2>&1"


rule count_resources:
    input:
        sources("vqtsp.experiments.resources"),
    output:
        RESULTS / "resources.csv",
    log:
        LOGS / "count_resources.log",
    message:
        "Counting the qubits and gates of both circuits"
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    shell:
        "stage vqtsp.experiments.resources --table {output:q} >{log:q} 2>&1"
