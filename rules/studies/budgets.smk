"""Both ansätze at matched numbers of parameters and of gates."""

BUDGETS = PLAN.studies["budgets"]


rule count_gates:
    input:
        sources("vqtsp.studies.budgets.count"),
    output:
        RESULTS / "extensions/gates.csv",
    log:
        LOGS / "count_gates.log",
    params:
        sizes=as_json(BUDGETS.sizes),
        depths=as_json(BUDGETS.depths),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=30,
    shell:
        "stage vqtsp.studies.budgets.count --sizes {params.sizes:q}"
        " --depths {params.depths:q} --table {output:q} >{log:q} 2>&1"


use rule render_depth as render_ext_budgets with:
    input:
        **notebook("ext_budgets", "budgets/rates.csv", "extensions/gates.csv"),
    output:
        **outputs_of("ext_budgets"),
    log:
        LOGS / "render/ext_budgets.log",
