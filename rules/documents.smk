"""The PDFs, from what the notebooks published. Their text is in article/."""

# The paper's claims and its NMR experiment are about generated instances.
PAPER = ["simulation"] if PLAN.users_own else ["simulation", "nmr", "audit"]


rule typeset_replication:
    input:
        **document(argued("replication"), *PAPER),
    output:
        touch(RESULTS / "rendered/replication"),
        pdf=ROOT / "supplementary/replication.pdf",
    log:
        LOGS / "typeset/replication.log",
    params:
        root=lambda w: ROOT,
        notebooks=as_json(notebooks_of(*PAPER)),
    message:
        "Typesetting {output.pdf}"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=10,
    shell:
        "stage vqtsp.workflow.pdf --source {input.source:q} --root {params.root:q}"
        " --notebooks {params.notebooks:q} --pdf {output.pdf:q} 2>&1 | tee {log:q}"


use rule typeset_replication as typeset_supplement with:
    input:
        **document("supplement", *PAPER),
    output:
        touch(RESULTS / "rendered/supplement"),
        pdf=ROOT / "supplementary/supplement.pdf",
    log:
        LOGS / "typeset/supplement.log",


use rule typeset_replication as typeset_extensions with:
    input:
        **document(argued("extensions"), "extensions"),
    output:
        touch(RESULTS / "rendered/extensions"),
        pdf=ROOT / "supplementary/extensions.pdf",
    log:
        LOGS / "typeset/extensions.log",
    params:
        root=lambda w: ROOT,
        notebooks=as_json(notebooks_of("extensions")),


use rule typeset_replication as typeset_original with:
    input:
        **document("report", "original"),
    output:
        touch(RESULTS / "rendered/original_report"),
        pdf=ROOT / "supplementary/original.pdf",
    log:
        LOGS / "typeset/original.log",
    params:
        root=lambda w: ROOT,
        notebooks=as_json(notebooks_of("original")),
