"""One rule for each entry of notebooks/catalogue.yaml."""

for notebook in NOTEBOOKS:

    rule:
        name:
            f"render_{notebook.name}"
        input:
            [RESULTS / result for result in notebook.reads],
            notebook_sources(notebook.source),
            sources("vqtsp.workflow.notebook"),
            source=short_path(notebook.source),
        output:
            reported_outputs(notebook),
            touch(rendered(notebook)),
            executed=ROOT / "notebooks" / "executed" / notebook.source.name,
        log:
            LOGS / f"render_{notebook.name}.log",
        params:
            json=partial(notebook_parameters, notebook=notebook),
        message:
            "Rendering {output.executed}"
        conda:
            ENVIRONMENT
        threads: 1
        resources:
            mem_mb=1000,
            runtime=15,
        shell:
            "stage vqtsp.workflow.notebook --source {input.source:q}"
            " --executed {output.executed:q} --parameters {params.json:q} >{log:q} 2>&1"


rule index_supplement:
    input:
        sources("vqtsp.workflow.index"),
    output:
        touch(RESULTS / "rendered" / "index"),
        index=ROOT / "supplementary" / "README.md",
        settings=ROOT / "supplementary" / "settings.json",
    log:
        LOGS / "index_supplement.log",
    params:
        origin=lambda w: PLAN.origin().model_dump_json(),
    message:
        "Indexing the supplement"
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    shell:
        "stage vqtsp.workflow.index --origin {params.origin:q} --index {output.index:q}"
        " --settings {output.settings:q} >{log:q} 2>&1"
