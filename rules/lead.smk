"""Where the lead comes from: the encoding, the budget, and interference."""

LEAD_RESULTS = [RESULTS / f"lead/{name}.csv" for name in ("rates", "gates", "encoding")]


use rule train_pool as train_lead with:
    wildcard_constraints:
        study="lead",


use rule collect_pool as collect_lead with:
    wildcard_constraints:
        study="lead",


rule count_lean_gates:
    input:
        sources("vqtsp.audit.lead.gates", "vqtsp.ansatz.swap", "vqtsp.ansatz.onehot"),
    output:
        RESULTS / "lead/gates.csv",
    log:
        LOGS / "lead/gates.log",
    params:
        tasks=as_json(PLAN.tasks["lead"]),
    message:
        "Counting the lean gates of both ansätze"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=30,
    shell:
        "stage vqtsp.audit.lead.gates --tasks {params.tasks:q} --table {output:q} >{log:q} 2>&1"


rule compare_encodings:
    input:
        sources("vqtsp.audit.lead.encoding"),
    output:
        RESULTS / "lead/encoding.csv",
    log:
        LOGS / "lead/encoding.log",
    params:
        sizes=as_json(SETTINGS.audit.lead.sizes),
        depths=as_json(SETTINGS.audit.lead.depths),
    message:
        "Running the same swaps on one-hot and on binary registers"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=30,
    shell:
        "stage vqtsp.audit.lead.encoding --sizes {params.sizes:q} --depths {params.depths:q}"
        " --table {output:q} >{log:q} 2>&1"


# In full, since this file comes before rendering.smk, whose ledger reads LEAD_RESULTS.
rule render_lead:
    input:
        LEAD_RESULTS,
        **notebook("lead"),
    output:
        **outputs_of("lead"),
    log:
        LOGS / "render/lead.log",
    params:
        json=as_json({"root": ROOT}),
    message:
        "Rendering {output.executed}"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=15,
    shell:
        "stage vqtsp.workflow.notebook --source {input.notebook:q}"
        " --executed {output.executed:q} --parameters {params.json:q} >{log:q} 2>&1"
