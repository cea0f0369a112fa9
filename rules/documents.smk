"""The index, the PDFs and the explorer, from what the notebooks published."""

from vqtsp.explorer.bundle import PAGE

# The paper's claims and its NMR experiment are about generated instances.
PAPER = ["simulation"] if PLAN.users_own else ["simulation", "nmr", "audit"]
# The prose is written for the default settings. Any others get a plain report.
REPLICATION, EXTENSIONS = ["replication", "extensions"] if IS_DEFAULT else ["report"] * 2
# The lock names the version of Typst, and so its fonts.
TEXTS = ancient([*map(short_path, sorted(PROJECT.glob("article/**/*.*"))), "<envs>/requirements.txt"])


use rule stage as index_supplement with:
    input:
        job=job_file("index_supplement"),
    output:
        page="<supplementary>/README.md",
        settings="<supplementary>/settings.json",
    log:
        "<logs>/index_supplement.log",
    params:
        call="vqtsp.workflow.index:run",
        notebooks=list(NOTEBOOKS.values()),
        questions={name: each.question for name, each in NOTEBOOKS.items()},
        origin=PLAN.origin(),
        is_default=IS_DEFAULT,


use rule stage_in_view as typeset_replication with:
    input:
        rendered(*PAPER),
        TEXTS,
        job=job_file("typeset_replication"),
        source=ancient(f"<article>/{REPLICATION}.typ"),
    output:
        pdf="<supplementary>/replication.pdf",
    log:
        "<logs>/typeset/replication.log",
    params:
        call="vqtsp.workflow.documents:typeset_pdf",
        root=ROOT,
        notebooks=notebooks_of(*PAPER),


use rule typeset_replication as typeset_supplement with:
    input:
        rendered(*PAPER),
        TEXTS,
        job=job_file("typeset_supplement"),
        source=ancient("<article>/supplement.typ"),
    output:
        pdf="<supplementary>/supplement.pdf",
    log:
        "<logs>/typeset/supplement.log",


use rule typeset_replication as typeset_extensions with:
    input:
        rendered("extensions"),
        TEXTS,
        job=job_file("typeset_extensions"),
        source=ancient(f"<article>/{EXTENSIONS}.typ"),
    output:
        pdf="<supplementary>/extensions.pdf",
    log:
        "<logs>/typeset/extensions.log",
    params:
        notebooks=notebooks_of("extensions"),


use rule typeset_replication as typeset_original with:
    input:
        rendered("original"),
        TEXTS,
        job=job_file("typeset_original"),
        source=ancient("<article>/report.typ"),
    output:
        pdf="<supplementary>/original.pdf",
    log:
        "<logs>/typeset/original.log",
    params:
        notebooks=notebooks_of("original"),


use rule stage as build_explorer with:
    input:
        ancient([short_path(path) for path in sorted(PAGE.iterdir())]),
        published(*PAPER),
        TEXTS,
        job=job_file("build_explorer"),
        source=ancient(f"<article>/{REPLICATION}.typ"),
    output:
        page="<supplementary>/explorer.html",
        configuration="<results>/sweep/configuration.json",
    log:
        "<logs>/build_explorer.log",
    params:
        call="vqtsp.workflow.documents:build_explorer",
        root=ROOT,
        notebooks=notebooks_of(*PAPER),
        sweep={own: getattr(SETTINGS, own) for own in ("seed", "instances", "training", "sweep")},


DOCUMENTS = [*rules.typeset_replication.output, *rules.typeset_supplement.output]
DOCUMENTS += [*rules.typeset_extensions.output, *rules.typeset_original.output]
DOCUMENTS += [*rules.build_explorer.output, *rules.render_method.output]
