"""The instances and their optima (section 3.1). No other rule draws an instance."""


wildcard_constraints:
    n=r"\d+",
    part=r"\d+",


rule read_instance_files:
    input:
        sources("vqtsp.tasks.user_instances"),
        lambda w: files_behind(PLAN.files_with(int(w.n))),
    output:
        RESULTS / "instances/n{n}.json",
    log:
        LOGS / "instances/read-n{n}.log",
    params:
        files=as_json(lambda w: PLAN.files_with(int(w.n))),
    message:
        "Reading your instances of {wildcards.n} cities"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=10,
    shell:
        "stage vqtsp.tasks.user_instances --files {params.files:q} --n {wildcards.n}"
        " --stored {output:q} >{log:q} 2>&1"


# Tables S1 to S3.
rule solve_instances:
    input:
        sources("vqtsp.tasks.instances"),
        users=[RESULTS / "instances/n{n}.json"] if PLAN.users_own else [],
    output:
        RESULTS / "instances/n{n}.csv",
    log:
        LOGS / "instances/n{n}.log",
    params:
        draw=as_json(PLAN.draw()),
    message:
        "Writing the instances and optima in {output}"
    conda:
        ENVIRONMENT
    priority: 5
    resources:
        mem_mb=1000,
        runtime=30,
    shell:
        "stage vqtsp.tasks.instances --n {wildcards.n} --draw {params.draw:q}"
        " --users {input.users:q} --table {output:q} >{log:q} 2>&1"


# The pool, the extensions, and a variant with other weights each have a folder.
use rule solve_instances as solve_further_instances with:
    input:
        sources("vqtsp.tasks.instances"),
        users=[],
    output:
        RESULTS / "instances/{folder}/n{n}.csv",
    log:
        LOGS / "instances/{folder}-n{n}.log",
    params:
        draw=as_json(lambda w: PLAN.draw(w.folder)),
