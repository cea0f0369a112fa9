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
            outputs_of(notebook),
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
            JOB + " vqtsp.workflow.notebook --source {input.source:q}"
            " --executed {output.executed:q} --parameters {params.json:q} >{log:q} 2>&1"
