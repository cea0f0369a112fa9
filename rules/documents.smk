"""The PDFs, from what the notebooks published. Their text is in article/."""

# The paper's claims and its NMR experiment are about generated instances.
PAPER = ["simulation"] if PLAN.users_own else ["simulation", "nmr", "audit"]


rule typeset_replication:
    input:
        sources("vqtsp.workflow.pdf"),
        rendered(*PAPER),
        style=short_path(PROJECT / "article/style.typ"),
        source=short_path(PROJECT / "article/replication.typ"),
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
        " --notebooks {params.notebooks:q} --pdf {output.pdf:q}"
        " >{log:q} 2>&1"


use rule typeset_replication as typeset_supplement with:
    input:
        sources("vqtsp.workflow.pdf"),
        rendered(*PAPER),
        style=short_path(PROJECT / "article/style.typ"),
        source=short_path(PROJECT / "article/supplement.typ"),
    output:
        touch(RESULTS / "rendered/supplement"),
        pdf=ROOT / "supplementary/supplement.pdf",
    log:
        LOGS / "typeset/supplement.log",


use rule typeset_replication as typeset_extensions with:
    input:
        sources("vqtsp.workflow.pdf"),
        rendered("extensions"),
        [short_path(PROJECT / f"article/studies/{study}.typ") for study in STUDIES],
        style=short_path(PROJECT / "article/style.typ"),
        source=short_path(PROJECT / "article/extensions.typ"),
    output:
        touch(RESULTS / "rendered/extensions"),
        pdf=ROOT / "supplementary/extensions.pdf",
    log:
        LOGS / "typeset/extensions.log",
    params:
        root=lambda w: ROOT,
        notebooks=as_json(notebooks_of("extensions")),
